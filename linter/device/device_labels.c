#include "device/device_labels.h"

#include "base/android.h"
#include "base/encoding.h"
#include "labels/path_order.h"

/* The build sorts the vendor's and the odm's file, and that order decides which pattern wins. */
static void add_paths(Arena *arena, const ContextsFile *part, int sdk, const char *only_for,
                      Labels *all) {
    Labels own = {0};
    labels_read_paths_for(marked_lines(arena, part->file, part->marked_files), only_for, &own);
    bool is_sorted = part->marked_files && is_vendor_side(part->file->partition);
    Labels sorted =
        is_sorted ? labels_sorted(arena, &own, sdk < ANDROID_11 || sdk >= ANDROID_13) : (Labels){0};
    EACH (label, own)
        if (!is_sorted || (*label)->fault.cause)
            PUSH(arena, *all, *label);
    EACH (label, sorted)
        PUSH(arena, *all, *label);
}

static void add_fault(Arena *arena, ContextsKind kind, LineFault fault, const char *name,
                      Location where, DeviceLabels *labels) {
    Partition partition = where.file->partition;
    if (kind == SEAPP_CONTEXTS) {
        SeappLine line = {.text = name, .fault = fault, .partition = partition, .where = where};
        PUSH(arena, labels->seapp.entries, arena_copy(arena, &line, sizeof line));
        return;
    }
    Label label = {
        .name = name, .required_text = "", .fault = fault, .partition = partition, .where = where};
    PUSH(arena, labels->of_kind[kind], arena_copy(arena, &label, sizeof label));
}

static void add_running_on(Arena *arena, ContextsKind kind, const File *file,
                           DeviceLabels *labels) {
    Location where = location_at(file, file_line_count(file));
    Span line = file_line(file, where.line);
    Span name;
    span_next_word(&line, &name);
    LineFault fault = {"newline",
                       "the file has no final newline, so up to Android 13 the build joins "
                       "the next file to this line",
                       "end the file with a newline"};
    add_fault(arena, kind, fault, span_copy(arena, name), where, labels);
}

/* A byte-order mark spoils only the first line, which then gets its own fault. */
static bool check_encoding(Arena *arena, ContextsKind kind, const File *file,
                           DeviceLabels *labels) {
    const char *problem = encoding_fault(file);
    if (!problem || encoding_has_utf8_mark(file))
        return true;
    LineFault fault = {"unreadable", format(arena, "the file %s", problem),
                       "save the file as ASCII with LF line endings"};
    add_fault(arena, kind, fault, CONTEXTS_NAMES[kind], location_at(file, 1), labels);
    return false;
}

static void add_file(Arena *arena, ContextsKind kind, const ContextsFile *part, int sdk,
                     const char *only_for, DeviceLabels *labels) {
    EACH (file, part->originals)
        check_encoding(arena, kind, *file, labels);
    if (!check_encoding(arena, kind, part->file, labels))
        return;
    MarkedLines lines = marked_lines(arena, part->file, part->marked_files);
    EACH (file, part->running_on)
        add_running_on(arena, kind, *file, labels);
    if (kind == FILE_CONTEXTS)
        add_paths(arena, part, sdk, only_for, &labels->of_kind[kind]);
    else if (kind == SEAPP_CONTEXTS)
        seapp_read(lines, sdk, &labels->seapp);
    else
        labels_read_services(lines, &labels->of_kind[kind]);
}

void device_labels_parse(Arena *arena, const ContextsFiles *files_by_kind, int sdk,
                         const char *only_for, DeviceLabels *labels) {
    for (ContextsKind kind = FILE_CONTEXTS; kind < CONTEXTS_KIND_COUNT; kind++)
        for (Partition partition = 0; partition < PARTITION_COUNT; partition++)
            EACH (part, files_by_kind[kind])
                if (part->file->partition == partition)
                    add_file(arena, kind, part, sdk, only_for, labels);
}
