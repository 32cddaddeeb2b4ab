#include "checkout/contexts_text.h"

#include "base/android.h"
#include "base/encoding.h"
#include "base/path.h"
#include "checkout/m4_cache.h"
#include "checkout/m4_variables.h"

/* Up to Android 10 the switch decides, and then the platform's public file is always taken. */
static bool takes_public_properties(const Sources *sources) {
    int sdk = sources->release.sdk;
    return sdk < ANDROID_11
               ? !equal(m4_variable_value(&sources->build->variables, "target_compatible_property"),
                        "false")
               : sdk < ANDROID_13;
}

static bool is_built(const Sources *sources, const Folder *folder, ContextsKind kind) {
    Partition partition = folder->group->partition;
    int sdk = sources->release.sdk;
    if (folder->group->is_public)
        return kind == PROPERTY_CONTEXTS && is_platform_folder(folder, "public") &&
               takes_public_properties(sources);
    if (kind == VNDSERVICE_CONTEXTS)
        return partition == PARTITION_VENDOR;
    if (kind == SERVICE_CONTEXTS && partition == PARTITION_ODM)
        return sdk >= ANDROID_14;
    if (kind == SERVICE_CONTEXTS && partition == PARTITION_VENDOR)
        return sdk >= ANDROID_11 ||
               equal(m4_variable_value(&sources->build->variables, "target_full_treble"), "false");
    return true;
}

void note_unbuilt_contexts(const Sources *sources, Device *device) {
    Arena *arena = sources->all.tree->run->arena;
    Strings unbuilt = {0};
    EACH (folder, sources->all.folders)
        for (int kind = 0; kind < CONTEXTS_KIND_COUNT && !*folder->group->subfolder; kind++)
            if (strings_contain(&folder->names, CONTEXTS_NAMES[kind]) &&
                !is_built(sources, folder, (ContextsKind)kind))
                PUSH(arena, unbuilt, path_join(arena, folder->path, CONTEXTS_NAMES[kind]));
    strings_extend(arena, &device->passed_over, &unbuilt);
    if (unbuilt.count)
        PUSH(arena, device->notices,
             format(arena,
                    "the build takes no such file from a folder in that role, so the labels in %s "
                    "do not count",
                    join(arena, &unbuilt, ", ")));
}

static Files read_originals(const Sources *sources, Partition partition, ContextsKind kind) {
    const SourceFolders *all = &sources->all;
    Files files = {0};
    for (int is_public = 0; is_public <= 1; is_public++)
        EACH (folder, all->folders)
            if (release_partition(&sources->release, folder->group->partition) == partition &&
                folder->group->is_public == is_public && is_built(sources, folder, kind))
                source_folder_read(all->tree, folder, CONTEXTS_NAMES[kind], &files);
    if (partition == PARTITION_SYSTEM && kind == FILE_CONTEXTS && sources->build->has_asan)
        platform_folder_read(all, "private", "file_contexts_asan", &files);
    if (partition == PARTITION_SYSTEM && kind == FILE_CONTEXTS &&
        !equal(sources->build->variant, "user"))
        platform_folder_read(all, "private", "file_contexts_overlayfs", &files);
    if (partition == PARTITION_VENDOR && kind != FILE_CONTEXTS && files.count) {
        static const SourceGroup mask = {"platform", "reqd_mask", PARTITION_VENDOR, false};
        const char *path = path_tidy(
            all->tree->run->arena, path_join(all->tree->run->arena, all->platform, mask.subfolder));
        source_folder_read(all->tree, &(Folder){path, &mask, all->tree->list(all->tree, path)},
                           CONTEXTS_NAMES[kind], &files);
    }
    return files;
}

static bool goes_through_m4(const Release *release, ContextsKind kind) {
    return kind != SEAPP_CONTEXTS || release->has_flags;
}

