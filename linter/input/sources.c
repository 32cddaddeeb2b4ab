/* Policy sources, put together in the build's order. The build also compiles each partition apart;
 * one compile of them all gives the same access, and the reader of the result checks which names
 * each partition may see. */
#include "base/encoding.h"
#include "base/path.h"
#include "input/android.h"
#include "input/assembly.h"
#include "input/soong.h"

static const char *const FILE_ORDER[] = {"flagging_macros",
                                         "security_classes",
                                         "initial_sids",
                                         "access_vectors",
                                         "global_macros",
                                         "neverallow_macros",
                                         "mls_macros",
                                         "mls_decl",
                                         "mls",
                                         "policy_capabilities",
                                         "te_macros",
                                         "attributes",
                                         "ioctl_defines",
                                         "ioctl_macros",
                                         "nlmsg_defines",
                                         "nlmsg_macros",
                                         "*.te",
                                         "roles_decl",
                                         "roles",
                                         "users",
                                         "initial_sid_contexts",
                                         "fs_use",
                                         "genfs_contexts",
                                         "port_contexts",
                                         NULL};

static bool name_matches(const char *pattern, const char *name) {
    return pattern[0] == '*' ? name[0] != '.' && ends_with(name, pattern + 1)
                             : equal(name, pattern);
}

bool is_policy_file_name(const char *path) {
    static const char *const others[] = {"*.cil",
                                         "*_contexts",
                                         "*.prop",
                                         "prop.default",
                                         "*.rc",
                                         "*.sha256",
                                         "*.variables",
                                         "plat_sepolicy_vers.txt",
                                         "genfs_labels_version.txt",
                                         "precompiled_sepolicy",
                                         NULL};
    const char *const *tables[] = {FILE_ORDER, others};
    for (size_t i = 0; i < COUNT_OF(tables); i++)
        for (const char *const *pattern = tables[i]; *pattern; pattern++)
            if (name_matches(*pattern, path_base(path)))
                return true;
    return false;
}

static void add_matching(Assembly *assembly, const Folder *folder, const char *pattern,
                         Files *files) {
    Arena *arena = assembly->run->arena;
    EACH (name, folder->names) {
        if (!name_matches(pattern, *name) || assembly->run->error)
            continue;
        File *file = assembly->tree->read(assembly->tree, path_join(arena, folder->path, *name));
        if (!file)
            return;
        file->partition = SOURCE_GROUPS[folder->group].partition;
        file->is_public = SOURCE_GROUPS[folder->group].is_public;
        PUSH(arena, *files, file);
    }
}

static void add_from_all(Assembly *assembly, const char *pattern, Files *files) {
    EACH (folder, assembly->folders)
        add_matching(assembly, folder, pattern, files);
}

/* From Android 14, each group's `attributes` files come just before its .te files. */
static bool has_late_attributes(Assembly *assembly, int sdk) {
    if (sdk)
        return sdk >= ANDROID_14;
    Files attributes = {0};
    add_from_all(assembly, "attributes", &attributes);
    EACH (file, attributes)
        if ((*file)->partition == PARTITION_SYSTEM &&
            strstr((*file)->data, "dalvik_config_prop_type"))
            return true;
    return false;
}

static void add_rules_by_group(Assembly *assembly, Files *files) {
    static const char *const patterns[] = {"attributes", "*.te"};
    for (size_t group = 0; group < COUNT_OF(SOURCE_GROUPS); group++)
        for (size_t i = 0; i < COUNT_OF(patterns); i++)
            EACH (folder, assembly->folders)
                if (folder->group == group)
                    add_matching(assembly, folder, patterns[i], files);
}

static bool expand_policy(Assembly *assembly, int sdk) {
    bool attributes_are_late = has_late_attributes(assembly, sdk);
    Files files = {0};
    for (const char *const *pattern = FILE_ORDER; *pattern; pattern++) {
        if (attributes_are_late && equal(*pattern, "*.te"))
            add_rules_by_group(assembly, &files);
        else if (!attributes_are_late || !equal(*pattern, "attributes"))
            add_from_all(assembly, *pattern, &files);
    }
    EACH (file, files)
        if (encoding_fault(*file))
            return FAIL_AT(assembly->run, location_at(*file, 1),
                           "the file %s, which checkpolicy refuses; save it as plain UTF-8 with LF "
                           "line endings",
                           encoding_fault(*file));
    return !assembly->run->error &&
           (assembly->input->conf = m4_expand(&assembly->m4, &files, "(the expanded sources)"));
}

