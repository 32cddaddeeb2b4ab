#include "denials/object_place.h"

#include "base/path.h"
#include "labels/path_order.h"

/* A folder is left out: its label would go to everything below it. */
static const struct {
    const char *type, *class_name;
} CATCH_ALLS[] = {
    {"sysfs", "file"},
    {"proc", "file"},
    {"debugfs", "file"},
    {"device", "chr_file"},
    {"device", "blk_file"},
    {"block_device", "blk_file"},
    {"socket_device", "sock_file"},
    {"default_android_service", "service_manager"},
    {"default_android_vndservice", "service_manager"},
    {"default_android_hwservice", "hwservice_manager"},
    {"default_prop", NULL},
    {"vendor_default_prop", NULL},
    {"ctl_default_prop", NULL},
    {"ctl_start_prop", NULL},
    {"ctl_stop_prop", NULL},
    {"ctl_restart_prop", NULL},
    {"ctl_interface_start_prop", NULL},
    {"ctl_interface_stop_prop", NULL},
    {"ctl_interface_restart_prop", NULL},
};

static const struct {
    const char *attribute, *file_system, *mount;
} KERNEL_FILES[] = {
    {"sysfs_type", "sysfs", "/sys"},
    {"proc_type", "proc", "/proc"},
    {"debugfs_type", "debugfs", "/sys/kernel/debug"},
};

bool is_catch_all(const LoggedObject *object) {
    for (size_t i = 0; i < COUNT_OF(CATCH_ALLS); i++)
        if (equal(CATCH_ALLS[i].type, object->type) &&
            (!CATCH_ALLS[i].class_name || equal(CATCH_ALLS[i].class_name, object->class_name)))
            return true;
    return false;
}

const char *object_plain_key(const char *key) {
    for (const char *at = or_empty(key); *at; at++)
        if (!is_letter(*at) && !is_digit(*at) && !strchr("_.,:@+/=$-", *at))
            return NULL;
    return key && *key ? key : NULL;
}

static ObjectPlace place_of_node(Analysis *analysis, const LoggedObject *object) {
    ObjectPlace place = {FILE_CONTEXTS, NULL, "/", object_plain_key(object->path), false};
    if (place.key && *place.key != '/')
        place.key = NULL;
    if (equal(object->class_name, "blk_file"))
        place.mount = "/dev/block";
    else if (equal(object->class_name, "chr_file"))
        place.mount = "/dev";
    else if (equal(object->type, "socket_device"))
        place.mount = "/dev/socket";
    else
        return place;
    place.is_guessed = !place.key && object_plain_key(object->name);
    if (place.is_guessed)
        place.key = path_join(analysis->arena, place.mount, object->name);
    return place;
}

ObjectPlace object_place(Analysis *analysis, const LoggedObject *object) {
    const char *type = object->type;
    if (type_is_in(analysis, type, "property_type"))
        return (ObjectPlace){.kind = PROPERTY_CONTEXTS, .key = object_plain_key(object->name)};
    if (ends_with(object->class_name, "service_manager"))
        return (ObjectPlace){.kind = starts_with(object->class_name, "hw") ? HWSERVICE_CONTEXTS
                                     : ends_with(type, "_vndservice")      ? VNDSERVICE_CONTEXTS
                                                                           : SERVICE_CONTEXTS,
                             .key = object_plain_key(object->name)};
    for (size_t i = 0; i < COUNT_OF(KERNEL_FILES); i++) {
        const char *mount = KERNEL_FILES[i].mount;
        if (!equal(type, KERNEL_FILES[i].file_system) &&
            !type_is_in(analysis, type, KERNEL_FILES[i].attribute))
            continue;
        const char *below = object_plain_key(object->path) ? path_below(mount, object->path) : NULL;
        bool has_key = below && *below && !is_digit(*below); /* /proc/PID has no fixed path */
        return (ObjectPlace){FILE_CONTEXTS, KERNEL_FILES[i].file_system, mount,
                             has_key ? format(analysis->arena, "/%s", below) : NULL, false};
    }
    return place_of_node(analysis, object);
}

/* The kernel takes the longest entry that the path starts with. */
static const char *genfs_label(const Policy *policy, const ObjectPlace *place, bool *is_exact) {
    const GenfsEntry *best = NULL;
    EACH (entry, policy->genfs)
        if (equal(entry->file_system, place->file_system) && starts_with(place->key, entry->path) &&
            (!best || strlen(entry->path) > strlen(best->path)))
            best = entry;
    *is_exact = best && equal(best->path, place->key);
    return best ? policy_name(policy, best->type) : NULL;
}

const char *object_label(Analysis *analysis, const ObjectPlace *place, const char *spelling,
                         bool *is_exact) {
    const Device *device = analysis->device;
    if (place->file_system)
        return genfs_label(analysis->policy, place, is_exact);
    if (place->kind == PROPERTY_CONTEXTS) {
        const ContextEntry *entry = contexts_lookup(device->property_contexts, place->key).entry;
        *is_exact = entry && equal(entry->name, spelling);
        return entry ? entry->type : NULL;
    }
    const Labels *labels = &device->labels.of_kind[place->kind];
    const Label *label = NULL;
    if (place->kind == FILE_CONTEXTS) {
        Labels found = labels_matching(analysis->run, labels, place->key, NULL, 1);
        label = found.count ? found.items[0] : NULL;
    } else {
        label = labels_find_service(labels, place->key);
    }
    *is_exact = label && (equal(label->name, spelling) || equal(label->name, place->key));
    return label ? label->type : NULL;
}

const char *object_contexts_file(const ObjectPlace *place) {
    return place->file_system ? "genfs_contexts" : CONTEXTS_NAMES[place->kind];
}

const char *object_label_line(Arena *arena, const ObjectPlace *place, const char *spelling,
                              const char *type) {
    return format(arena, "%s%s u:object_r:%s:s0",
                  place->file_system ? format(arena, "genfscon %s ", place->file_system) : "",
                  spelling, type);
}
