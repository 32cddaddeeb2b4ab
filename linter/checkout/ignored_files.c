#include "checkout/ignored_files.h"

#include "base/path.h"
#include "files/file_names.h"

/* What other steps of the build read, and what is plainly no policy. */
static bool has_other_use(const char *name) {
    static const char *const patterns[] = {"*.bp",
                                           "*.mk",
                                           "*.md",
                                           "*.pem",
                                           "*.pk8",
                                           "*.sysprop",
                                           "*.prop",
                                           "*.rc",
                                           "OWNERS",
                                           "README",
                                           "README.txt",
                                           "NOTICE",
                                           "LICENSE",
                                           "METADATA",
                                           "TEST_MAPPING",
                                           "PREUPLOAD.cfg",
                                           "bug_map",
                                           "keys.conf",
                                           "file_contexts_asan",
                                           "file_contexts_overlayfs",
                                           "technical_debt.cil"};
    for (size_t i = 0; i < COUNT_OF(patterns); i++)
        if (file_name_matches(patterns[i], name))
            return true;
    return name[0] == '.' && !ends_with(name, ".te");
}

void note_ignored_files(const SourceFolders *all, const Files *read, Device *device) {
    Arena *arena = all->tree->run->arena;
    Map accounted = {0};
    EACH (file, *read)
        map_add(arena, &accounted, path_real(arena, (*file)->path));
    Strings ignored = {0};
    EACH (folder, all->folders) {
        EACH (name, folder->names) {
            if (is_policy_source_name(*name) || has_other_use(*name))
                continue;
            const char *path = path_join(arena, folder->path, *name);
            if (tree_followed_kind(all->tree, path) != ENTRY_FOLDER &&
                map_add(arena, &accounted, path_real(arena, path)))
                PUSH(arena, ignored, path);
        }
    }
    strings_extend(arena, &device->passed_over, &ignored);
    if (ignored.count)
        PUSH(arena, device->notices,
             format(arena, "the build reads no file with such a name, so %s not checked: %s",
                    ignored.count == 1 ? "this one is" : "these are", join(arena, &ignored, ", ")));
}
