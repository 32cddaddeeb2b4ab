#include "checkout/mistyped_folders.h"

#include "base/path.h"
#include "files/file_names.h"

enum { DEEPEST_SUBFOLDER = 3, MOST_NAMED = 6 };

static bool holds_policy(const Strings *names) {
    EACH (name, *names)
        if (is_policy_source_name(*name))
            return true;
    return false;
}

static void find_policy_below(Tree *tree, const char *folder, int depth, Strings *found) {
    Arena *arena = tree->run->arena;
    Strings names = tree->list(tree, folder);
    if (depth && holds_policy(&names))
        PUSH(arena, *found, folder);
    EACH (name, names) {
        const char *path = path_join(arena, folder, *name);
        if (depth < DEEPEST_SUBFOLDER && **name != '.' && tree->kind(tree, path) == ENTRY_FOLDER)
            find_policy_below(tree, path, depth + 1, found);
    }
}

static bool has_listed_subfolder(const SourceFolders *all, const Folder *folder) {
    Arena *arena = all->tree->run->arena;
    const char *real = path_real(arena, folder->path);
    EACH (other, all->folders)
        if (other->group == folder->group && holds_policy(&other->names) &&
            path_below(real, path_real(arena, other->path)))
            return true;
    return false;
}

static bool is_typed(Arena *arena, const NamedPaths *typed, const Folder *folder) {
    EACH (source, *typed)
        if (equal(source->name, folder->group->role) &&
            equal(path_tidy(arena, source->path), folder->path))
            return true;
    return false;
}

/* Boards often list a folder together with its subfolders, which is no slip. */
static void check_bare_folder(const SourceFolders *all, const Folder *folder, bool was_typed,
                              Strings *bare) {
    Run *run = all->tree->run;
    if (has_listed_subfolder(all, folder))
        return;
    Strings below = {0};
    if (was_typed)
        find_policy_below(all->tree, folder->path, 0, &below);
    if (below.count)
        run_set_error(run, (Location){0},
                      "%s holds no policy file, and the build does not search subfolders; name "
                      "those that hold policy: %s",
                      folder->path, join_some(run->arena, &below, MOST_NAMED));
    PUSH(run->arena, *bare, folder->path);
}

/* The vendor's policy is what a run is for, so folders that hold none cannot be what was meant. */
static bool check_vendor_role(const SourceFolders *all, const NamedPaths *typed) {
    const Folder *bare = NULL;
    EACH (folder, all->folders) {
        if (!equal(folder->group->role, "vendor"))
            continue;
        if (holds_policy(&folder->names))
            return true;
        if (is_typed(all->tree->run->arena, typed, folder))
            bare = folder;
    }
    return !bare ||
           FAIL(all->tree->run, "%s holds no policy file, so there is no vendor policy to check",
                bare->path);
}

static bool check_platform(const SourceFolders *all) {
    if (!all->platform)
        return FAIL(all->tree->run,
                    "sources need the platform's too: --source platform=DIR, a checkout of "
                    "system/sepolicy");
    EACH (folder, all->folders)
        if (is_platform_folder(folder, "private") &&
            strings_contain(&folder->names, "security_classes"))
            return true;
    return FAIL(all->tree->run,
                "%s: not a checkout of system/sepolicy: it has no private/security_classes",
                all->platform);
}

bool check_source_folders(const SourceFolders *all, const NamedPaths *typed, Strings *notices) {
    Run *run = all->tree->run;
    EACH (source, *typed)
        if (tree_followed_kind(all->tree, source->path) != ENTRY_FOLDER)
            return FAIL(run, "%s: no such folder (the %s sources)", source->path, source->name);
    if (!check_platform(all))
        return false;
    Strings bare = {0};
    EACH (folder, all->folders)
        if (!*folder->group->subfolder && !holds_policy(&folder->names))
            check_bare_folder(all, folder, is_typed(run->arena, typed, folder), &bare);
    if (bare.count)
        PUSH(run->arena, *notices,
             format(run->arena, "%s hold%s no policy file (subfolders are not searched)",
                    join(run->arena, &bare, ", "), bare.count == 1 ? "s" : ""));
    return !run->error && check_vendor_role(all, typed);
}
