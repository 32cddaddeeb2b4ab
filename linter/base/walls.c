/* There are two walls. Landlock says which files a program can read and change, and seccomp which
 * system calls it can make. Neither needs root. A kernel or a container can lack either, and only a
 * try tells, so a child tries both once. From then on a wall that was seen to hold must hold. */
#include "base/walls.h"

#include "base/child.h"
#include "base/system_calls.h"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <unistd.h>

/* Landlock's interface, which the headers of older systems lack. */
enum { CREATE_RULESET = 444, ADD_RULE = 445, RESTRICT_SELF = 446 };
enum { ASK_VERSION = 1, PATH_BENEATH = 1 };
enum {
    EXECUTE = 1 << 0,
    WRITE_FILE = 1 << 1,
    READ_FILE = 1 << 2,
    READ_FOLDER = 1 << 3,
    MAKE_DEVICE = 1 << 6 | 1 << 11,
    ALL_OF_VERSION_1 = (1 << 13) - 1,
    MOVE = 1 << 13,
    TRUNCATE = 1 << 14,
};

typedef struct __attribute__((packed)) {
    uint64_t access;
    int32_t descriptor;
} PathRule;

static uint64_t known_access(void) {
    long version = syscall(CREATE_RULESET, NULL, 0, ASK_VERSION);
    return ALL_OF_VERSION_1 | (version >= 2 ? MOVE : 0) | (version >= 3 ? TRUNCATE : 0);
}

static int rules_new(uint64_t access) {
    return (int)syscall(CREATE_RULESET, &access, sizeof access, 0);
}

static void allow(int rules, const Strings *paths, uint64_t access) {
    EACH (path, *paths) {
        PathRule rule = {access, open(*path, O_PATH | O_NOFOLLOW | O_CLOEXEC)};
        struct stat status;
        if (rule.descriptor < 0)
            continue;
        if (fstat(rule.descriptor, &status) != 0 || !S_ISDIR(status.st_mode))
            rule.access &= EXECUTE | WRITE_FILE | READ_FILE | TRUNCATE;
        syscall(ADD_RULE, rules, PATH_BENEATH, &rule, 0);
        close(rule.descriptor);
    }
}

/* Gives those of the wanted walls that now stand. */
static int enter(const Walls *walls) {
    prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0);
    bool has_files = walls->held & WALL_FILES && syscall(RESTRICT_SELF, walls->rules, 0) == 0;
    bool has_calls = walls->held & WALL_CALLS && system_calls_limit();
    return (has_files ? WALL_FILES : 0) | (has_calls ? WALL_CALLS : 0);
}

static int try_wall(void *argument) {
    Walls walls = {*(WallSet *)argument, -1};
    if (walls.held == WALL_FILES)
        walls.rules = rules_new(known_access());
    return enter(&walls) ? 0 : 1;
}

/* Each in a child of its own, as a container may kill for a call that it forbids. */
static WallSet walls_held(Arena *arena) {
    static int held = -1; /* a fact of the machine, and of no one run */
    if (held >= 0)
        return (WallSet)held;
    int found = 0;
    for (WallSet wall = WALL_FILES; wall <= WALL_CALLS; wall++) {
        Child *child = child_start(arena, (ChildPlan){try_wall, &wall, 1, true});
        if (!child)
            return WALL_BOTH; /* so no program starts with less */
        found |= child_wait(child) == 0 ? (int)wall : 0;
    }
    return (WallSet)(held = found);
}

Walls walls_build(Arena *arena, const Strings *readable, const Strings *writable) {
    Walls walls = {walls_held(arena), -1};
    if (walls.held & WALL_FILES) {
        uint64_t all = known_access();
        walls.rules = rules_new(all);
        allow(walls.rules, readable, EXECUTE | READ_FILE | READ_FOLDER);
        allow(walls.rules, writable, all & ~(uint64_t)MAKE_DEVICE);
    }
    return walls;
}

bool walls_enter(const Walls *walls) {
    return enter(walls) == (int)walls->held;
}

void walls_release(const Walls *walls) {
    if (walls->rules >= 0)
        close(walls->rules);
}

const char *walls_lacking(Arena *arena) {
    static const char *const words[] = {
        [0] = "Landlock and seccomp are not available here, so m4 and checkpolicy are not kept "
              "from reading or changing other files, or from using the network",
        [WALL_FILES] = "seccomp is not available here, so m4 and checkpolicy are not kept from "
                       "using the network, or from changing a file's mode, owner or times",
        [WALL_CALLS] = "Landlock is not available here, so m4 and checkpolicy are not kept from "
                       "reading or changing other files",
        [WALL_BOTH] = NULL,
    };
    return words[walls_held(arena)];
}
