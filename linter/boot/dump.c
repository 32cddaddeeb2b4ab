#include "boot/dump.h"

#include "base/limits.h"
#include "base/path.h"
#include "files/file_kind.h"
#include "files/zip_tree.h"

#include <strings.h>

const char *const MOUNT_NAMES[] = {"system",      "system_ext",  "product",  "vendor", "odm",
                                   "system_dlkm", "vendor_dlkm", "odm_dlkm", NULL};

enum { MOUNT_COUNT = COUNT_OF(MOUNT_NAMES) - 1 };

static const Partition MOUNT_OWNERS[MOUNT_COUNT] = {
    PARTITION_SYSTEM, PARTITION_SYSTEM_EXT, PARTITION_PRODUCT, PARTITION_VENDOR,
    PARTITION_ODM,    PARTITION_SYSTEM,     PARTITION_VENDOR,  PARTITION_ODM,
};

/* A place below a root that no link may leave. */
typedef struct {
    Tree *tree;
    const char *root;
    const char *path;
} Place;

struct Dump {
    Run *run;
    Arena *arena;
    Place top;
    Place mounts[MOUNT_COUNT];
    Device *device;
    Map read; /* by the host's path */
    bool is_system_replaced;
};

static const char *host_path(const Dump *dump, Place place) {
    return path_join(dump->arena, place.root, place.path);
}

static Place below(const Dump *dump, Place place, const char *path) {
    place.path = path_join(dump->arena, place.path, path);
    return place;
}

static int mount_of(const char *device_path, const char **rest) {
    device_path += strspn(device_path, "/");
    for (int mount = 0; mount < MOUNT_COUNT; mount++)
        if ((*rest = path_below(MOUNT_NAMES[mount], device_path)))
            return mount;
    return -1;
}

static Place place_of(const Dump *dump, const char *device_path) {
    const char *rest = NULL;
    int mount = mount_of(device_path, &rest);
    if (mount >= 0 && dump->mounts[mount].tree)
        return below(dump, dump->mounts[mount], rest + strspn(rest, "/"));
    return below(dump, dump->top, device_path + strspn(device_path, "/"));
}

/* Where the link at `link` leads, with `rest` still to walk. */
static Place follow(const Dump *dump, Place link, const char *rest) {
    Arena *arena = dump->arena;
    const char *target = link.tree->link_target(link.tree, host_path(dump, link));
    const char *path =
        path_join(arena, path_join(arena, path_folder(arena, link.path), target), rest);
    if (path[0] != '/')
        return (Place){link.tree, link.root, path};
    const char *inside = path_below(path_real(arena, link.root), path);
    return inside ? (Place){link.tree, link.root, inside} : place_of(dump, path);
}

/* Leaves `place` free of links. `was_link` says that its last step was one. */
static EntryKind resolve(const Dump *dump, Place *place, bool *was_link) {
    Arena *arena = dump->arena;
    for (int hops = 0; place->tree && hops < LIMIT_LINK_HOPS; hops++) {
        Strings pieces = split(arena, place->path, '/');
        EntryKind kind = ENTRY_FOLDER;
        size_t walked = 0;
        for (place->path = ""; walked < pieces.count && kind == ENTRY_FOLDER; walked++) {
            if (equal(pieces.items[walked], "..")) {
                place->path = strchr(place->path, '/') ? path_folder(arena, place->path) : "";
            } else if (!equal(pieces.items[walked], ".")) {
                *place = below(dump, *place, pieces.items[walked]);
                kind = place->tree->kind(place->tree, host_path(dump, *place));
            }
        }
        if (kind != ENTRY_LINK)
            return walked == pieces.count ? kind : ENTRY_NONE;
        Strings rest = {.items = pieces.items + walked, .count = pieces.count - walked};
        *was_link |= !rest.count;
        *place = follow(dump, *place, join(arena, &rest, "/"));
    }
    return ENTRY_NONE;
}

/* What a dangling link hides was meant to be checked, so the report says that it was not. */
static EntryKind resolve_for_reading(const Dump *dump, Place *place) {
    enum { MOST_NOTICES = 20 };
    Place link = *place;
    bool was_link = false;
    EntryKind kind = resolve(dump, place, &was_link);
    if (kind != ENTRY_NONE || !was_link)
        return kind;
    Device *device = dump->device;
    const char *path = host_path(dump, link);
    if (device->notices.count < MOST_NOTICES && !strings_contain(&device->passed_over, path)) {
        PUSH(dump->arena, device->passed_over, path);
        PUSH(dump->arena, device->notices,
             format(dump->arena, "%s is a link to something outside the device, and was not read",
                    path));
    }
    return kind;
}