/* Android 9 and 10 did so for file_contexts alone; the move to Soong lost that until 14. */
static bool puts_newline_between(const Release *release, ContextsKind kind) {
    return release->sdk >= ANDROID_14 || (kind == FILE_CONTEXTS && release->sdk < ANDROID_11);
}

/* Whether the file's last line runs into text at the start of a later one. */
static bool runs_on(const Files *files, const File *const *file, ContextsKind kind) {
    if (!(*file)->size || (*file)->data[(*file)->size - 1] == '\n')
        return false;
    /* The build strips comments from the others, once it has joined them. */
    bool drops_comments = kind != PROPERTY_CONTEXTS;
    while (++file < files->items + files->count) {
        Span first = span_trim(file_line(*file, 1));
        if ((*file)->size)
            return first.length && !(drops_comments && first.start[0] == '#');
    }
    return false;
}

/* Lines that would run together are kept apart and noted, so that the fault gets one finding. */
static bool expand(const Sources *sources, ContextsKind kind, ContextsFile *made,
                   Partition partition) {
    Arena *arena = sources->all.tree->run->arena;
    Files given = {0};
    platform_folder_read(&sources->all, "flagging", "*_macros", &given);
    EACH (file, made->originals) {
        if (encoding_fault(*file) && !encoding_has_utf8_mark(*file))
            continue;
        if (!puts_newline_between(&sources->release, kind) && runs_on(&made->originals, file, kind))
            PUSH(arena, made->running_on, *file);
        PUSH(arena, given, *file);
    }
    Strings defines = m4_contexts_defines(arena, &sources->build->variables);
    Spans pieces = {0};
    if (!m4_expand_cached(sources->m4, sources->cache, &defines, &given, &pieces))
        return false;
    Text text = {.arena = arena};
    EACH (piece, pieces) {
        text_append(&text, piece->start, piece->length);
        text_add(&text, "\n");
    }
    File *file = file_new(arena, CONTEXTS_NAMES[kind], text_string(&text), text.length);
    file->partition = partition;
    made->file = file;
    made->marked_files = &sources->m4->marked_files;
    return true;
}

bool contexts_text_expand(const Sources *sources, ContextsKind kind, ContextsFiles *made) {
    static const Partition order[] = {PARTITION_SYSTEM, PARTITION_SYSTEM_EXT, PARTITION_VENDOR,
                                      PARTITION_PRODUCT, PARTITION_ODM};
    Run *run = sources->all.tree->run;
    for (size_t i = 0; i < COUNT_OF(order) && !run->error; i++) {
        ContextsFile part = {.originals = read_originals(sources, order[i], kind)};
        if (!goes_through_m4(&sources->release, kind)) {
            EACH (file, part.originals)
                PUSH(run->arena, *made, {.file = *file});
        } else if (part.originals.count && expand(sources, kind, &part, order[i])) {
            PUSH(run->arena, *made, part);
        }
    }
    return !run->error;
}

bool untested_contexts_expand(const Sources *sources) {
    Arena *arena = sources->run->arena;
    Files given = {0};
    platform_folder_read(&sources->all, "flagging", "*_macros", &given);
    size_t macros = given.count;
    bool has_tee =
        setting_is_true(&sources->settings, "RELEASE_AVF_ENABLE_VM_TO_TEE_SERVICES_ALLOWLIST");
    EACH (folder, sources->all.folders) {
        if (folder->group->is_public || folder->group->partition == PARTITION_ODM)
            continue;
        if (sources->release.sdk >= ANDROID_12)
            source_folder_read(sources->all.tree, folder, "keystore2_key_contexts", &given);
        if (has_tee)
            source_folder_read(sources->all.tree, folder, "tee_service_contexts", &given);
    }
    Strings defines = m4_contexts_defines(arena, &sources->build->variables);
    return given.count == macros ||
           m4_expand_cached(sources->m4, sources->cache, &defines, &given, &(Spans){0});
}
