/* A walled program may read "the system's programs". Those are the usual folders, the folders on
 * PATH with the libraries beside them, and the programs that a wrapper script or a variable names.
 * A stranger may have written the script, so naming a file opens it only if it is a program, or
 * lies in the script's own folder. Links beside a program are not followed, as they can lead
 * anywhere. */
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
            const char *real = is_regular_file(*path) ? path_real(arena, *path) : NULL;
            if (real && kind_of(real) != NO_PROGRAM)
                add_program(needs, real);
            else if (real && equal(path_folder(arena, real), folder) &&
                     !is_shared_or_home(arena, folder) && *path == beside)
                PUSH(arena, needs->paths, real);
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
        if (strchr(*variable, '=')[1] == '/' && kind_of(strchr(*variable, '=') + 1) != NO_PROGRAM)
            add_program(&needs, strchr(*variable, '=') + 1);
    return needs.paths;
}

/* A path, a program's name, a switch or m4's options are no secret. */
static bool is_harmless(const char *name, const char *value) {
    static const char *const names[] = {"PATH",           "LD_LIBRARY_PATH",      "TARGET_PRODUCT",
                                        "TARGET_RELEASE", "TARGET_BUILD_VARIANT", NULL};
    static const char *const switches[] = {"",   "true", "false", "yes", "no",          "y", "n",
                                           "on", "off",  "m4",    "gm4", "checkpolicy", NULL};
    return table_index(names, name) >= 0 || table_index(switches, value) >= 0 ||
           (strlen(value) <= 2 && is_digit(*value)) || starts_with(value, "-D") ||
           (*value == '/' && access(value, F_OK) == 0);
}

/* Those that are kept as NAME=VALUE, or the others by name. */
static Strings sift_environment(Arena *arena, bool wants_kept) {
    Strings variables = {0};
    for (char **variable = environ; *variable; variable++) {
        const char *sign = strchr(*variable, '=');
        const char *name =
            sign ? arena_strndup(arena, *variable, (size_t)(sign - *variable)) : NULL;
        if (name && !equal(name, "TMPDIR") && !equal(name, "LC_ALL") &&
            is_harmless(name, sign + 1) == wants_kept)
            PUSH(arena, variables, wants_kept ? *variable : name);
    }
    return variables;
}

Strings program_environment(Arena *arena) {
    return sift_environment(arena, true);
}

static bool uses_variable(const char *text, const char *word) {
    for (const char *at = text; *word && (at = strstr(at, word)); at++) {
        char next = at[strlen(word)];
        if (at > text && strchr("${\"'", at[-1]) && !is_letter(next) && !is_digit(next) &&
            next != '_')
            return true;
    }
    return false;
}

Strings program_withheld_variables(Arena *arena, const char *name) {
    const char *path = program_find(arena, name);
    const File *script = path && is_regular_file(path) && kind_of(path) != BINARY
                             ? io_read_file(&(Run){.arena = arena}, path)
                             : NULL;
    Strings withheld = script && !memchr(script->data, 0, script->size)
                           ? sift_environment(arena, false)
                           : (Strings){0};
    Strings used = {0};
    EACH (variable, withheld)
        if (script && uses_variable(script->data, *variable))
            PUSH(arena, used, *variable);
    return used;
}
