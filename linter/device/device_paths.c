#include "device/device_paths.h"

#include "base/path.h"

/* In this order, /system/vendor/odm/ becomes /odm/. */
static const struct {
    const char *other, *usual;
} LINKS[] = {
    {"/system/vendor/", "/vendor/"},   {"/system/system_ext/", "/system_ext/"},
    {"/system/product/", "/product/"}, {"/vendor/odm/", "/odm/"},
    {"/bin/", "/system/bin/"},
};

static const char *respelled(Arena *arena, const char *path, const char *from, const char *to) {
    return starts_with(path, from) ? format(arena, "%s%s", to, path + strlen(from)) : NULL;
}

const char *device_path_usual(Arena *arena, const char *path) {
    path = path_normalize(arena, path);
    for (size_t i = 0; i < COUNT_OF(LINKS); i++) {
        const char *usual = respelled(arena, path, LINKS[i].other, LINKS[i].usual);
        path = usual ? usual : path;
    }
    return path;
}

const char *device_path_other(Arena *arena, const char *path) {
    const char *usual = device_path_usual(arena, path);
    return equal(usual, path) ? respelled(arena, path, "/odm/", "/vendor/odm/") : usual;
}