static bool exists(const Dump *dump, Place place, const char *path) {
    place = below(dump, place, path);
    return resolve(dump, &place, &(bool){false}) != ENTRY_NONE;
}

static bool is_partition(const Dump *dump, Place place) {
    return exists(dump, place, "etc") || exists(dump, place, "build.prop") ||
           exists(dump, place, "default.prop");
}

/* A system-as-root image holds the partition one level down. */
static bool try_mount(Dump *dump, int mount, Place candidate) {
    if (!candidate.tree || dump->mounts[mount].tree)
        return false;
    if (mount == PARTITION_SYSTEM && is_partition(dump, below(dump, candidate, "system")))
        candidate = below(dump, candidate, "system");
    if (!is_partition(dump, candidate) || resolve(dump, &candidate, &(bool){false}) != ENTRY_FOLDER)
        return false;
    dump->mounts[mount] = candidate;
    return true;
}

static void find_partition(Dump *dump, int mount) {
    const char *name = MOUNT_NAMES[mount];
    char *upper = arena_strdup(dump->arena, name);
    for (char *letter = upper; *letter; letter++)
        if (*letter != '_')
            *letter = (char)(*letter - 'a' + 'A');
    const Place *system = &dump->mounts[PARTITION_SYSTEM];
    const Place *vendor = &dump->mounts[PARTITION_VENDOR];
    /* A GSI brings its own system_ext and product, and the device's are not mounted. */
    if (dump->is_system_replaced && !is_vendor_side(MOUNT_OWNERS[mount]))
        try_mount(dump, mount, below(dump, *system, name));
    const char *const spellings[] = {name, upper, format(dump->arena, "%s_a", name),
                                     mount == PARTITION_SYSTEM ? "system_root" : name};
    for (size_t i = 0; i < COUNT_OF(spellings); i++)
        try_mount(dump, mount, below(dump, dump->top, spellings[i]));
    if (is_vendor_side(MOUNT_OWNERS[mount]) && vendor->tree)
        try_mount(dump, mount, below(dump, *vendor, name));
    if (system->tree)
        try_mount(dump, mount, below(dump, *system, name));
    Place expected = below(dump, dump->top, name);
    if (!dump->mounts[mount].tree)
        resolve_for_reading(dump, &expected);
}

static bool refuse_file(Tree *tree, const char *path) {
    const char *advice = sniff_file(path).advice;
    if (advice)
        return FAIL(tree->run, "%s is %s", path, advice);
    return FAIL(tree->run,
                "%s: not a device folder or a target-files zip (a binary policy or CIL goes after "
                "--policy)",
                path);
}

static bool open_root(Tree *tree, const char *path, Place *place) {
    path = path_tidy(tree->run->arena, path);
    *place = (Place){tree, path, ""};
    EntryKind kind = tree_followed_kind(tree, path);
    if (kind == ENTRY_FOLDER)
        return true;
    if (kind == ENTRY_NONE)
        return FAIL(tree->run, "%s: No such file or directory", path);
    const char *openable = tree->openable ? tree->openable(tree, path) : path;
    if (!openable || !sniff_file(openable).is_zip)
        return refuse_file(tree, path);
    if (!(place->tree = zip_tree(tree->run, path, openable, &place->root)))
        return false;
    /* Zipping a folder puts everything one level down. */
    Strings names = place->tree->list(place->tree, place->root);
    if (names.count == 1) {
        const char *inner = path_join(tree->run->arena, place->root, names.items[0]);
        if (place->tree->list(place->tree, inner).count &&
            strncasecmp(names.items[0], "system", strlen("system")) != 0)
            place->root = inner;
    }
    return true;
}

static bool mount_given(Dump *dump, Tree *tree, const NamedPath *given) {
    int mount = table_index(MOUNT_NAMES, given->name);
    Place place;
    dump->mounts[mount].tree = NULL;
    return open_root(tree, given->path, &place) &&
           (try_mount(dump, mount, place) ||
            FAIL(dump->run, "%s: not the %s partition: it has no etc/ and no build.prop",
                 given->path, given->name));
}

