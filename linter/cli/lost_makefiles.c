#include "cli/lost_makefiles.h"

#include "base/path.h"
#include "files/git_tree.h"

/* repo can put a link into a repository's folder, and can nest another repository in it. */
static bool belongs_in_repository(GitTree *tree, const char *path) {
    Arena *arena = tree->tree.run->arena;
    const char *folder = path_below(tree->top, path_real(arena, path_folder(arena, path)));
    const ListedEntry *entry = folder ? map_get(tree->own, folder) : NULL;
    return folder && (!*folder || (entry && !is_submodule(entry))) &&
           tree->disk->kind(tree->disk, path) != ENTRY_LINK;
}

static bool is_newly_asked_for(Tree *before, const MissingMakefile *missing) {
    const char *includer = missing->where.file->path;
    if (!git_tree_has_changed(before, includer))
        return false;
    const File *earlier =
        tree_followed_kind(before, includer) == ENTRY_FILE ? before->read(before, includer) : NULL;
    const char *name = path_base(missing->path);
    return strstr(missing->where.file->data, name) && !(earlier && strstr(earlier->data, name));
}

bool change_keeps_makefiles(const GitChange *change, const Invocation *invocation) {
    Run *run = invocation->run;
    const SourceBuild *build = invocation->device->build;
    if (!build || !change->has_parent)
        return true;
    Tree *before = git_tree_for(run_apart(run->arena), change->before);
    EACH (missing, build->missing_makefiles) {
        if (tree_followed_kind(before, missing->path) == ENTRY_FILE)
            return FAIL_AT(run, missing->where,
                           "the build needs the makefile %s, which this change takes away",
                           missing->path);
        if (is_newly_asked_for(before, missing) &&
            belongs_in_repository((GitTree *)invocation->tree, missing->path))
            return FAIL_AT(run, missing->where,
                           "the build needs the makefile %s, which is not in this change; "
                           "correct the name, or `git add` the file",
                           missing->path);
    }
    return true;
}
