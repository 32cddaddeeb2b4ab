#include "makefiles/sandbox.h"

#include "base/arena.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/audit.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#if __has_include(<linux/landlock.h>) && defined(SYS_landlock_create_ruleset)
#include <linux/landlock.h>

static void limit_reading(const char *program, const char *program_libraries) {
    const char *const readable[] = {".",    program,  program_libraries, "/usr",
                                    "/lib", "/lib64", "/nix/store",      "/etc/ld.so.cache"};
    struct landlock_ruleset_attr handled = {.handled_access_fs = LANDLOCK_ACCESS_FS_READ_FILE};
    int rules = (int)syscall(SYS_landlock_create_ruleset, &handled, sizeof handled, 0);
    if (rules < 0)
        return;
    for (size_t i = 0; i < COUNT_OF(readable); i++) {
        struct landlock_path_beneath_attr rule = {LANDLOCK_ACCESS_FS_READ_FILE,
                                                  open(readable[i], O_PATH | O_CLOEXEC)};
        if (rule.parent_fd >= 0)
            syscall(SYS_landlock_add_rule, rules, LANDLOCK_RULE_PATH_BENEATH, &rule, 0);
    }
    syscall(SYS_landlock_restrict_self, rules, 0);
}
#else
#define limit_reading(program, program_libraries) ((void)(program), (void)(program_libraries))
#endif

#if defined(__x86_64__)
#define ARCHITECTURE AUDIT_ARCH_X86_64
#elif defined(__aarch64__)
#define ARCHITECTURE AUDIT_ARCH_AARCH64
#endif

#ifdef ARCHITECTURE
#define LOAD(field) BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, field))
#define PERMIT BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW)
#define REFUSE BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | EPERM)
#define UNLESS_CALL_SKIP(name, count) BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_##name, 0, count)
#define ALLOW(name) UNLESS_CALL_SKIP(name, 1), PERMIT
#define ALLOW_READING(name, flags)                                                                 \
    UNLESS_CALL_SKIP(name, 4), LOAD(args[flags]),                                                  \
        BPF_JUMP(BPF_JMP | BPF_JSET | BPF_K, O_WRONLY | O_RDWR | O_CREAT | O_TRUNC, 0, 1), REFUSE, \
        PERMIT

static void limit_system_calls(void) {
    /* clang-format off */
    struct sock_filter filter[] = {
        LOAD(arch), BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, ARCHITECTURE, 1, 0), REFUSE,
        LOAD(nr),
        ALLOW(read), ALLOW(readv), ALLOW(pread64), ALLOW(write), ALLOW(writev), ALLOW(lseek),
        ALLOW(close), ALLOW(fcntl), ALLOW(pipe2), ALLOW(fstat), ALLOW(newfstatat), ALLOW(statx),
        ALLOW(faccessat), ALLOW(readlinkat), ALLOW(getdents64), ALLOW(getcwd), ALLOW(chdir),
        ALLOW(brk), ALLOW(mmap), ALLOW(mremap), ALLOW(munmap), ALLOW(mprotect), ALLOW(futex),
        ALLOW(rt_sigaction), ALLOW(rt_sigprocmask), ALLOW(rt_sigreturn), ALLOW(set_tid_address),
        ALLOW(getpid), ALLOW(getuid), ALLOW(geteuid), ALLOW(getgid), ALLOW(getegid), ALLOW(uname),
        ALLOW(getrandom), ALLOW(clock_gettime), ALLOW(execve), ALLOW(exit), ALLOW(exit_group),
        ALLOW_READING(openat, 2),
#ifdef __x86_64__
        ALLOW(arch_prctl), ALLOW(access), ALLOW(stat), ALLOW(lstat), ALLOW(readlink), ALLOW(pipe),
        ALLOW_READING(open, 1),
#endif
        REFUSE,
    };
    /* clang-format on */
    prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &(struct sock_fprog){COUNT_OF(filter), filter});
}
#else
#define limit_system_calls() ((void)0)
#endif

void sandbox_enter(const char *program, const char *program_libraries) {
    prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0);
    limit_reading(program, program_libraries);
    limit_system_calls();
}