static bool refuse_layout(Dump *dump, int missing) {
    if (!dump->top.tree)
        return FAIL(dump->run, "no %s partition: give a device folder, or --partition %s=DIR",
                    MOUNT_NAMES[missing], MOUNT_NAMES[missing]);
    Strings names = dump->top.tree->list(dump->top.tree, dump->top.root);
    const char *advice = sniff_names(&names);
    Span root = span_of(dump->top.root);
    root.length -= ends_with(root.start, "!");
    if (advice)
        return FAIL(dump->run, "%s is %s", span_copy(dump->arena, root), advice);
    return FAIL(dump->run,
                "%s: no %s partition here (no %s/etc); give it with --partition %s=DIR, or give "
                "policy sources with --source",
                span_copy(dump->arena, root), MOUNT_NAMES[missing], MOUNT_NAMES[missing],
                MOUNT_NAMES[missing]);
}

Dump *dump_open(Tree *tree, const DumpRequest *request, Device *device) {
    Dump *dump = NEW(tree->run->arena, Dump);
    *dump =
        (Dump){.run = tree->run, .arena = tree->run->arena, .top = {.path = ""}, .device = device};
    for (int mount = 0; mount < MOUNT_COUNT; mount++)
        dump->mounts[mount].path = "";
    if (request->path && !open_root(tree, request->path, &dump->top))
        return NULL;
    EACH (given, request->partitions)
        if (!mount_given(dump, tree, given))
            return NULL;
    dump->is_system_replaced = dump->mounts[PARTITION_SYSTEM].tree != NULL;
    for (int mount = 0; mount < MOUNT_COUNT; mount++) {
        if (!dump->mounts[mount].tree)
            find_partition(dump, mount);
        if (!dump->mounts[mount].tree && (mount == PARTITION_SYSTEM || mount == PARTITION_VENDOR)) {
            refuse_layout(dump, mount);
            return NULL;
        }
    }
    return dump;
}

bool dump_lacks_partition(const Dump *dump, const char *name) {
    return !dump->is_system_replaced && !dump->mounts[table_index(MOUNT_NAMES, name)].tree;
}

EntryKind dump_kind(Dump *dump, const char *path) {
    Place place = place_of(dump, path);
    return resolve(dump, &place, &(bool){false});
}

bool dump_is_link_to_file(Dump *dump, const char *path) {
    Place place = place_of(dump, path);
    bool was_link = false;
    return resolve(dump, &place, &was_link) == ENTRY_FILE && was_link;
}

bool dump_is_unread(Dump *dump, const char *path) {
    Place place = place_of(dump, path);
    return resolve(dump, &place, &(bool){false}) != ENTRY_NONE &&
           !map_get(&dump->read, host_path(dump, place));
}

bool dump_is_system_replaced(const Dump *dump) {
    return dump->is_system_replaced;
}

Strings dump_list(Dump *dump, const char *folder) {
    Place place = place_of(dump, folder);
    if (resolve_for_reading(dump, &place) != ENTRY_FOLDER)
        return (Strings){0};
    return place.tree->list(place.tree, host_path(dump, place));
}

const char *dump_expected_path(Dump *dump, const char *path) {
    Place place = place_of(dump, path);
    return place.tree ? host_path(dump, place) : path;
}

const char *dump_real_path(Dump *dump, const char *path) {
    Place place = place_of(dump, path);
    if (resolve(dump, &place, &(bool){false}) != ENTRY_FILE)
        return NULL;
    /* Backwards, as a partition can lie inside an earlier one. */
    for (int mount = MOUNT_COUNT - 1; mount >= 0; mount--) {
        const Place *top = &dump->mounts[mount];
        if (top->tree != place.tree || !equal(top->root, place.root))
            continue;
        const char *rest = *top->path ? path_below(top->path, place.path) : place.path;
        if (rest)
            return format(dump->arena, "/%s/%s", MOUNT_NAMES[mount], rest);
    }
    return NULL;
}

File *dump_read(Dump *dump, const char *path) {
    Place place = place_of(dump, path);
    EntryKind kind = resolve_for_reading(dump, &place);
    File *file = kind == ENTRY_NONE ? NULL : place.tree->read(place.tree, host_path(dump, place));
    if (file)
        map_add(dump->arena, &dump->read, host_path(dump, place));
    const char *rest = NULL;
    int mount = mount_of(path, &rest);
    if (file && mount >= 0)
        file->partition = MOUNT_OWNERS[mount];
    return file;
}
