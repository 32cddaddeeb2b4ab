#include "checkout/checkout.h"

#include "base/android.h"
#include "base/path.h"
#include "checkout/built_policies.h"
#include "checkout/contexts_text.h"
#include "checkout/defines.h"
#include "checkout/guards.h"
#include "checkout/ignored_files.h"
#include "checkout/m4_variables.h"
#include "checkout/mistyped_folders.h"
#include "checkout/needed_flags.h"
#include "checkout/policy_files.h"
#include "checkout/policy_text.h"
#include "checkout/refused_switches.h"
#include "checkout/split_build.h"
#include "checkout/versioned_genfs.h"

static const char *name_of_device(const Sources *sources) {
    Arena *arena = sources->run->arena;
    const char *name = "sources";
    EACH (folder, sources->all.folders)
        if (equal(folder->group->role, "vendor"))
            name = path_relative(arena, path_real(arena, "."), path_real(arena, folder->path));
    return *or_empty(sources->settings.board->device_name) ? sources->settings.board->device_name
                                                           : name;
}

static bool find_sources(Tree *tree, const CheckoutRequest *request, Sources *sources) {
    Arena *arena = tree->run->arena;
    DeviceParts *parts = sources->parts;
    NamedPaths folders = sources->settings.board->folders;
    COPY_ON_PUSH(folders);
    EACH (folder, request->sources)
        PUSH(arena, folders, *folder);
    sources->all = source_folders_list(tree, &folders);
    if (!check_source_folders(&sources->all, &request->sources, &parts->device->notices))
        return false;
    const char *platform = sources->all.platform;
    sources->top = sources->settings.board->top;
    if (!sources->top && ends_with(path_real(arena, platform), "/system/sepolicy"))
        sources->top = path_tidy(arena, path_join(arena, platform, "../.."));
    int sdk = parts->request->sdk;
    if (!sdk)
        parse_count(board_value(sources->settings.board, "PLATFORM_SDK_VERSION"), &sdk);
    sources->release = release_find(tree, platform, sdk);
    sources->files = policy_files_read(&sources->all, &sources->release);
    return !tree->run->error;
}

/* The build goes by the makefiles alone. With none, a .prop file is the best sign of what they say.
 */
static int find_launch_level(const Sources *sources, const BuildSettings *settings) {
    int level = sources->parts->request->launch_api;
    if (!level)
        parse_count(or_empty(setting_find(settings, "PRODUCT_SHIPPING_API_LEVEL").value), &level);
    sources->parts->stated.launch_api = level;
    if (!level && !board_find(sources->settings.board, "TARGET_DEVICE"))
        EACH (line, sources->parts->device->init.props)
            if (equal(line->name, "ro.product.first_api_level"))
                parse_count(line->value, &level);
    return level;
}

static Switch switch_of(const SourceBuild *build, const char *name) {
    const char *value = m4_variable_value(&build->variables, name);
    return *value && !equal(value, "false") ? SWITCH_ON : SWITCH_OFF;
}

/* Up to Android 11 a product can turn off the property that mirrors the compatible-property switch.
 */
static void add_actionable_property(const BuildSettings *settings, InitFiles *init) {
    BuildVariable off = setting_find(settings, "PRODUCT_ACTIONABLE_COMPATIBLE_PROPERTY_DISABLE");
    if (!equal(or_empty(off.value), "true")) {
        off = setting_find(settings, "PRODUCT_COMPATIBLE_PROPERTY_OVERRIDE");
        if (!off.value || equal(off.value, "true"))
            return;
    }
    if (off.where.file && settings->release->sdk < ANDROID_12)
        PUSH(settings->arena, init->props,
             {"ro.actionable_compatible_property.enabled", "false", false, off.where});
}

/* Contexts files test release flags too, and may be the only users of a variable. */
static Files all_m4_input(const Sources *sources) {
    Files files = sources->files;
    COPY_ON_PUSH(files);
    for (int kind = 0; kind < CONTEXTS_KIND_COUNT; kind++)
        EACH (folder, sources->all.folders)
            source_folder_read(sources->all.tree, folder, CONTEXTS_NAMES[kind], &files);
    return files;
}

static void work_out_settings(Sources *sources, const Files *m4_input) {
    SourceBuild *build = sources->build;
    BuildSettings *settings = &sources->settings;
    settings->launch_api = find_launch_level(sources, settings);
    build->variables = m4_variables_derive(settings, m4_input);
    build->variant = m4_variable_value(&build->variables, "target_build_variant");
    build->folders = source_folders_by_role(&sources->all);
    build->files = sources->files;
    build->m4 = &sources->programs->m4;
    build->guard_notes = guards_describe(settings);
    build->ignores_neverallows = setting_is_true(settings, "SELINUX_IGNORE_NEVERALLOWS");
    build->has_asan = switch_of(build, "target_with_asan") == SWITCH_ON;
    build->has_treble_override = setting_is_true(settings, "PRODUCT_FULL_TREBLE_OVERRIDE");
    build->checks_dev_types = setting_is_true(settings, "PRODUCT_CHECK_DEV_TYPE_VIOLATIONS");
    build->checks_vendor_seapp = setting_is_true(settings, "PRODUCT_CHECK_VENDOR_SEAPP_VIOLATIONS");
    build->ignores_property_namespace =
        setting_is_true(settings, "BUILD_BROKEN_VENDOR_PROPERTY_NAMESPACE");
    build->tests_namespace_before_m4 =
        sources->release.sdk >= ANDROID_12 && !sources->release.has_flags;
    build->folder_origins = settings->board->folder_origins;
    build->device_folder = settings->board->device_folder;
    build->make_values = settings->board->make_values;
    build->missing_makefiles = settings->board->missing_makefiles;
    note_refused_switches(settings, build);
    add_actionable_property(settings, &sources->parts->device->init);

    StatedFacts *stated = &sources->parts->stated;
    stated->sdk = sources->release.sdk;
    stated->compatible_property = switch_of(build, "target_compatible_property");
    stated->full_treble = switch_of(build, "target_full_treble");
    stated->debuggable = equal(build->variant, "user") ? SWITCH_OFF : SWITCH_ON;
}

