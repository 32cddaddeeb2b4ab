#include "checkout/release.h"

#include "base/android.h"
#include "base/path.h"
#include "device/version_markers.h"
#include "files/file_names.h"

static bool is_name_character(char c) {
    return is_letter(c) || is_digit(c) || c == '_';
}

static bool is_in_comment(const File *file, const char *at) {
    while (at > file->data && at[-1] != '\n' && at[-1] != '#')
        at--;
    return at > file->data && at[-1] == '#';
}

static bool files_have_name(const void *files, const char *name) {
    EACH (file, *(const Files *)files)
        for (const char *at = (*file)->data; (at = strstr(at, name)); at++)
            if ((at == (*file)->data || !is_name_character(at[-1])) &&
                !is_name_character(at[strlen(name)]) && !is_in_comment(*file, at))
                return true;
    return false;
}

int release_sdk(Tree *tree, const char *platform) {
    static const char *const folders[] = {"public", "private"};
    Arena *arena = tree->run->arena;
    Files files = {0};
    for (size_t i = 0; i < COUNT_OF(folders); i++) {
        const char *folder = path_join(arena, platform, folders[i]);
        Strings names = tree->list(tree, folder);
        EACH (name, names) {
            const File *file = file_name_matches("*.te", *name) || equal(*name, "attributes")
                                   ? tree->read(tree, path_join(arena, folder, *name))
                                   : NULL;
            if (file)
                PUSH(arena, files, file);
        }
    }
    const char *marker = NULL;
    int sdk = version_by_markers(files_have_name, &files, &marker);
    /* 12L has no name of its own, but it has a mapping for 12. */
    if (sdk == ANDROID_12 && tree->kind(tree, path_join(arena, platform, "private/compat/31.0")))
        return ANDROID_12L;
    return sdk;
}
