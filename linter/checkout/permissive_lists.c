#include "checkout/permissive_lists.h"

#include "base/path.h"

static const char *text_of(const SourceFolders *all, const char *name) {
    Tree *tree = all->tree;
    const char *path = path_join(tree->run->arena, all->platform, name);
    const File *file = tree_followed_kind(tree, path) == ENTRY_FILE ? tree->read(tree, path) : NULL;
    return file ? file->data : "";
}

/* A module ends with the `}` that starts a line. */
static Strings listed_for(Arena *arena, const char *blueprint, const char *module) {
    Strings domains = {0};
    const char *at = strstr(blueprint, format(arena, "name: \"%s\"", module));
    const char *end = at ? strstr(at, "\n}") : NULL;
    at = end ? strstr(at, "permissive_domains_on_user_builds") : NULL;
    if (!at || at > end)
        return domains;
    Strings pieces = split(arena, arena_strndup(arena, at, strcspn(at, "]")), '"');
    for (size_t i = 1; i < pieces.count; i += 2)
        PUSH(arena, domains, pieces.items[i]);
    return domains;
}

PermissiveLists permissive_lists_read(const SourceFolders *all) {
    Arena *arena = all->tree->run->arena;
    const char *blueprint = text_of(all, "Android.bp");
    return (PermissiveLists){
        listed_for(arena, blueprint, "precompiled_sepolicy"),
        listed_for(arena, blueprint, "sepolicy.recovery"),
        !strstr(text_of(all, "build/soong/policy.go"), "Debuggable() && !ctx.InstallInR")};
}
