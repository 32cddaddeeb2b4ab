#include "checkout/permissive_lists.h"

#include "base/path.h"

static const char *text_of(const SourceFolders *all, const char *name) {
    Tree *tree = all->tree;
    const char *path = path_join(tree->run->arena, all->platform, name);
    const File *file = tree_followed_kind(tree, path) == ENTRY_FILE ? tree->read(tree, path) : NULL;
    return file ? file->data : "";
}

/* A module ends with the `}` that starts a line. */
Strings permissive_list_of(Arena *arena, const char *blueprint, const char *module) {
    Strings domains = {0};
    const char *at = strstr(blueprint, format(arena, "name: \"%s\"", module));
    const char *end = at ? strstr(at, "\n}") : NULL;
    at = end ? strstr(at, "permissive_domains_on_user_builds") : NULL;
    if (!at || at > end)
        return domains;
    for (; *at && *at != ']'; at++) {
        if (starts_with(at, "//")) {
            at += strcspn(at, "\n") - 1;
        } else if (*at == '"' && strchr(at + 1, '"')) {
            size_t length = strcspn(at + 1, "\"");
            PUSH(arena, domains, arena_strndup(arena, at + 1, length));
            at += length + 1;
        }
    }
    return domains;
}

PermissiveLists permissive_lists_read(const SourceFolders *all) {
    Arena *arena = all->tree->run->arena;
    const char *blueprint = text_of(all, "Android.bp");
    return (PermissiveLists){
        permissive_list_of(arena, blueprint, "precompiled_sepolicy"),
        permissive_list_of(arena, blueprint, "sepolicy.recovery"),
        !strstr(text_of(all, "build/soong/policy.go"), "Debuggable() && !ctx.InstallInR")};
}