/* Only one rule needs these, for the domains of code, so a fault here must not stop the others. */
static void read_contexts_for_code(const Sources *sources, ContextsKind kind) {
    Run *run = sources->run;
    Device *device = sources->parts->device;
    if (!code_has_calls(&device->code, kind == SEAPP_CONTEXTS) || run->error)
        return;
    Location conflict = run->conflict;
    if (!contexts_text_expand(sources, kind, &device->contexts_files[kind])) {
        device->code.trouble =
            format(run->arena, "%s cannot be built; check --all says why", CONTEXTS_NAMES[kind]);
        device->contexts_files[kind].count = 0;
        run_forget_error(run);
    }
    run->conflict = conflict;
}

static bool read_contexts(const Sources *sources) {
    Device *device = sources->parts->device;
    const DeviceRequest *request = sources->parts->request;
    note_unbuilt_contexts(sources, device);
    int kinds = request->needs >= NEEDS_PROCESS_LABELS ? CONTEXTS_KIND_COUNT : 1;
    for (int kind = 0; kind < kinds; kind++)
        if (!contexts_text_expand(sources, (ContextsKind)kind, &device->contexts_files[kind]))
            return false;
    for (int kind = kinds; kind <= SEAPP_CONTEXTS; kind++)
        read_contexts_for_code(sources, (ContextsKind)kind);
    return !request->checks_all || untested_contexts_expand(sources);
}

static void note_frozen_version(const Sources *sources) {
    const BuildVariable *version = board_find(sources->settings.board, "BOARD_SEPOLICY_VERS");
    int level = version ? policy_version_level(version->value) : 0;
    Arena *arena = sources->run->arena;
    if (level && level < sources->release.sdk)
        PUSH(arena, sources->parts->device->notices,
             format(arena,
                    "%s: the vendor policy is built against the frozen policy %s, but is checked "
                    "against the platform's current one",
                    location_string(arena, version->where), version->value));
}

/* Only m4 knows which files it includes, so it has to run; nothing after it does. */
static bool read_without_compiling(Sources *sources, const Recipe *recipe) {
    if (!policy_text_expand(sources, recipe, sources->build, &(PolicyText){0}) ||
        !read_contexts(sources))
        return false;
    other_policies_read_includes(other_policies_start(sources));
    note_ignored_files(&sources->all, &sources->m4->included, sources->parts->device);
    sources->build->has_run_command = sources->m4->has_run_command;
    return !sources->run->error;
}

static bool make_policies(Sources *sources) {
    Device *device = sources->parts->device;
    SourceBuild *build = sources->build;
    Files debt = {0};
    platform_folder_read(&sources->all, "private", "technical_debt.cil", &debt);
    sources->technical_debt = debt.count ? debt.items[0] : NULL;
    sources->versioned_genfs = versioned_genfs_read(sources);
    Recipe recipe = recipe_of_device(sources);
    if (sources->parts->request->only_reads)
        return read_without_compiling(sources, &recipe);
    ExpandedSources expanded;
    if (!recipe_read(sources, &recipe, build, &expanded) ||
        !assume_needed_flags(sources, &recipe, &expanded) ||
        !recipe_check(sources, &recipe, &expanded))
        return false;
    build->variables = recipe.variables;
    OtherPolicies *others = other_policies_start(sources);
    if (!read_contexts(sources))
        return false;
    note_ignored_files(&sources->all, &sources->m4->included, device);
    note_frozen_version(sources);
    if (sources->parts->request->checks_all && !recipe.is_one_unit)
        note_split_build_faults(sources, expanded.written);
    if (!recipe_compile(sources, &recipe, &expanded, &device->policy) ||
        !other_policies_finish(others))
        return false;
    build->included = sources->m4->included;
    build->has_run_command = sources->m4->has_run_command;
    return true;
}

bool checkout_read(Tree *tree, const CheckoutRequest *request, const Board *board,
                   DeviceParts *parts) {
    Run *run = tree->run;
    Device *device = parts->device;
    Sources sources = {
        run,
        parts,
        .settings = {run->arena, board, &sources.release, &request->defines, request->variant, 0},
        .build = NEW(run->arena, SourceBuild),
        .m4 = NEW(run->arena, M4),
        .cache = cache_open(run->arena, !request->has_no_cache)};
    strings_extend(run->arena, &device->notices, &board->notices);
    if (!find_sources(tree, request, &sources))
        return false;
    sources.programs =
        programs_choose(&request->programs, &sources.all, sources.top, &device->notices);
    device->name = name_of_device(&sources);
    device->build = sources.build;
    if (sources.release.sdk >= ANDROID_12)
        init_files_resolve_optional(run->arena, &device->init);
    Files m4_input = all_m4_input(&sources);
    if (!defines_check(run, &request->defines, &request->define_places, &m4_input))
        return false;
    work_out_settings(&sources, &m4_input);
    *sources.m4 =
        (M4){tree, sources.build->m4, sources.top ? sources.top : ".",
             .ignores_warnings = sources.release.sdk < ANDROID_10, .notices = &device->notices};
    return make_policies(&sources);
}
