/* A firmware dump, a build's product folder or a target-files zip. */
#include "base/encoding.h"
#include "base/path.h"
#include "input/android.h"
#include "input/boot.h"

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

static void read_contexts(const Boot *boot, const char *kind, Files *files) {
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
        const File *file = dump_read(boot->dump, format(arena, "/%s/etc/selinux/%s_%s",
                                                        order[i].partition, order[i].prefix, kind));
        if (!file && equal(order[i].partition, "vendor") && boot->sdk < ANDROID_13)
            file = dump_read(boot->dump, format(arena, "/vendor/etc/selinux/nonplat_%s", kind));
        if (file)
            PUSH(arena, *files, file);
    }
}

static bool check_property_contexts(const Boot *boot) {
    const Files *files = &boot->input->contexts;
    EACH (file, *files) {
        if (!check_contexts_kind(boot->run, *file))
            return false;
        if (!(*file)->size && (*file)->partition == PARTITION_VENDOR)
            PUSH(boot->run->arena, boot->input->notices,
                 format(boot->run->arena, "%s is empty", (*file)->path));
    }
    if (!files->count || files->items[0]->partition != PARTITION_SYSTEM)
        return FAIL(boot->run, "%s is missing",
                    dump_expected_path(boot->dump, "/system/etc/selinux/plat_property_contexts"));
    return files->items[0]->size ||
           FAIL_AT(boot->run, location_at(files->items[0], 0), "the file is empty");
}

bool folder_read(Tree *tree, const InputRequest *request, Input *input) {
    Run *run = tree->run;
    Boot boot = {run, dump_open(tree, request, &input->notices), input, ANDROID_NEWEST};
    if (!boot.dump)
        return false;
    input->name = path_base(path_real(
        run->arena, request->device ? request->device : request->partitions.items[0].path));
    input->is_whole_device = true;
    input->sdk = system_sdk(&boot);
    if (input->sdk || request->sdk)
        boot.sdk = input->sdk ? input->sdk : request->sdk;
    if (request->needs_process_labels) {
        read_contexts(&boot, "file_contexts", &input->file_contexts);
        read_contexts(&boot, "seapp_contexts", &input->seapp_contexts);
    }
    if (!boot_read_policy(&boot, request->from) || !boot_read_props(&boot))
        return false;
    read_contexts(&boot, "property_contexts", &input->contexts);
    return !request->needs_properties ||
           (check_property_contexts(&boot) && boot_read_scripts(&boot));
}
