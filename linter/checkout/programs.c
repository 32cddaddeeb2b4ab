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

const BuildPrograms *programs_choose(const ProgramChoice *choice, const SourceFolders *all,
                                     const char *top, Strings *notices) {
    Arena *arena = all->tree->run->arena;
    Strings *input = NEW(arena, Strings);
    if (top)
        add_input(arena, input, path_real(arena, top));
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
        {choice->m4 ? choice->m4 : "m4", "m4", input},
        {choice->checkpolicy ? choice->checkpolicy : "checkpolicy", "checkpolicy", input}};
    return arena_copy(arena, &programs, sizeof programs);
}

bool program_may_read(const Program *program, Tree *tree, const char *path) {
    return is_inside_any(program->input_folders, tree_real_path(tree, path));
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

static const char *answer_to(Arena *arena, const Program *program, const char *option) {
    ProcessResult result = {0};
    ProcessCall call = {.arguments = {.items = &option, .count = 1}};
    return process_run(&(Run){.arena = arena}, program, &call, &result) ? result.output.start : "";
}

const char *m4_age_advice(Arena *arena, const Program *m4) {
    enum { OLDEST_PATCH = 8 };
    const char *version = answer_to(arena, m4, "--version");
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
    long newest = strtol(answer_to(arena, checkpolicy, "-V"), NULL, 10);
    return newest <= 0 || newest >= FORMAT_OF_2_7
               ? ""
               : format(arena,
                        "\n%s is too old for Android's policy; install the package '%s', version "
                        "3.0 or later",
                        checkpolicy->name, checkpolicy->package);
}
