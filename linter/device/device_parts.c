#include "device/device_parts.h"

#include "base/android.h"
#include "device/launch_facts.h"
#include "device/version_facts.h"

const char *const POLICY_CHOICE_NAMES[] = {"precompiled", "cil", NULL};

static const PropertyContexts *parse_property_contexts(Arena *arena, const Device *device) {
    PropertyContexts *contexts = contexts_new(arena, device->facts.vendor_api >= ANDROID_11);
    EACH (part, device->contexts_files[PROPERTY_CONTEXTS]) {
        EACH (original, part->originals)
            contexts_check_encoding(contexts, *original);
        EACH (original, part->running_on)
            contexts_note_running_on(contexts, *original);
        contexts_add_file(contexts, part->file, part->marked_files);
    }
    return contexts;
}

/* With the shells, and with the spellings that a partition inside another gives. */
static const char *paths_of_code(Arena *arena, const Code *code) {
    Text paths = {.arena = arena};
    text_add(&paths, "/system/bin/sh /system/vendor/bin/sh");
    EACH (program, code->programs)
        if (program->path)
            text_printf(&paths, " /system%s /vendor%s", program->path, program->path);
    return text_string(&paths);
}

const Device *device_finish(DeviceParts *parts) {
    Arena *arena = parts->run->arena;
    Device *device = parts->device;
    const DevicePolicy *policy = &device->policy;
    strings_extend(arena, &device->notices, &policy->notices);
    EACH (skip, policy->skips)
        PUSH(arena, device->skips, *skip);
    if (policy->was_compiled)
        EACH (skip, policy->statements->set_aside)
            PUSH(arena, device->skips, *skip);
    if (parts->request->sdk)
        parts->stated.sdk = parts->request->sdk;
    if (parts->request->launch_api)
        parts->stated.launch_api = parts->request->launch_api;
    device->property_access = property_access_find(policy->compiled, policy->resolver);
    device_find_versions(arena, device, &parts->stated);
    device->property_contexts = parse_property_contexts(arena, device);
    const char *only_for =
        parts->request->needs < NEEDS_PROCESS_LABELS ? paths_of_code(arena, &device->code) : NULL;
    device_labels_parse(arena, device->contexts_files, device->facts.sdk, only_for,
                        &device->labels);
    return device_find_launch_facts(parts->run, device, &parts->stated) ? device : NULL;
}
