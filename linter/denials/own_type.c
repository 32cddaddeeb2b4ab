#include "denials/own_type.h"

#include "advice/assertion_advice.h"
#include "base/android.h"
#include "base/path.h"
#include "labels/path_regex.h"
#include "properties/values.h"

/* A type before it has its name. */
typedef struct {
    const char *before, *stem, *after;
    const char *macro; /* that declares it; else it is a `type` statement */
    const char *file;
    const char *spelling, *ending; /* of its label's line */
    Strings attributes;
    bool is_for_vendor;
    bool is_shared; /* with the object's neighbours */
} Sketch;

const char *type_name_stem(Arena *arena, const char *text) {
    enum { LONGEST = 40 };
    Text stem = {.arena = arena};
    for (; *text && stem.length < LONGEST; text++) {
        if (is_letter(*text) || is_digit(*text))
            text_printf(&stem, "%c", is_letter(*text) ? *text | ' ' : *text);
        else if (stem.length && stem.data[stem.length - 1] != '_')
            text_add(&stem, "_");
    }
    if (stem.length && stem.data[stem.length - 1] == '_')
        stem.data[--stem.length] = '\0';
    return stem.length ? stem.data : "own";
}

static void add_known(Analysis *analysis, Sketch *sketch, const char *attribute) {
    if (resolver_knows(analysis->resolver, attribute) &&
        !strings_contain(&sketch->attributes, attribute))
        PUSH(analysis->arena, sketch->attributes, attribute);
}

/* The first word that is no namespace: "camera" of persist.vendor.camera.eis. */
static const char *property_stem(Arena *arena, const char *name) {
    static const char *const namespaces[] = {"ro",   "persist", "vendor", "odm",      "sys",
                                             "init", "svc",     "boot",   "hardware", NULL};
    const char *service = strchr(name, '$');
    if (service || starts_with(name, "ctl."))
        return format(arena, "ctl_%s", property_stem(arena, service ? service + 1 : name + 4));
    Strings words = split(arena, name, '.');
    EACH (word, words)
        if (table_index(namespaces, *word) < 0)
            return type_name_stem(arena, *word);
    return "own";
}

static bool sketch_property(Analysis *analysis, const char *name, ObjectUsers users,
                            Sketch *sketch) {
    Arena *arena = analysis->arena;
    const Facts *facts = &analysis->device->facts;
    /* The vendor's namespace has no ctl.restart$, and init takes the older form for all three. */
    if (starts_with(name, "ctl.restart$vendor.") || starts_with(name, "ctl.restart$odm."))
        name = format(arena, "ctl.%s", strchr(name, '$') + 1);
    bool is_vendors = property_name_is_vendors(name);
    if (is_vendors ? users.has_private : users.has_vendor)
        return false;
    const char *owner = is_vendors ? "vendor" : "system";
    const char *scope = is_vendors && users.has_core ? "restricted" : "internal";
    *sketch = (Sketch){.before = "",
                       .stem = property_stem(arena, name),
                       .after = "_prop",
                       .file = "property.te",
                       .spelling = name,
                       .ending = facts->sdk >= ANDROID_9 ? " exact string" : "",
                       .is_for_vendor = is_vendors,
                       .is_shared = !starts_with(name, "ctl.")};
    add_known(analysis, sketch, "property_type");
    if ((is_vendors ? facts->vendor_api : facts->sdk) >= ANDROID_11) {
        sketch->macro = format(arena, "%s_%s_prop", owner, scope);
        add_known(analysis, sketch, format(arena, "%s_property_type", owner));
        add_known(analysis, sketch, format(arena, "%s_%s_property_type", owner, scope));
    } else if (!is_vendors) {
        add_known(analysis, sketch, "extended_core_property_type");
    }
    return true;
}

/* "fan" of vendor.acme.fan::IFan, and of vendor.acme.fan.IFan/default. */
static const char *service_stem(Arena *arena, const char *name) {
    char *interface = arena_strndup(arena, name, strcspn(name, "/"));
    const char *last = interface;
    for (const char *at = interface; *at; at++)
        if (strchr(".:", *at) && at[1] == 'I' && at[2] >= 'A' && at[2] <= 'Z')
            last = at + 2;
    return type_name_stem(arena, starts_with(last, "vendor.") ? last + strlen("vendor.") : last);
}

static bool sketch_service(Analysis *analysis, const ObjectPlace *place, const char *name,
                           ObjectUsers users, Sketch *sketch) {
    const char *kind = place->kind == HWSERVICE_CONTEXTS    ? "hwservice"
                       : place->kind == VNDSERVICE_CONTEXTS ? "vndservice"
                                                            : "service";
    bool is_hal = place->kind != SERVICE_CONTEXTS || starts_with(name, "vendor.") ||
                  strstr(name, ".hardware.");
    *sketch = (Sketch){.before = "",
                       .stem = service_stem(analysis->arena, name),
                       .after = format(analysis->arena, "_%s", kind),
                       .file = format(analysis->arena, "%s.te", kind),
                       .spelling = name,
                       .ending = "",
                       .is_for_vendor = users.has_vendor ||
                                        (is_hal && !users.has_core_provider && !users.has_private)};
    add_known(analysis, sketch, format(analysis->arena, "%s_manager_type", kind));
    if (place->kind != SERVICE_CONTEXTS || !sketch->is_for_vendor)
        return sketch->is_for_vendor || place->kind != VNDSERVICE_CONTEXTS;
    add_known(analysis, sketch, "vendor_service");
    add_known(analysis, sketch, "hal_service_type");
    return analysis->device->facts.sdk >= ANDROID_11; /* before, the vendor's file is not read */
}

