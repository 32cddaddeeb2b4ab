/* The build compiles each partition apart. One compile of them all gives the same access, and the
 * reader of the result checks which names each partition may see. */
#include "checkout/checkout.h"

#include "base/android.h"
#include "base/encoding.h"
#include "base/path.h"
#include "checkout/checkpolicy.h"
#include "checkout/m4.h"
#include "checkout/source_folders.h"
#include "files/file_names.h"

/* From Android 14, each group's `attributes` files come just before its .te files. */
static bool has_late_attributes(SourceFolders *all, int sdk) {
    if (sdk)
        return sdk >= ANDROID_14;
    Files attributes = {0};
    source_folders_read(all, "attributes", &attributes);
    EACH (file, attributes)
        if ((*file)->partition == PARTITION_SYSTEM &&
            strstr((*file)->data, "dalvik_config_prop_type"))
            return true;
    return false;
}

static void add_rules_by_group(SourceFolders *all, Files *files) {
    static const char *const patterns[] = {"attributes", "*.te"};
    for (size_t group = 0; group < COUNT_OF(SOURCE_GROUPS); group++)
        for (size_t i = 0; i < COUNT_OF(patterns); i++)
            EACH (folder, all->folders)
                if (folder->group == group)
                    source_folder_read(all, folder, patterns[i], files);
}

static const File *expand_policy(SourceFolders *all, const M4 *m4, int sdk) {
    bool attributes_are_late = has_late_attributes(all, sdk);
    Files files = {0};
    for (const char *const *pattern = POLICY_FILE_ORDER; *pattern; pattern++) {
        if (attributes_are_late && equal(*pattern, "*.te"))
            add_rules_by_group(all, &files);
        else if (!attributes_are_late || !equal(*pattern, "attributes"))
            source_folders_read(all, *pattern, &files);
    }
    EACH (file, files)
        if (encoding_fault(*file))
            run_set_error(all->run, location_at(*file, 1),
                          "the file %s, which checkpolicy refuses; save it as plain UTF-8 with LF "
                          "line endings",
                          encoding_fault(*file));
    return all->run->error ? NULL : m4_expand(m4, &files, "(the expanded sources)");
}

static bool expand_contexts(SourceFolders *all, const M4 *m4, const char *name,
                            ContextsFiles *expanded) {
    static const Partition order[] = {PARTITION_SYSTEM, PARTITION_SYSTEM_EXT, PARTITION_VENDOR,
                                      PARTITION_PRODUCT, PARTITION_ODM};
    Arena *arena = all->run->arena;
    for (size_t i = 0; i < COUNT_OF(order); i++) {
        Files found = {0};
        EACH (folder, all->folders)
            if (SOURCE_GROUPS[folder->group].partition == order[i])
                source_folder_read(all, folder, name, &found);
        if (!found.count)
            continue;
        Files files = {0};
        source_folder_read(all, &all->folders.items[0], "*_macros", &files);
        EACH (file, found) {
            if (!encoding_fault(*file) || encoding_has_utf8_mark(*file))
                PUSH(arena, files, *file);
        }
        File *file = all->run->error ? NULL : m4_expand(m4, &files, name);
        if (!file)
            return false;
        file->partition = order[i];
        PUSH(arena, *expanded, {file, found, m4->sources});
    }
    return !all->run->error;
}

/* The first release of Android 15 has no until_board_api: it guards only the vendor's view of the
 * public policy, and builds the platform at a level above all others. */
static const char *board_api_level(SourceFolders *all, const Strings *frozen, const char *stated) {
    Files macros = {0};
    source_folder_read(all, &all->folders.items[0], "*_macros", &macros);
    if (macros.count && strstr(macros.items[0]->data, "starting_at_board_api") &&
        !strstr(macros.items[0]->data, "until_board_api") &&
        strings_contain(&all->folders.items[0].names, "te_macros"))
        return "1000000";
    if (*or_empty(stated))
        return stated;
    const char *level = "202404";
    EACH (name, *frozen)
        if (strlen(*name) == strlen(level) &&
            policy_version_level(*name) > policy_version_level(level))
            level = *name;
    return level;
}