static bool expand_contexts(Assembly *assembly, const char *name, Files *expanded,
                            Files *originals) {
    static const Partition order[] = {PARTITION_SYSTEM, PARTITION_SYSTEM_EXT, PARTITION_VENDOR,
                                      PARTITION_PRODUCT, PARTITION_ODM};
    Arena *arena = assembly->run->arena;
    for (size_t i = 0; i < COUNT_OF(order); i++) {
        Files found = {0};
        EACH (folder, assembly->folders)
            if (SOURCE_GROUPS[folder->group].partition == order[i])
                add_matching(assembly, folder, name, &found);
        if (!found.count)
            continue;
        Files files = {0};
        add_matching(assembly, &assembly->folders.items[0], "*_macros", &files);
        EACH (file, found) {
            PUSH(arena, *originals, *file);
            if (!encoding_fault(*file) || encoding_has_utf8_mark(*file))
                PUSH(arena, files, *file);
        }
        File *file = assembly->run->error ? NULL : m4_expand(&assembly->contexts_m4, &files, name);
        if (!file)
            return false;
        file->partition = order[i];
        PUSH(arena, *expanded, file);
    }
    return !assembly->run->error;
}

/* The first release of Android 15 has no until_board_api: it guards only the vendor's view of the
 * public policy, and builds the platform at a level above all others. */
static const char *board_api_level(Assembly *assembly, const Strings *frozen, const char *stated) {
    Files macros = {0};
    add_matching(assembly, &assembly->folders.items[0], "*_macros", &macros);
    if (macros.count && strstr(macros.items[0]->data, "starting_at_board_api") &&
        !strstr(macros.items[0]->data, "until_board_api") &&
        strings_contain(&assembly->folders.items[0].names, "te_macros"))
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

/* Contexts get the board's variables, but not the policy's target_* ones. */
static void set_up_m4(Assembly *assembly, const InputRequest *request,
                      const SoongVariables *soong) {
    Arena *arena = assembly->run->arena;
    Strings frozen =
        assembly->tree->list(assembly->tree, path_join(arena, assembly->platform, "prebuilts/api"));
    M4 shared = {
        .run = assembly->run,
        .program = request->m4 ? request->m4 : "m4",
        .sources = NEW(arena, Map),
        .ignores_warnings =
            strings_contain(&frozen, "28.0") && !strings_contain(&frozen, "29.0"), /* Android 9 */
    };
    PUSH(arena, shared.defines,
         format(arena, "target_board_api_level=%s",
                board_api_level(assembly, &frozen, soong->board_api_level)));
    strings_extend(arena, &shared.defines, &soong->defines);
    strings_extend(arena, &shared.defines, &request->defines);
    assembly->m4 = assembly->contexts_m4 = shared;
    assembly->contexts_m4.separates_files = true;
    assembly->m4.defines = m4_default_defines(arena);
    strings_extend(arena, &assembly->m4.defines, &shared.defines);
    assembly->input->sources = shared.sources;
    assembly->input->defines = assembly->m4.defines;
}

bool sources_read(Tree *tree, const InputRequest *request, Input *input) {
    Arena *arena = tree->run->arena;
    SoongVariables soong = {0};
    if (request->soong_variables && !soong_read(tree, request->soong_variables, &soong))
        return false;
    Assembly assembly = {.tree = tree, .run = tree->run, .input = input};
    NamedPaths sources = soong.sources;
    EACH (source, request->sources)
        PUSH(arena, sources, *source);
    input->name = "sources";
    EACH (source, sources) {
        if (equal(source->name, "platform"))
            assembly.platform = source->path;
        else if (equal(source->name, "vendor"))
            input->name =
                path_relative(arena, path_real(arena, "."), path_real(arena, source->path));
    }
    assembly_add_folders(&assembly, &sources);
    if (!assembly_check_folders(&assembly, request))
        return false;

    if (*or_empty(soong.device_name))
        input->name = soong.device_name;
    input->sdk = soong.sdk;
    input->launch_api = soong.launch_api;
    input->prefers_cil = true;
    input->checkpolicy = request->checkpolicy ? request->checkpolicy : "checkpolicy";
    set_up_m4(&assembly, request, &soong);

    Files debt = {0};
    add_from_all(&assembly, "technical_debt.cil", &debt);
    input->technical_debt =
        debt.count && debt.items[0]->partition == PARTITION_SYSTEM ? debt.items[0] : NULL;
    Files unused = {0};
    return expand_policy(&assembly, soong.sdk) &&
           expand_contexts(&assembly, "property_contexts", &input->expanded_contexts,
                           &input->contexts_sources) &&
           (!request->needs_process_labels ||
            (expand_contexts(&assembly, "file_contexts", &input->file_contexts, &unused) &&
             expand_contexts(&assembly, "seapp_contexts", &input->seapp_contexts, &unused)));
}
