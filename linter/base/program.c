/* A walled program may read "the system's programs". Those are the usual folders, the folders on
 * PATH with the libraries beside them, and the binaries that a wrapper script or a variable names.
 * A stranger may have written the script, so naming a file opens it only if it is a binary, or a
 * script in the same folder. Links beside a program are not followed, as they can lead anywhere. */
#include "base/program.h"

#include "base/io.h"
#include "base/path.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

typedef enum { NO_PROGRAM, SCRIPT, BINARY } ProgramKind;

typedef struct {
    Arena *arena;
    Strings paths;
    Map seen;
} Needs;

static Strings folders_of(Arena *arena, const char *variable, const char *fallback) {
    return split(arena, getenv(variable) ? getenv(variable) : fallback, ':');
}

static Strings search_path(Arena *arena) {
    return folders_of(arena, "PATH", "/usr/bin:/bin");
}

const char *program_find(Arena *arena, const char *name) {
    if (strchr(name, '/'))
        return name;
    Strings folders = search_path(arena);
    EACH (folder, folders) {
        /* A relative folder would lie in the tree that is checked. */
        const char *path = path_join(arena, *folder, name);
        if (path[0] == '/' && is_regular_file(path) && access(path, X_OK) == 0)
            return path;
    }
    return NULL;
}

bool is_shared_or_home(Arena *arena, const char *folder) {
    const char *home = or_empty(getenv("HOME"));
    struct stat status;
    return equal(folder, "/") || (*home == '/' && path_below(folder, path_real(arena, home))) ||
           (stat(folder, &status) == 0 && status.st_mode & S_ISVTX);
}

static ProgramKind kind_of(const char *path) {
    char head[4] = {0};
    int descriptor =
        is_regular_file(path) && access(path, X_OK) == 0 ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    if (descriptor < 0)
        return NO_PROGRAM;
    bool is_binary = read(descriptor, head, sizeof head) == sizeof head &&
                     span_is((Span){head, sizeof head}, "\177ELF");
    close(descriptor);
    return is_binary ? BINARY : head[0] == '#' && head[1] == '!' ? SCRIPT : NO_PROGRAM;
}

/* The last three are for interpreters that a user has installed. */
static void add_libraries_beside(Needs *needs, const char *folder) {
    static const char *const names[] = {"lib",      "lib64",   "libexec",
                                        "versions", "version", "pyvenv.cfg"};
    const char *prefix = path_folder(needs->arena, folder);
    bool is_installed = equal(path_base(folder), "bin") || equal(path_base(folder), "shims");
    if (is_installed && map_add(needs->arena, &needs->seen, prefix))
        for (size_t i = 0; i < COUNT_OF(names); i++)
            PUSH(needs->arena, needs->paths, path_join(needs->arena, prefix, names[i]));
}

static void add_program(Needs *needs, const char *path);

/* A path may start with a variable or with $(dirname $0), and is then tried beside the script. */
static void add_programs_named_by(Needs *needs, const char *script) {
    enum { MOST_PATHS = 4096 };
    Arena *arena = needs->arena;
    const File *file = io_read_file(&(Run){.arena = arena}, script);
    const char *folder = path_folder(arena, script);
    for (const char *at = file ? file->data : "";
         (at = strchr(at, '/')) && needs->paths.count < MOST_PATHS;) {
        const char *word = arena_strndup(arena, at, strcspn(at, " \t\r\n\"'`;|&()<>"));
        const char *beside = path_join(arena, folder, word + 1);
        at += strlen(word);
        for (const char *const *path = (const char *[]){word, beside, NULL}; *path; path++) {
            ProgramKind kind = kind_of(*path);
            if (kind == BINARY ||
                (kind == SCRIPT && equal(path_folder(arena, path_real(arena, *path)), folder)))
                add_program(needs, *path);
        }
    }
}

static void add_program(Needs *needs, const char *path) {
    const char *real = path_real(needs->arena, path);
    if (!is_regular_file(real) || access(real, X_OK) != 0 ||
        !map_add(needs->arena, &needs->seen, real))
        return;
    PUSH(needs->arena, needs->paths, real);
    add_libraries_beside(needs, path_folder(needs->arena, real));
    if (kind_of(real) != BINARY)
        add_programs_named_by(needs, real);
}

Strings program_needs(Arena *arena, const char *path) {
    static const char *const system[] = {"/usr",       "/bin",         "/sbin",
                                         "/lib",       "/lib32",       "/lib64",
                                         "/nix/store", "/gnu/store",   "/etc/ld.so.cache",
                                         "/dev/zero",  "/dev/urandom", NULL};
    Needs needs = {arena, table_strings(arena, system), {0}};
    Strings folders = search_path(arena);
    Strings libraries = folders_of(arena, "LD_LIBRARY_PATH", "");
    strings_extend(arena, &folders, &libraries);
    EACH (folder, folders) {
        const char *real = **folder == '/' ? path_real(arena, *folder) : "/";
        if (is_shared_or_home(arena, real))
            continue;
        PUSH(arena, needs.paths, real);
        add_libraries_beside(&needs, real);
    }
    add_program(&needs, path);
    Strings variables = kind_of(path) == BINARY ? (Strings){0} : program_environment(arena);
    EACH (variable, variables)
        if (kind_of(strchr(*variable, '=') + 1) == BINARY)
            add_program(&needs, strchr(*variable, '=') + 1);
    return needs.paths;
}

Strings program_environment(Arena *arena) {
    static const char *const kept[] = {"PATH",           "LD_LIBRARY_PATH",      "TARGET_PRODUCT",
                                       "TARGET_RELEASE", "TARGET_BUILD_VARIANT", NULL};
    Strings variables = {0};
    for (char **variable = environ; *variable; variable++) {
        const char *sign = strchr(*variable, '=');
        const char *name =
            sign ? arena_strndup(arena, *variable, (size_t)(sign - *variable)) : NULL;
        if (name && !equal(name, "TMPDIR") &&
            (table_index(kept, name) >= 0 || (sign[1] == '/' && access(sign + 1, F_OK) == 0)))
            PUSH(arena, variables, *variable);
    }
    return variables;
}