static void add_board_defines(Arena *arena, const Board *board, Strings *defines) {
    Span word;
    for (Span rest = span_of(board_value(board, "BOARD_SEPOLICY_M4DEFS"));
         span_next_word(&rest, &word);)
        PUSH(arena, *defines, span_copy(arena, word));
    if (board_find(board, "TARGET_ARCH"))
        PUSH(arena, *defines, format(arena, "target_arch=%s", board_value(board, "TARGET_ARCH")));
    EACH (variable, board->variables)
        if (starts_with(variable->name, "RELEASE_") && equal(variable->value, "true"))
            PUSH(arena, *defines, format(arena, "target_flag_%s=true", variable->name));
}

/* Contexts get the board's variables, but not the policy's target_* ones. */
static void set_up_m4(SourceFolders *all, const CheckoutRequest *request, const Board *board,
                      M4 *for_policy, M4 *for_contexts) {
    Arena *arena = all->run->arena;
    Strings frozen = all->tree->list(all->tree, path_join(arena, all->platform, "prebuilts/api"));
    M4 shared = {
        .run = all->run,
        .program = request->m4 ? request->m4 : "m4",
        .sources = NEW(arena, Map),
        .ignores_warnings =
            strings_contain(&frozen, "28.0") && !strings_contain(&frozen, "29.0"), /* Android 9 */
    };
    PUSH(arena, shared.defines,
         format(arena, "target_board_api_level=%s",
                board_api_level(all, &frozen, board_value(board, "BOARD_API_LEVEL"))));
    add_board_defines(arena, board, &shared.defines);
    strings_extend(arena, &shared.defines, &request->defines);
    *for_policy = *for_contexts = shared;
    for_contexts->separates_files = true;
    for_policy->defines = m4_default_defines(arena);
    strings_extend(arena, &for_policy->defines, &shared.defines);
}

static Switch switch_of(const M4 *m4, const char *prefix, const char *off) {
    Switch state = SWITCH_UNKNOWN;
    EACH (define, m4->defines)
        if (starts_with(*define, prefix))
            state = equal(*define + strlen(prefix), off) ? SWITCH_OFF : SWITCH_ON;
    return state;
}

static bool find_folders(SourceFolders *all, const CheckoutRequest *request, const Board *board,
                         Device *device) {
    Arena *arena = all->run->arena;
    NamedPaths sources = board->folders;
    sources.capacity = 0;
    EACH (source, request->sources)
        PUSH(arena, sources, *source);
    device->name = "sources";
    EACH (source, sources) {
        if (equal(source->name, "platform"))
            all->platform = source->path;
        else if (equal(source->name, "vendor"))
            device->name =
                path_relative(arena, path_real(arena, "."), path_real(arena, source->path));
    }
    if (*or_empty(board->device_name))
        device->name = board->device_name;
    source_folders_add(all, &sources);
    return source_folders_check(all, &request->sources, &device->notices);
}

bool checkout_read(Tree *tree, const CheckoutRequest *request, const Board *board,
                   DeviceParts *parts) {
    Device *device = parts->device;
    StatedFacts *stated = &parts->stated;
    SourceFolders all = {.tree = tree, .run = tree->run};
    device->init = board->init;
    strings_extend(tree->run->arena, &device->notices, &board->notices);
    if (!find_folders(&all, request, board, device))
        return false;
    M4 m4;
    M4 contexts_m4;
    set_up_m4(&all, request, board, &m4, &contexts_m4);
    parse_count(board_value(board, "PLATFORM_SDK_VERSION"), &stated->sdk);
    parse_count(board_value(board, "PRODUCT_SHIPPING_API_LEVEL"), &stated->launch_api);
    stated->compatible_property = switch_of(&m4, "target_compatible_property=", "false");
    stated->full_treble = switch_of(&m4, "target_full_treble=", "false");
    stated->debuggable = switch_of(&m4, "target_build_variant=", "user");

    Files debt = {0};
    source_folders_read(&all, "technical_debt.cil", &debt);
    ExpandedSources expanded = {
        .conf = expand_policy(&all, &m4, stated->sdk),
        .marked_files = m4.sources,
        .technical_debt =
            debt.count && debt.items[0]->partition == PARTITION_SYSTEM ? debt.items[0] : NULL,
        .checkpolicy = request->checkpolicy ? request->checkpolicy : "checkpolicy",
    };
    int kinds = parts->request->needs >= NEEDS_PROCESS_LABELS ? CONTEXTS_KIND_COUNT : 1;
    for (int kind = 0; kind < kinds && !tree->run->error; kind++)
        expand_contexts(&all, &contexts_m4, CONTEXTS_NAMES[kind], &device->contexts_files[kind]);
    return !tree->run->error && sources_compile(tree->run, parts->pool, &expanded, &device->policy);
}
