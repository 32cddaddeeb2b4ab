#include "build_tests/sysprop_api.h"

#include "base/android.h"
#include "base/path.h"
#include "properties/sysprop_file.h"

/* The folder of the nearest Android.bp, if that has a library that names the file. */
static const char *library_folder(const Tester *tester, const File *file) {
    enum { MOST_LEVELS_UP = 6 };
    Arena *arena = tester->arena;
    const char *folder = path_folder(arena, file->path);
    for (int level = 0; level < MOST_LEVELS_UP; level++) {
        const File *blueprint = tester_read(tester, path_join(arena, folder, "Android.bp"));
        if (blueprint)
            return strstr(blueprint->data, "sysprop_library") &&
                           (strstr(blueprint->data, path_base(file->path)) ||
                            strstr(blueprint->data, "*.sysprop"))
                       ? folder
                       : NULL;
        folder = path_tidy(arena, path_join(arena, folder, ".."));
    }
    return NULL;
}

static const File *api_file_of(const Tester *tester, const char *folder, const char *module) {
    Arena *arena = tester->arena;
    Strings names =
        tester_has_folder(tester, folder) ? tester->tree->list(tester->tree, folder) : (Strings){0};
    EACH (name, names) {
        const File *file = ends_with(*name, "-current.txt")
                               ? tester_read(tester, path_join(arena, folder, *name))
                               : NULL;
        if (file && strstr(file->data, format(arena, "module: \"%s\"", module)))
            return file;
    }
    return NULL;
}

static int by_api_name(const void *a, const void *b) {
    return strcmp(((const Sysprop *)a)->api_name, ((const Sysprop *)b)->api_name);
}

static void check_file(Tester *tester, const File *file, const char *folder) {
    Arena *arena = tester->arena;
    Sysprops properties = {0};
    if (sysprop_file_read(arena, file, &properties) || !properties.count)
        return;
    const char *api_folder = path_join(arena, folder, "api");
    const File *api = api_file_of(tester, api_folder, properties.items[0].module);
    SORT(properties, by_api_name);
    Text dump = {.arena = arena};
    const Sysprop *changed = NULL;
    EACH (property, properties) {
        if (property->is_internal && tester->release.sdk >= ANDROID_12)
            continue;
        text_add(&dump, property->api_text);
        if (!changed && (!api || !strstr(api->data, property->api_text)))
            changed = property;
    }
    const char *whole =
        format(arena, "props {\n%s%s}\n", properties.items[0].api_head, text_string(&dump));
    if (api ? strstr(api->data, whole) != NULL : !dump.length)
        return;
    const char *name = api ? path_base(api->path) : "LIBRARY-current.txt";
    const char *library = arena_strndup(arena, name, strlen(name) - strlen("-current.txt"));
    const char *path = path_join(arena, api_folder, name);
    tester_fail(tester,
                (TestFailure){
                    .property = changed ? changed->name : NULL,
                    .headline = changed ? format(arena, "%s is not in %s as it is declared here",
                                                 changed->name, path)
                                        : format(arena,
                                                 "%s differs from this file in a removed property, "
                                                 "the owner, the order or the layout",
                                                 path),
                    .fix = format(
                        arena, "run 'm %s-dump-api', and copy the api-dump.txt that it makes to %s",
                        library, path),
                    .where = changed ? changed->where : location_at(file, 0)});
}

const char *test_sysprop_api(Tester *tester) {
    bool has_library = false;
    EACH (file, tester->device->sysprop_files) {
        const char *folder = library_folder(tester, *file);
        if (folder)
            check_file(tester, *file, folder);
        has_library |= folder != NULL;
    }
    return has_library ? NULL : "no .sysprop file of a sysprop_library found";
}
