/* The input is the checkout, each policy folder, and the working folder and the configuration's if
 * they hold a policy folder. A stranger's configuration can name any folder, so a folder counts
 * only if policy is in it, and never if it is as wide as the home folder. */
#include "checkout/programs.h"

#include "base/io.h"
#include "base/path.h"
#include "base/walls.h"
#include "files/file_names.h"

static bool holds_policy(const Folder *folder) {
    EACH (name, folder->names)
        if (is_policy_source_name(*name))
            return true;
    return false;
}

static bool is_inside_any(const Strings *folders, const char *real_path) {
    EACH (folder, *folders)
        if (path_below(*folder, real_path))
            return true;
    return false;
}

static void add_input(Arena *arena, Strings *folders, const char *real_path) {
    if (!is_inside_any(folders, real_path) && !is_shared_or_home(arena, real_path))
        PUSH(arena, *folders, real_path);
}

/* A checkout can be the home folder itself, whose secrets are in its hidden files. */
static void add_checkout(Tree *tree, Strings *folders, const char *top) {
    Arena *arena = tree->run->arena;
    const char *real = path_real(arena, top);
    add_input(arena, folders, real);
    Strings names = equal(real, path_real(arena, or_empty(getenv("HOME")))) ? tree->list(tree, top)
                                                                            : (Strings){0};
    EACH (name, names)
        if (**name != '.' && !equal(real, "/"))
            add_input(arena, folders, path_join(arena, real, *name));
}

static void note_withheld(Arena *arena, const Program *program) {
    Strings names = program_withheld_variables(arena, program->name);
    if (names.count)
        PUSH(arena, *program->notices,
             format(arena,
                    "%s does not get the value of %s, which may be secret, so its result may "
                    "differ from the build's; write the value into the script",
                    program->name, join(arena, &names, ", ")));
}

const BuildPrograms *programs_choose(const ProgramChoice *choice, const SourceFolders *all,
                                     const char *top, Strings *notices) {
    Arena *arena = all->tree->run->arena;
    Strings *input = NEW(arena, Strings);
    if (top)
        add_checkout(all->tree, input, top);
    const char *const around[] = {
        path_real(arena, "."),
        path_real(arena, choice->config_folder ? choice->config_folder : ".")};
    EACH (folder, all->folders) {
        if (!holds_policy(folder))
            continue;
        const char *real = path_real(arena, folder->path);
        for (size_t i = 0; i < COUNT_OF(around); i++)
            if (path_below(around[i], real))
                add_input(arena, input, around[i]);
        add_input(arena, input, *folder->group->subfolder ? path_real(arena, all->platform) : real);
    }
    if (walls_lacking(arena))
        PUSH(arena, *notices, walls_lacking(arena));
    BuildPrograms programs = {
        {choice->m4 ? choice->m4 : "m4", "m4", input, notices},
        {choice->checkpolicy ? choice->checkpolicy : "checkpolicy", "checkpolicy", input, notices}};
    note_withheld(arena, &programs.m4);
    note_withheld(arena, &programs.checkpolicy);
    return arena_copy(arena, &programs, sizeof programs);
}

bool program_may_read(const Program *program, Tree *tree, const char *path) {
    return is_inside_any(program->input_folders, tree_real_path(tree, path));
}

bool program_may_include(const Program *program, Tree *tree, const char *path) {
    Arena *arena = tree->run->arena;
    const char *spelled = path_normalize(arena, path_join(arena, path_real(arena, "."), path));
    const char *name = path_base(tree_real_path(tree, path));
    return program_may_read(program, tree, path) ||
           (is_inside_any(program->input_folders, spelled) && equal(name, path_base(spelled)) &&
            (is_policy_source_name(name) || ends_with(name, ".m4") || ends_with(name, ".inc")));
}

bool checkpolicy_run(Run *run, const Program *checkpolicy, Span text, bool wants_cil, File **output,
                     const char **errors) {
    const char *source = io_memory_file(run, text);
    const char *target = source ? io_memory_file(run, span_of("")) : NULL;
    if (!target)
        return false;
    const char *const words[] = {"-C", "-M", "-c", "30", "-o", target, source, NULL};
    ProcessCall call = {.arguments = table_strings(run->arena, words + !wants_cil),
                        .files = {.items = &source, .count = 1},
                        .output_file = target};
    ProcessResult result = {0};
    if (!process_run(run, checkpolicy, &call, &result))
        return false;
    *errors = result.errors.start;
    *output = result.succeeded ? io_read_file(run, target) : NULL;
    return *output || !result.succeeded;
}

/* NULL if the walls are in the way, and then `advice` says so. */
static const char *answer_to(Arena *arena, const Program *program, const char *option,
                             const char **advice) {
    ProcessResult result = {0};
    ProcessCall call = {.arguments = {.items = &option, .count = 1}};
    bool has_run = process_run(&(Run){.arena = arena}, program, &call, &result);
    *advice = result.refusal.length ? format(arena,
                                             "\n%s runs inside walls: it reads only the input and "
                                             "programs, and writes only in $TMPDIR",
                                             program->name)
                                    : "";
    return has_run && !result.refusal.length ? result.output.start : NULL;
}

const char *m4_age_advice(Arena *arena, const Program *m4) {
    enum { OLDEST_PATCH = 8 };
    const char *advice = NULL;
    const char *version = answer_to(arena, m4, "--version", &advice);
    if (!version)
        return advice;
    const char *number = strcasestr(version, "GNU M4") ? strstr(version, " 1.4.") : NULL;
    bool is_fit = number ? strtol(number + strlen(" 1.4."), NULL, 10) >= OLDEST_PATCH
                         : strstr(version, "(GNU M4)") != NULL;
    return is_fit ? ""
                  : format(arena, "\n%s is not GNU m4 1.4.%d or later; install the package '%s'",
                           m4->name, OLDEST_PATCH, m4->package);
}

/* It tells only the newest policy format that it writes. */
const char *checkpolicy_age_advice(Arena *arena, const Program *checkpolicy) {
    enum { FORMAT_OF_2_7 = 31 };
    const char *advice = NULL;
    const char *version = answer_to(arena, checkpolicy, "-V", &advice);
    if (!version)
        return advice;
    long newest = strtol(version, NULL, 10);
    return newest <= 0 || newest >= FORMAT_OF_2_7
               ? ""
               : format(arena,
                        "\n%s is too old for Android's policy; install the package '%s', version "
                        "3.0 or later",
                        checkpolicy->name, checkpolicy->package);
}
