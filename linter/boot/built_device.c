#include "boot/built_device.h"

#include "base/android.h"
#include "base/encoding.h"
#include "base/path.h"
#include "boot/label_files.h"
#include "boot/missing_files.h"
#include "boot/policy_files.h"
#include "boot/prop_files.h"
#include "boot/scripts.h"
#include "boot/shell_scripts.h"
#include "boot/unread_files.h"

/* The system partition's own word, as it says which init runs. */
static int system_sdk(const Boot *boot) {
    Arena *arena = boot->run->arena;
    const File *file = dump_read(boot->dump, "/system/build.prop");
    int sdk = 0;
    if (!file)
        return sdk;
    PropLines lines = prop_file_read(arena, encoding_decode(arena, file), "ro.build.version.sdk");
    EACH (line, lines)
        parse_count(line->value, &sdk);
    return sdk;
}

static void read_contexts(const Boot *boot, ContextsKind kind) {
    static const struct {
        const char *partition, *prefix;
        int since;
    } order[] = {
        {"system", "plat", 0},      {"system_ext", "system_ext", ANDROID_11},
        {"vendor", "vendor", 0},    {"product", "product", ANDROID_10},
        {"odm", "odm", ANDROID_10},
    };
    Arena *arena = boot->run->arena;
    for (size_t i = 0; i < COUNT_OF(order); i++) {
        if (boot->sdk < order[i].since)
            continue;
        const File *file =
            dump_read(boot->dump, format(arena, "/%s/etc/selinux/%s_%s", order[i].partition,
                                         order[i].prefix, CONTEXTS_NAMES[kind]));
        if (!file && equal(order[i].partition, "vendor") && boot->sdk < ANDROID_13)
            file = dump_read(boot->dump,
                             format(arena, "/vendor/etc/selinux/nonplat_%s", CONTEXTS_NAMES[kind]));
        if (file)
            PUSH(arena, boot->parts->device->contexts_files[kind], {.file = file});
    }
}

static bool check_property_contexts(const Boot *boot) {
    const ContextsFiles *files = &boot->parts->device->contexts_files[PROPERTY_CONTEXTS];
    EACH (part, *files) {
        if (!contexts_file_check_kind(boot->run, part->file))
            return false;
        if (!part->file->size && part->file->partition == PARTITION_VENDOR)
            PUSH(boot->run->arena, boot->parts->device->notices,
                 format(boot->run->arena, "%s is empty", part->file->path));
    }
    if (!files->count || files->items[0].file->partition != PARTITION_SYSTEM)
        return FAIL(boot->run, "%s is missing",
                    dump_expected_path(boot->dump, "/system/etc/selinux/plat_property_contexts"));
    return files->items[0].file->size ||
           FAIL_AT(boot->run, location_at(files->items[0].file, 0), "the file is empty");
}

bool built_device_read(Tree *tree, const DumpRequest *request, DeviceParts *parts) {
    Run *run = tree->run;
    Device *device = parts->device;
    DeviceNeeds needs = parts->request->needs;
    Boot boot = {run, dump_open(tree, request, device), parts, ANDROID_NEWEST,
                 NEW(run->arena, Map)};
    if (!boot.dump)
        return false;
    device->name = path_base(
        path_real(run->arena, request->path ? request->path : request->partitions.items[0].path));
    parts->stated.sdk = system_sdk(&boot);
    if (parts->stated.sdk || parts->request->sdk)
        boot.sdk = parts->stated.sdk ? parts->stated.sdk : parts->request->sdk;
    if (needs >= NEEDS_PROCESS_LABELS && !boot_read_labels(&boot))
        return false;
    BootPolicy *policy = NEW(run->arena, BootPolicy);
    device->boot = &policy->state;
    if (!boot_find_policy(&boot, policy) || !boot_read_props(&boot))
        return false;
    read_contexts(&boot, PROPERTY_CONTEXTS);
    if (needs >= NEEDS_PROPERTIES && !(check_property_contexts(&boot) && boot_read_scripts(&boot)))
        return false;
    if (needs >= NEEDS_PROPERTIES)
        boot_read_shell_scripts(&boot);
    boot_note_missing_files(&boot);
    boot_note_unread_files(&boot);
    return !run->error && (parts->request->only_reads || boot_load_policy(&boot, policy));
}
