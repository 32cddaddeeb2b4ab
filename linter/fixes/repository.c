#include "fixes/repository.h"

#include "base/path.h"

#include <unistd.h>

Repository repository_find(Arena *arena, const Device *device) {
    const char *platform =
        device ? source_build_folders(arena, device->build, "platform").items[0] : NULL;
    const char *top = path_find_above(arena, ".git");
    return (Repository){arena, path_real(arena, top ? top : "."),
                        platform ? path_real(arena, platform) : NULL, path_real(arena, ".")};
}

const char *repository_spelling(const Repository *repository, const char *path) {
    return path_relative(repository->arena, repository->working_directory,
                         path_real(repository->arena, path));
}

const char *repository_refusal(const Repository *repository, const char *path) {
    Arena *arena = repository->arena;
    const char *real = path_real(arena, path);
    const char *in_platform = repository->platform ? path_below(repository->platform, real) : NULL;
    /* In its own repository, the platform's records of its policy can be brought up to date. */
    if (in_platform &&
        (!equal(repository->platform, repository->top) ||
         !(starts_with(in_platform, "prebuilts/api/") || ends_with(in_platform, ".ignore.cil"))))
        return format(arena, "%s is part of the platform's policy", path);
    if (!path_below(repository->top, real))
        return format(arena, "%s is outside this repository", path);
    for (const char *folder = real; strlen(folder) > strlen(repository->top);
         folder = path_folder(arena, folder))
        if (access(path_join(arena, folder, ".git"), F_OK) == 0)
            return format(arena, "%s is in another repository, %s", path,
                          repository_spelling(repository, folder));
    return NULL;
}
