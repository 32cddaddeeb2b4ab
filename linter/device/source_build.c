#include "device/source_build.h"

Strings source_build_folders(Arena *arena, const SourceBuild *build, const char *role) {
    Strings paths = {0};
    EACH (folder, build->folders)
        if (equal(folder->name, role))
            PUSH(arena, paths, folder->path);
    return paths;
}
