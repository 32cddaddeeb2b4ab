/* Files named one by one. */
#include "base/encoding.h"
#include "base/path.h"
#include "input/input.h"
#include "input/sniff.h"
#include "policy/policy.h"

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

static bool looks_like_cil(Arena *arena, const File *file) {
    enum { HEAD_BYTES = 4096 };
    const File *head =
        file_new(arena, file->path, file->data, file->size < HEAD_BYTES ? file->size : HEAD_BYTES);
    Span text = span_trim(file_span(encoding_decode(arena, head)));
    return span_starts_with(text, "(") || span_starts_with(text, ";");
}

static bool add_policy(Run *run, Input *input, File *file) {
    bool is_mapping = is_digit(path_base(file->path)[0]);
    Location whole = location_at(file, 0);
    if (!span_trim(file_span(file)).length) /* builds make empty mappings */
        return (is_mapping && ends_with(file->path, ".cil")) ||
               FAIL_AT(run, whole, "the file is empty");
    if (input->binary || (policy_is_binary(file) && input->cil.count))
        return FAIL_AT(run, whole, "--policy takes one binary policy, or several CIL files");
    if (policy_is_binary(file)) {
        input->binary = file;
        return true;
    }
    if (!looks_like_cil(run->arena, file))
        return FAIL_AT(run, whole,
                       "neither a binary SELinux policy nor CIL (.te sources go after --source)");
    int partition = is_mapping ? PARTITION_SYSTEM : partition_by_name(file->path);
    file->partition = partition < 0 ? PARTITION_VENDOR : (Partition)partition;
    file->is_public = starts_with(path_base(file->path), "plat_pub_versioned");
    PUSH(run->arena, input->cil, file);
    return true;
}

bool loose_read_policy(Tree *tree, const InputRequest *request, Input *input) {
    Run *run = tree->run;
    EACH (path, request->policies) {
        File *file = read_named(tree, *path);
        if (!file || !add_policy(run, input, file))
            return false;
    }
    if (!input->binary && !input->cil.count)
        return FAIL(run, "%s: the file is empty", request->policies.items[0]);
    input->name = path_base(request->policies.items[0]);
    input->prefers_cil = !input->binary;
    input->no_cil_reason = input->binary ? "only a binary policy was given" : NULL;
    if (request->from != FROM_BOOTED && input->prefers_cil != (request->from == FROM_CIL))
        return FAIL(run, "--from %s: the --policy files are not of that kind",
                    POLICY_CHOICE_NAMES[request->from - FROM_PRECOMPILED]);
    return true;
}

bool check_contexts_kind(Run *run, const File *file) {
    bool is_binary = memchr(file->data, 0, file->size) && !encoding_is_utf16(file);
    return (!is_binary && !looks_like_cil(run->arena, file)) ||
           FAIL_AT(run, location_at(file, 0), "not a property_contexts file: it is %s",
                   is_binary ? "binary" : "CIL");
}

static bool add_contexts(Tree *tree, const NamedPath *given, Input *input) {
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
    if (!check_contexts_kind(run, file))
        return false;
    if (partition < 0)
        return FAIL_AT(run, whole,
                       "its name does not tell its partition; write --contexts vendor=%s",
                       given->path);
    file->partition = (Partition)partition;
    PUSH(run->arena, input->contexts, file);
    return true;
}

static File *read_init_file(Tree *tree, const NamedPath *given) {
    File *file = read_named(tree, given->path);
    if (file)
        file->partition =
            given->name ? (Partition)table_index(PARTITION_NAMES, given->name) : PARTITION_VENDOR;
    return file;
}

bool loose_read_properties(Tree *tree, const InputRequest *request, Input *input) {
    Arena *arena = tree->run->arena;
    EACH (given, request->contexts)
        if (!add_contexts(tree, given, input))
            return false;
    EACH (given, request->prop_files) {
        const File *file = read_init_file(tree, given);
        if (!file)
            return false;
        PUSH(arena, input->prop_files, file);
        input->has_vendor_props |= is_vendor_side(file->partition);
        PropLines lines = prop_file_read(arena, file, NULL);
        EACH (line, lines)
            if (!line->is_import)
                PUSH(arena, input->props, *line);
    }
    EACH (given, request->rc_files) {
        const File *file = read_init_file(tree, given);
        if (!file)
            return false;
        if (is_vendor_side(file->partition))
            PUSH(arena, input->scripts, rc_file_read(arena, file));
    }
    return true;
}
