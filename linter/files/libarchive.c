#include "files/libarchive.h"

#include <dlfcn.h>

Libarchive libarchive;

#ifdef STATIC_BUILD
#define LINK(name) libarchive.name = archive_##name

bool libarchive_load(Run *run, const char *zip) {
    (void)run, (void)zip;
    LIBARCHIVE_FUNCTIONS(LINK);
    return true;
}
#else
#define LOOK_UP(name) is_whole = is_whole && (libarchive.name = dlsym(library, "archive_" #name))

bool libarchive_load(Run *run, const char *zip) {
    void *library = dlopen("libarchive.so.13", RTLD_LAZY);
    bool is_whole = library != NULL;
    LIBARCHIVE_FUNCTIONS(LOOK_UP);
    return is_whole || FAIL(run, "%s: cannot read a zip: %s; install the package 'libarchive13'",
                            zip, or_empty(dlerror()));
}
#endif
