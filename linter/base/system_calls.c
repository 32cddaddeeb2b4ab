/* The list has what m4, checkpolicy, a shell or an interpreter needs. Which files they reach is for
 * Landlock to say, so the list leaves out what Landlock does not see: sockets, signals, a file's
 * mode, owner, times and attributes, and all that only root may do. Any other call seems not to
 * exist, which makes the C library fall back to an older one. */
#include "base/system_calls.h"

#include "base/arena.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/audit.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sched.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>
#include <sys/syscall.h>

#if defined(__x86_64__)
#define ARCHITECTURE AUDIT_ARCH_X86_64
#elif defined(__aarch64__)
#define ARCHITECTURE AUDIT_ARCH_AARCH64
#endif

#ifdef ARCHITECTURE
#define LOAD(field) BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, field))
#define IF_EQUAL(value, count) BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, value, 0, count)
#define PERMIT BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW)
#define RETURN(error) BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | (error))

#define ALLOW(name) IF_EQUAL(SYS_##name, 1), PERMIT
#define REFUSE(name) IF_EQUAL(SYS_##name, 1), RETURN(EPERM)
/* It succeeds and does nothing, so that `nice` works, and `cp` in the scratch folder. */
#define IGNORE(name) IF_EQUAL(SYS_##name, 1), RETURN(0)
#define ALLOW_WITHOUT(name, argument, bits)                                                        \
    IF_EQUAL(SYS_##name, 4), LOAD(args[argument]),                                                 \
        BPF_JUMP(BPF_JMP | BPF_JSET | BPF_K, bits, 0, 1), RETURN(EPERM), PERMIT
/* Before Linux 6.2, Landlock lets a file that is opened for reading be emptied. */
#define ALLOW_OPEN(name, flags)                                                                    \
    IF_EQUAL(SYS_##name, 5), LOAD(args[flags]),                                                    \
        BPF_STMT(BPF_ALU | BPF_AND | BPF_K, O_ACCMODE | O_TRUNC), IF_EQUAL(O_RDONLY | O_TRUNC, 1), \
        RETURN(EPERM), PERMIT

enum {
    NEW_NAMESPACES = CLONE_NEWNS | CLONE_NEWCGROUP | CLONE_NEWUTS | CLONE_NEWIPC | CLONE_NEWUSER |
                     CLONE_NEWPID | CLONE_NEWNET,
};

bool system_calls_limit(void) {
    /* clang-format off */
    struct sock_filter filter[] = {
        LOAD(arch), BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, ARCHITECTURE, 1, 0), RETURN(ENOSYS),
        LOAD(nr),
        ALLOW(read), ALLOW(write), ALLOW(close), ALLOW(lseek), ALLOW(fcntl), ALLOW(readv),
        ALLOW(writev), ALLOW(pread64), ALLOW(pwrite64), ALLOW(ftruncate), ALLOW(fsync), ALLOW(dup),
        ALLOW(dup3), ALLOW(pipe2), ALLOW(ppoll), ALLOW(pselect6), ALLOW(epoll_create1),
        ALLOW(epoll_ctl), ALLOW(epoll_pwait), ALLOW(eventfd2), ALLOW_OPEN(openat, 2),

        ALLOW(fstat), ALLOW(newfstatat), ALLOW(statx), ALLOW(statfs), ALLOW(fstatfs),
        ALLOW(faccessat), ALLOW(readlinkat), ALLOW(getdents64), ALLOW(getcwd), ALLOW(chdir),
        ALLOW(fchdir), ALLOW(umask), ALLOW(mkdirat), ALLOW(unlinkat), ALLOW(renameat),
        ALLOW(symlinkat), IGNORE(utimensat), IGNORE(fchmod), IGNORE(fchown),
        REFUSE(fchmodat), REFUSE(fchownat), REFUSE(socket), REFUSE(kill),

        ALLOW(brk), ALLOW(mmap), ALLOW(mremap), ALLOW(munmap), ALLOW(mprotect), ALLOW(madvise),
        ALLOW(futex), ALLOW(rt_sigaction), ALLOW(rt_sigprocmask), ALLOW(rt_sigreturn),
        ALLOW(rt_sigsuspend), ALLOW(sigaltstack), ALLOW(restart_syscall), ALLOW(set_tid_address),
        ALLOW(set_robust_list), ALLOW(getpid), ALLOW(getppid), ALLOW(gettid), ALLOW(getpgid),
        ALLOW(getuid), ALLOW(geteuid), ALLOW(getgid), ALLOW(getegid), ALLOW(getgroups),
        ALLOW(getresuid), ALLOW(getresgid), ALLOW(uname), ALLOW(sysinfo), ALLOW(getrandom),
        ALLOW(clock_gettime), ALLOW(gettimeofday), ALLOW(nanosleep), ALLOW(clock_nanosleep),
        ALLOW(timer_create), ALLOW(timer_settime), ALLOW(getrusage), ALLOW(times),
        ALLOW(getpriority), IGNORE(setpriority), IGNORE(ioprio_set), IGNORE(sched_setaffinity),
        ALLOW(sched_getaffinity), ALLOW(sched_yield), ALLOW(getrlimit),
        ALLOW_WITHOUT(prlimit64, 0, ~0U), ALLOW_WITHOUT(clone, 0, NEW_NAMESPACES),
        ALLOW(execve), ALLOW(wait4), ALLOW(waitid), ALLOW(exit), ALLOW(exit_group),
#ifdef __x86_64__
        ALLOW(arch_prctl), ALLOW(access), ALLOW(stat), ALLOW(lstat), ALLOW(readlink), ALLOW(pipe),
        ALLOW(dup2), ALLOW(poll), ALLOW(select), ALLOW(getdents), ALLOW(getpgrp), ALLOW(time),
        ALLOW(fork), ALLOW(vfork), ALLOW(mkdir), ALLOW(rmdir), ALLOW(unlink), ALLOW(rename),
        ALLOW(symlink), ALLOW_OPEN(open, 1), REFUSE(chmod), REFUSE(chown),
#endif
        IF_EQUAL(SYS_ioctl, 6), LOAD(args[1]),
            IF_EQUAL(FIOCLEX, 1), PERMIT, IF_EQUAL(FIONCLEX, 1), PERMIT, RETURN(ENOTTY),
        RETURN(ENOSYS),
    };
    /* clang-format on */
    return prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER,
                 &(struct sock_fprog){COUNT_OF(filter), filter}) == 0;
}
#else
bool system_calls_limit(void) {
    return false;
}
#endif
