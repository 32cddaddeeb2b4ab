#include "input/loose.h"

#include "base/path.h"
#include "files/file_kind.h"

/* By the start of the file's name; -1 if that does not tell. */
static int partition_by_name(const char *path) {
    static const struct {
        const char *prefix;
        Partition partition;
    } prefixes[] = {
        {"plat_", PARTITION_SYSTEM},     {"system_ext_", PARTITION_SYSTEM_EXT},
        {"product_", PARTITION_PRODUCT}, {"vendor_", PARTITION_VENDOR},
        {"nonplat_", PARTITION_VENDOR},  {"odm_", PARTITION_ODM},
    };
    for (size_t i = 0; i < COUNT_OF(prefixes); i++)
        if (starts_with(path_base(path), prefixes[i].prefix))
            return (int)prefixes[i].partition;
    return -1;
}

static File *read_named(Tree *tree, const char *path) {
    Sniffed sniffed = sniff_file(path);
    if (sniffed.advice)
        run_set_error(tree->run, (Location){0}, "%s is %s", path, sniffed.advice);
    if (sniffed.is_zip)
        run_set_error(tree->run, (Location){0},
                      "%s is a zip; give it as the device, with no option", path);
    return tree->run->error ? NULL : tree->read(tree, path_tidy(tree->run->arena, path));
}

static bool add_policy(Run *run, PolicyFiles *files, File *file) {
    bool is_mapping = is_digit(path_base(file->path)[0]);
    Location whole = location_at(file, 0);
    if (!span_trim(file_span(file)).length) /* builds make empty mappings */
        return (is_mapping && ends_with(file->path, ".cil")) ||
               FAIL_AT(run, whole, "the file is empty");
    if (files->binary || (policy_is_binary(file) && files->cil.count))
        return FAIL_AT(run, whole, "--policy takes one binary policy, or several CIL files");
    if (policy_is_binary(file)) {
        files->binary = file;
        return true;
    }
    if (!looks_like_cil(run->arena, file))
        return FAIL_AT(run, whole,
                       "neither a binary SELinux policy nor CIL (.te sources go after --source)");
    int partition = is_mapping ? PARTITION_SYSTEM : partition_by_name(file->path);
    file->partition = partition < 0 ? PARTITION_VENDOR : (Partition)partition;
    file->is_public = starts_with(path_base(file->path), "plat_pub_versioned");
    PUSH(run->arena, files->cil, file);
    return true;
}

bool loose_read_policy(Tree *tree, const LooseRequest *request, DeviceParts *parts) {
    Run *run = tree->run;
    PolicyFiles files = {.no_cil_reason = "only a binary policy was given"};
    EACH (path, request->policies) {
        File *file = read_named(tree, *path);
        if (!file || !add_policy(run, &files, file))
            return false;
    }
    if (!files.binary && !files.cil.count)
        return FAIL(run, "%s: the file is empty", request->policies.items[0]);
    PolicyChoice from = parts->request->from;
    if (from != FROM_BOOTED && !files.binary != (from == FROM_CIL))
        return FAIL(run, "--from %s: the --policy files are not of that kind",
                    POLICY_CHOICE_NAMES[from - FROM_PRECOMPILED]);
    parts->device->name = path_base(request->policies.items[0]);
    if (parts->request->only_reads)
        return true;
    DevicePolicy *policy = &parts->device->policy;
    return files.binary ? device_policy_from_binary(run, parts->pool, &files, policy)
                        : device_policy_from_cil(run, parts->pool, &files.cil, policy);
}

static bool add_contexts(Tree *tree, const NamedPath *given, Device *device) {
    Run *run = tree->run;
    File *file = read_named(tree, given->path);
    if (!file)
        return false;
    Location whole = location_at(file, 0);
    int partition =
        given->name ? table_index(PARTITION_NAMES, given->name) : partition_by_name(given->path);
    bool is_often_empty = partition == PARTITION_SYSTEM_EXT || partition == PARTITION_PRODUCT ||
                          partition == PARTITION_ODM;
    if (!file->size && !is_often_empty)
        return FAIL_AT(run, whole, "the file is empty");
    if (!contexts_file_check_kind(run, file))
        return false;
    if (partition < 0)
        return FAIL_AT(run, whole,
                       "its name does not tell its partition; write --contexts vendor=%s",
                       given->path);
    file->partition = (Partition)partition;
    PUSH(run->arena, device->contexts_files[PROPERTY_CONTEXTS], {.file = file});
    return true;
}

static File *read_init_file(Tree *tree, const NamedPath *given) {
    File *file = read_named(tree, given->path);
    if (file)
        file->partition =
            given->name ? (Partition)table_index(PARTITION_NAMES, given->name) : PARTITION_VENDOR;
    return file;
}

bool loose_add_contexts(Tree *tree, const LooseRequest *request, Device *device) {
    EACH (given, request->contexts)
        if (!add_contexts(tree, given, device))
            return false;
    return true;
}

bool loose_add_init_files(Tree *tree, const LooseRequest *request, InitFiles *init) {
    Arena *arena = tree->run->arena;
    EACH (given, request->prop_files) {
        const File *file = read_init_file(tree, given);
        if (!file)
            return false;
        init_files_add_props(arena, init, file);
    }
    EACH (given, request->rc_files) {
        const File *file = read_init_file(tree, given);
        if (!file)
            return false;
        init_files_add_script(arena, init, file);
    }
    return true;
}
