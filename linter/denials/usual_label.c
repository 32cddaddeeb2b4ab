#include "denials/usual_label.h"

#include "base/android.h"
#include "base/path.h"
#include "denials/own_type.h"

static const UsualLabel NO_LABEL = {.type = NO_ID};

/* The kernel makes such a folder for each device of a class, wherever the device lies. */
static const struct {
    const char *folder, *type;
} SYSFS_FOLDERS[] = {
    {"wakeup", "sysfs_wakeup"}, {"power_supply", "sysfs_batteryinfo"},
    {"leds", "sysfs_leds"},     {"backlight", "sysfs_leds"},
    {"net", "sysfs_net"},       {"rtc", "sysfs_rtc"},
    {"extcon", "sysfs_extcon"}, {"thermal", "sysfs_thermal"},
};

static UsualLabel label_of(Analysis *analysis, const char *type, ObjectPlace place,
                           const char *spelling) {
    Arena *arena = analysis->arena;
    UsualLabel usual = {policy_find_type(analysis->policy, type),
                        {object_contexts_file(&place), NULL, true},
                        place};
    bool is_taken = false;
    if (place.key) {
        object_label(analysis, &place, spelling, &is_taken);
        usual.line.text = object_label_line(arena, &place, spelling, type);
    }
    return is_taken ? NO_LABEL : usual;
}

/* A number may follow the name, as in wakeup12. */
static const char *sysfs_folder_type(const char *name) {
    for (size_t i = 0; i < COUNT_OF(SYSFS_FOLDERS); i++) {
        size_t length = strlen(SYSFS_FOLDERS[i].folder);
        if (starts_with(name, SYSFS_FOLDERS[i].folder) &&
            !name[length + strspn(name + length, "0123456789")])
            return SYSFS_FOLDERS[i].type;
    }
    return NULL;
}

/* The innermost class counts: a battery has a wakeup folder. */
static UsualLabel of_sysfs(Analysis *analysis, const LoggedObject *object, ObjectPlace place) {
    Arena *arena = analysis->arena;
    bool is_folder = equal(object->class_name, "dir");
    const char *type = NULL;
    if (!place.key) {
        type = is_folder ? sysfs_folder_type(or_empty(object->name)) : NULL;
        return type ? label_of(analysis, type, place, NULL) : NO_LABEL;
    }
    const char *folder = is_folder ? place.key : path_folder(arena, place.key);
    for (; starts_with(folder, "/devices/"); folder = path_folder(arena, folder)) {
        const char *outer = sysfs_folder_type(path_base(folder));
        if (type && !equal(type, or_empty(outer)))
            break;
        type = outer;
        place.key = folder;
    }
    return type ? label_of(analysis, type, place, place.key) : NO_LABEL;
}

/* A wakeup folder takes the label of its device, which is never meant for it. A line helps only if
 * that label comes from a shorter genfscon line. */
static UsualLabel of_labelled_sysfs(Analysis *analysis, const LoggedObject *object,
                                    ObjectPlace place) {
    UsualLabel usual = of_sysfs(analysis, object, place);
    bool is_exact = false;
    if (usual.type != policy_find_type(analysis->policy, "sysfs_wakeup") ||
        (usual.place.key &&
         !equal(or_empty(object_label(analysis, &usual.place, "", &is_exact)), object->type)))
        return NO_LABEL;
    return usual;
}

static UsualLabel of_library(Analysis *analysis, const LoggedObject *object, ObjectPlace place) {
    static const char type[] = "same_process_hal_file";
    Arena *arena = analysis->arena;
    if (place.key)
        return ends_with(place.key, ".so")
                   ? label_of(analysis, type, place, path_as_regex(arena, place.key))
                   : NO_LABEL;
    const char *name = object_plain_key(object->name);
    if (!name || !ends_with(name, ".so"))
        return NO_LABEL;
    place.key = path_join(arena, "/vendor/lib64", name);
    return label_of(analysis, type, place,
                    format(arena, "/vendor/lib(64)?/(.*/)?%s", path_as_regex(arena, name)));
}

/* Another instance of an interface has the type of the first. */
static UsualLabel of_service(Analysis *analysis, ObjectPlace place) {
    const char *slash = place.key ? strchr(place.key, '/') : NULL;
    if (!slash || analysis->device->facts.sdk < ANDROID_11)
        return NO_LABEL;
    EACH (label, analysis->device->labels.of_kind[SERVICE_CONTEXTS])
        if ((*label)->type &&
            strncmp((*label)->name, place.key, (size_t)(slash + 1 - place.key)) == 0)
            return label_of(analysis, (*label)->type, place, place.key);
    return NO_LABEL;
}

UsualLabel usual_label(Analysis *analysis, const LoggedObject *object) {
    ObjectPlace place = object_place(analysis, object);
    if (equal(object->type, "sysfs"))
        return of_sysfs(analysis, object, place);
    if (type_is_in(analysis, object->type, "sysfs_type"))
        return of_labelled_sysfs(analysis, object, place);
    if (equal(object->type, "vendor_file") && equal(object->class_name, "file"))
        return of_library(analysis, object, place);
    if (equal(object->type, "default_android_service"))
        return of_service(analysis, place);
    if (equal(object->type, "device") && equal(object->class_name, "chr_file") &&
        starts_with(or_empty(place.key), "/dev/dri/"))
        return label_of(analysis, "gpu_device", place, path_as_regex(analysis->arena, place.key));
    return NO_LABEL;
}

/* Of android.hardware.A.B@1.0-service, the HAL is called A_B, A or B. */
UsualLabel usual_label_of_program(Analysis *analysis, const char *path) {
    static const char prefix[] = "android.hardware.";
    Arena *arena = analysis->arena;
    const Policy *policy = analysis->policy;
    const char *name = path_base(path);
    if (!starts_with(name, prefix))
        return NO_LABEL;
    name += strlen(prefix);
    Strings words = split(arena, arena_strndup(arena, name, strcspn(name, "@-")), '.');
    if (!words.count)
        return NO_LABEL;
    const char *const hals[] = {join(arena, &words, "_"), words.items[words.count - 1],
                                words.items[0]};
    for (size_t i = 0; i < COUNT_OF(hals); i++) {
        const char *type = format(arena, "hal_%s_default_exec", hals[i]);
        TypeId id = policy_find_type(policy, type);
        if (id != NO_ID && policy_transition(policy, policy_find_type(policy, "init"), id) != NO_ID)
            return label_of(analysis, type, (ObjectPlace){.kind = FILE_CONTEXTS, .key = path},
                            path_as_regex(arena, path));
    }
    return NO_LABEL;
}
