#include "build_tests/platform_assertions.h"

#include "base/path.h"
#include "checkout/m4_cache.h"
#include "checkout/m4_variables.h"
#include "checkout/policy_files.h"

static SourceFolders folders_of(Tree *tree, const char *platform) {
    NamedPath path = {"platform", platform};
    return source_folders_list(tree, &(NamedPaths){.items = &path, .count = 1});
}

static Files system_files(Arena *arena, const Files *files) {
    Files kept = {0};
    EACH (file, *files)
        if ((*file)->partition == PARTITION_SYSTEM)
            PUSH(arena, kept, *file);
    return kept;
}

/* With the value "cts", a switch's assertions are written out between markers. */
static Strings defines_of_cts(const AssertionReader *reader, Arena *arena, const Release *release,
                              const Files *files) {
    static const char *const fixed[] = {"target_build_variant=user",
                                        "target_with_asan=false",
                                        "target_with_native_coverage=false",
                                        "target_requires_insecure_execmem_for_swiftshader=false",
                                        "target_exclude_build_test=true",
                                        "target_full_treble=cts",
                                        "target_compatible_property=cts",
                                        "target_treble_sysprop_neverallow=cts",
                                        "target_enforce_sysprop_owner=cts",
                                        "target_enforce_debugfs_restriction=cts",
                                        NULL};
    BuildSettings settings = {.arena = arena,
                              .board = &(Board){0},
                              .release = release,
                              .defines = &reader->request->defines};
    M4Variables variables = m4_variables_derive(&settings, files);
    if (reader->device->build)
        EACH (variable, reader->device->build->variables)
            if (starts_with(variable->name, "target_"))
                PUSH(arena, variables, *variable);
    Strings defines = m4_policy_defines(arena, &variables);
    for (const char *const *define = fixed; *define; define++)
        PUSH(arena, defines, *define);
    return defines;
}

static Location in_sources(const M4 *m4, Location where) {
    const File *source = map_get(&m4->marked_files, or_empty(where.origin_path));
    return source ? location_at(source, where.origin_line) : where;
}

const AssertionFile *platform_assertions_read(const AssertionReader *reader, Tree *tree,
                                              const char *folder) {
    Run *run = tree->run;
    Arena *arena = run->arena;
    const char *inner = path_join(arena, folder, "system/sepolicy");
    const char *platform = tree_followed_kind(tree, inner) == ENTRY_FOLDER ? inner : folder;
    if (tree_followed_kind(tree, path_join(arena, platform, "private/security_classes")) !=
        ENTRY_FILE) {
        run_set_error(run, (Location){0},
                      "%s: a folder of rules must be system/sepolicy, or hold it", folder);
        return NULL;
    }
    SourceFolders all = folders_of(tree, platform);
    Release release = release_find(tree, platform, 0);
    Files files = policy_files_read(&all, &release);
    files = system_files(arena, &files);
    Strings defines = defines_of_cts(reader, arena, &release, &files);
    const BuildPrograms *programs =
        programs_choose(&reader->request->programs, &all, NULL, &(Strings){0});
    M4 m4 = {.tree = tree, .program = &programs->m4, .top = platform, .ignores_warnings = true};
    Spans pieces = {0};
    if (run->error || !m4_expand_cached(&m4, cache_open(arena, !reader->request->has_no_cache),
                                        &defines, &files, &pieces))
        return NULL;
    Text conf = {.arena = arena};
    EACH (piece, pieces) {
        text_append(&conf, piece->start, piece->length);
        text_add(&conf, "\n");
    }
    AssertionFile *read = assertion_file_read(
        run, reader->pool, file_new(arena, platform, text_string(&conf), conf.length));
    if (read)
        EACH (assertion, read->assertions)
            assertion->statement.where = in_sources(&m4, assertion->statement.where);
    return read;
}

bool platform_has_changed(const Device *device, Tree *before) {
    Arena *arena = before->run->arena;
    const char *platform = source_build_folders(arena, device->build, "platform").items[0];
    SourceFolders all = folders_of(before, platform);
    Release release = release_find(before, platform, device->facts.sdk);
    Files earlier = policy_files_read(&all, &release);
    earlier = system_files(arena, &earlier);
    Files later = system_files(arena, &device->build->files);
    for (size_t i = 0; i < earlier.count && i < later.count; i++)
        if (!span_equal(file_span(earlier.items[i]), file_span(later.items[i])))
            return true;
    return earlier.count != later.count;
}