const char *path_as_regex(Arena *arena, const char *path) {
    Text regex = {.arena = arena};
    for (; *path; path++)
        text_printf(&regex, strchr(REGEX_METACHARACTERS, *path) ? "\\%c" : "%c", *path);
    return text_string(&regex);
}

static void sketch_file(Analysis *analysis, const LoggedObject *object, const ObjectPlace *place,
                        ObjectUsers users, Sketch *sketch) {
    Arena *arena = analysis->arena;
    const char *path = place->key ? place->key : object->name ? object->name : "own";
    const char *folder = path_base(path_folder(arena, path));
    bool is_device = type_is_in(analysis, object->type, "dev_type");
    bool is_socket = equal(object->class_name, "sock_file");
    *sketch =
        (Sketch){.before = place->file_system ? format(arena, "%s_", place->file_system) : "",
                 .stem = type_name_stem(
                     arena, place->file_system && strlen(folder) > 1 ? folder : path_base(path)),
                 .after = place->file_system                      ? ""
                          : is_socket                             ? "_socket"
                          : equal(object->class_name, "blk_file") ? "_block_device"
                          : is_device                             ? "_device"
                                                                  : "_file",
                 .file = is_device && !is_socket ? "device.te" : "file.te",
                 .spelling = place->file_system ? path : path_as_regex(arena, path),
                 .ending = "",
                 .is_for_vendor = !users.has_private,
                 .is_shared = place->file_system != NULL};
    if (is_socket && is_device)
        add_known(analysis, sketch, "file_type");
    else
        sketch->attributes = kind_attributes(analysis, object->type);
}

static const char *declaration_of(Arena *arena, const Sketch *sketch, const char *name) {
    if (sketch->macro)
        return format(arena, "%s(%s)", sketch->macro, name);
    return format(arena, "type %s%s%s;", name, sketch->attributes.count ? ", " : "",
                  join(arena, &sketch->attributes, ", "));
}

static const char *free_name(OwnTypes *types, const Sketch *sketch) {
    Analysis *analysis = types->analysis;
    Arena *arena = analysis->arena;
    const char *side = sketch->is_for_vendor ? "vendor_" : is_digit(*sketch->stem) ? "own_" : "";
    const char *stem =
        starts_with(sketch->stem, "vendor_") ? sketch->stem + strlen("vendor_") : sketch->stem;
    for (int number = 1;; number++) {
        const char *name = format(arena, "%s%s%s%s%s", side, sketch->before, stem,
                                  number > 1 ? format(arena, "_%d", number) : "", sketch->after);
        const char *declaration = declaration_of(arena, sketch, name);
        const char *earlier = map_get(&types->by_name, name);
        if (earlier ? !sketch->is_shared || !equal(earlier, declaration)
                    : resolver_knows(analysis->resolver, name))
            continue;
        map_put(arena, &types->by_name, name, declaration);
        return name;
    }
}

static OwnType *own_type_new(OwnTypes *types, const LoggedObject *object, const ObjectPlace *place,
                             const Sketch *sketch) {
    Arena *arena = types->analysis->arena;
    const char *name = free_name(types, sketch);
    OwnType *own = NEW(arena, OwnType);
    *own = (OwnType){
        {name, sketch->attributes, policy_find_type(types->analysis->policy, object->type)},
        {sketch->file, declaration_of(arena, sketch, name), sketch->is_for_vendor},
        {object_contexts_file(place), NULL, sketch->is_for_vendor},
        *place};
    if (place->kind == PROPERTY_CONTEXTS)
        own->place.key = sketch->spelling;
    if (place->key)
        own->label.text = format(
            arena, "%s%s", object_label_line(arena, place, sketch->spelling, name), sketch->ending);
    return own;
}

const OwnType *own_type_for(OwnTypes *types, const LoggedObject *object, ObjectUsers users) {
    Analysis *analysis = types->analysis;
    ObjectPlace place = object_place(analysis, object);
    Sketch sketch = {0};
    if (place.kind == FILE_CONTEXTS)
        sketch_file(analysis, object, &place, users, &sketch);
    else if (!place.key || !(place.kind == PROPERTY_CONTEXTS
                                 ? sketch_property(analysis, place.key, users, &sketch)
                                 : sketch_service(analysis, &place, place.key, users, &sketch)))
        return NULL;
    bool is_taken = false;
    if (place.key)
        object_label(analysis, &place, sketch.spelling, &is_taken);
    if (is_taken || (users.has_vendor && users.has_private))
        return NULL;
    const char *key = format(analysis->arena, "%d %d %s %s", place.kind, place.key != NULL,
                             or_empty(place.file_system), sketch.spelling);
    if (!map_get(&types->by_object, key))
        map_put(analysis->arena, &types->by_object, key,
                own_type_new(types, object, &place, &sketch));
    return map_get(&types->by_object, key);
}
