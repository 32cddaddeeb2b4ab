#include "checkout/checkout.h"

#include "base/android.h"
#include "base/path.h"
#include "checkout/checkpolicy.h"
#include "checkout/contexts_text.h"
#include "checkout/defines.h"
#include "checkout/guards.h"
#include "checkout/ignored_files.h"
#include "checkout/m4_variables.h"
#include "checkout/mistyped_folders.h"
#include "checkout/name_faults.h"
#include "checkout/policy_files.h"
#include "checkout/public_limits.h"
#include "checkout/quick_compile.h"
#include "checkout/refused_switches.h"
#include "checkout/release_flags.h"

typedef struct {
    const CheckoutRequest *request;
    const Board *board;
    DeviceParts *parts;
    Run *run;
    SourceFolders all;
    const char *top; /* NULL if the platform lies in no checkout */
    Release release;
    Files files;
    const BuildPrograms *programs;
    M4 *m4;
    Cache *cache;
    SourceBuild *build;
} Checkout;

static const char *name_of_device(const Checkout *checkout) {
    Arena *arena = checkout->run->arena;
    const char *name = "sources";
    EACH (folder, checkout->all.folders)
        if (equal(folder->group->role, "vendor"))
            name = path_relative(arena, path_real(arena, "."), path_real(arena, folder->path));
    return *or_empty(checkout->board->device_name) ? checkout->board->device_name : name;
}

static bool find_sources(Tree *tree, Checkout *checkout) {
    Arena *arena = tree->run->arena;
    DeviceParts *parts = checkout->parts;
    NamedPaths sources = checkout->board->folders;
    COPY_ON_PUSH(sources);
    EACH (source, checkout->request->sources)
        PUSH(arena, sources, *source);
    checkout->all = source_folders_list(tree, &sources);
    if (!check_source_folders(&checkout->all, &checkout->request->sources, &parts->device->notices))
        return false;
    const char *platform = checkout->all.platform;
    checkout->top = checkout->board->top;
    if (!checkout->top && ends_with(path_real(arena, platform), "/system/sepolicy"))
        checkout->top = path_tidy(arena, path_join(arena, platform, "../.."));
    int sdk = parts->request->sdk;
    if (!sdk)
        parse_count(board_value(checkout->board, "PLATFORM_SDK_VERSION"), &sdk);
    checkout->release = release_find(tree, platform, sdk);
    checkout->files = policy_files_read(&checkout->all, &checkout->release);
    return !tree->run->error;
}

/* The build goes by the makefiles alone. With none, a .prop file is the best sign of what they say.
 */
static int find_launch_level(const Checkout *checkout, const BuildSettings *settings) {
    int level = checkout->parts->request->launch_api;
    if (!level)
        parse_count(or_empty(setting_find(settings, "PRODUCT_SHIPPING_API_LEVEL").value), &level);
    checkout->parts->stated.launch_api = level;
    if (!level && !board_find(checkout->board, "TARGET_DEVICE"))
        EACH (line, checkout->parts->device->init.props)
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
static Files all_m4_input(const Checkout *checkout) {
    Files files = checkout->files;
    COPY_ON_PUSH(files);
    for (int kind = 0; kind < CONTEXTS_KIND_COUNT; kind++)
        EACH (folder, checkout->all.folders)
            source_folder_read(checkout->all.tree, folder, CONTEXTS_NAMES[kind], &files);
    return files;
}

static void work_out_settings(Checkout *checkout, const Files *m4_input) {
    Arena *arena = checkout->run->arena;
    SourceBuild *build = checkout->build;
    BuildSettings settings = {arena,
                              checkout->board,
                              &checkout->release,
                              &checkout->request->defines,
                              checkout->request->variant,
                              0};
    settings.launch_api = find_launch_level(checkout, &settings);
    build->variables = m4_variables_derive(&settings, m4_input);
    build->variant = m4_variable_value(&build->variables, "target_build_variant");
    build->folders = source_folders_by_role(&checkout->all);
    build->files = checkout->files;
    build->m4 = &checkout->programs->m4;
    build->guard_notes = guards_describe(&settings);
    build->ignores_neverallows = setting_is_true(&settings, "SELINUX_IGNORE_NEVERALLOWS");
    build->has_asan = switch_of(build, "target_with_asan") == SWITCH_ON;
    build->has_treble_override = setting_is_true(&settings, "PRODUCT_FULL_TREBLE_OVERRIDE");
    build->checks_dev_types = setting_is_true(&settings, "PRODUCT_CHECK_DEV_TYPE_VIOLATIONS");
    build->checks_vendor_seapp =
        setting_is_true(&settings, "PRODUCT_CHECK_VENDOR_SEAPP_VIOLATIONS");
    note_refused_switches(&settings, build);
    add_actionable_property(&settings, &checkout->parts->device->init);

    StatedFacts *stated = &checkout->parts->stated;
    stated->sdk = checkout->release.sdk;
    stated->compatible_property = switch_of(build, "target_compatible_property");
    stated->full_treble = switch_of(build, "target_full_treble");
    stated->debuggable = equal(build->variant, "user") ? SWITCH_OFF : SWITCH_ON;
}

static bool expand_and_read(Checkout *checkout, SourceBuild *build, ExpandedSources *expanded) {
    Run *run = checkout->run;
    PolicyText text = {0};
    if (!policy_text_expand(checkout->m4, checkout->cache, &checkout->release, &checkout->files,
                            build, &text))
        return false;
    expanded->conf = text.conf;
    expanded->marked_files = &checkout->m4->marked_files;
    WrittenPolicy *written = expanded->written =
        conf_read(run, checkout->parts->pool, text.conf, expanded->marked_files);
    return written && hide_later_names(run, &text, expanded->marked_files, written->statements);
}

static const char *unknown_name_under(const Checkout *checkout, const WrittenPolicy *written,
                                      const char *flag) {
    EACH (use, written->uses)
        if (use->symbol->kind == SYMBOL_UNDECLARED &&
            release_flag_guards(&checkout->files, flag, use->symbol->name->name))
            return use->symbol->name->name;
    return NULL;
}

/* Android 16 names a type that only a flag declares. With no release to say otherwise, a flag that
 * the sources cannot do without is on. */
static bool assume_needed_flags(Checkout *checkout, ExpandedSources *expanded) {
    Arena *arena = checkout->run->arena;
    SourceBuild *build = checkout->build;
    const M4Variables given = build->variables;
    EACH (variable, given) {
        const char *flag = variable->is_unknown ? variable->name + strlen(FLAG_PREFIX) : NULL;
        const char *name = flag ? unknown_name_under(checkout, expanded->written, flag) : NULL;
        if (!name)
            continue;
        SourceBuild with_flag = {
            .variables = m4_variables_with(arena, &build->variables,
                                           (M4Variable){variable->name, "true", "assumed", false})};
        ExpandedSources tried = *expanded;
        if (!expand_and_read(checkout, &with_flag, &tried))
            return false;
        if (!statements_find(tried.written->statements, name))
            continue;
        build->variables = with_flag.variables;
        *expanded = tried;
        PUSH(arena, checkout->parts->device->notices,
             format(arena,
                    "the release is not known, and %s is assumed to be on, as the policy needs %s "
                    "(--define %s=true says so)",
                    flag, name, flag));
    }
    return true;
}

static bool read_policy_text(Checkout *checkout, SourceBuild *build, ExpandedSources *expanded) {
    Run *run = checkout->run;
    if (!expand_and_read(checkout, build, expanded) ||
        (build == checkout->build && !assume_needed_flags(checkout, expanded)))
        return false;
    WrittenPolicy *written = expanded->written;
    guards_mark_conditions(written->statements);
    check_public_limits(run, &checkout->files, written);
    NameScope scope = {&checkout->all, checkout->top, &checkout->release, &checkout->files,
                       checkout->build->ignores_neverallows};
    return check_source_names(&scope, written);
}

static bool read_contexts(Checkout *checkout) {
    Device *device = checkout->parts->device;
    ContextsSources sources = {&checkout->all, &checkout->release, checkout->build, checkout->m4,
                               checkout->cache};
    note_unbuilt_contexts(&sources, device);
    int kinds = checkout->parts->request->needs >= NEEDS_PROCESS_LABELS ? CONTEXTS_KIND_COUNT : 1;
    for (int kind = 0; kind < kinds; kind++)
        if (!contexts_text_expand(&sources, (ContextsKind)kind, &device->contexts_files[kind]))
            return false;
    return true;
}

static bool compile(Checkout *checkout, const ExpandedSources *expanded, DevicePolicy *policy) {
    const DeviceRequest *request = checkout->parts->request;
    return request->only_reads ||
           (request->is_for_rules && !request->needs_cil &&
            sources_compile_quickly(checkout->run, checkout->cache, expanded, policy)) ||
           sources_compile(checkout->run, checkout->parts->pool, expanded, policy);
}

/* Whichever variant it makes, the build compiles the user variant too, to test its assertions. */
static bool compile_user_variant(Checkout *checkout, ExpandedSources expanded) {
    Run *run = checkout->run;
    DeviceParts *parts = checkout->parts;
    SourceBuild build = {.variables = checkout->build->variables};
    if (!parts->request->is_for_rules || parts->request->skips_user_policy ||
        equal(checkout->build->variant, "user") || checkout->build->ignores_neverallows)
        return true;
    COPY_ON_PUSH(build.variables);
    PUSH(run->arena, build.variables, {"target_build_variant", "user", "", false});
    DevicePolicy *policy = NEW(run->arena, DevicePolicy);
    parts->device->user_policy = policy;
    if (read_policy_text(checkout, &build, &expanded) && compile(checkout, &expanded, policy))
        return true;
    const char *note =
        "\nthis is so in the user variant, which the build compiles for every variant";
    run->error = format(run->arena, "%s%s", run->error, note);
    EACH (fault, run->faults)
        fault->message = format(run->arena, "%s%s", fault->message, note);
    return false;
}

static void note_frozen_version(const Checkout *checkout) {
    const BuildVariable *version = board_find(checkout->board, "BOARD_SEPOLICY_VERS");
    int level = version ? policy_version_level(version->value) : 0;
    Arena *arena = checkout->run->arena;
    if (level && level < checkout->release.sdk)
        PUSH(arena, checkout->parts->device->notices,
             format(arena,
                    "%s: the vendor policy is built against the frozen policy %s, but is checked "
                    "against the platform's current one",
                    location_string(arena, version->where), version->value));
}

bool checkout_read(Tree *tree, const CheckoutRequest *request, const Board *board,
                   DeviceParts *parts) {
    Run *run = tree->run;
    Device *device = parts->device;
    Checkout checkout = {request,
                         board,
                         parts,
                         run,
                         .m4 = NEW(run->arena, M4),
                         .cache = cache_open(run->arena, !request->has_no_cache),
                         .build = NEW(run->arena, SourceBuild)};
    strings_extend(run->arena, &device->notices, &board->notices);
    if (!find_sources(tree, &checkout))
        return false;
    checkout.programs =
        programs_choose(&request->programs, &checkout.all, checkout.top, &device->notices);
    device->name = name_of_device(&checkout);
    device->build = checkout.build;
    if (checkout.release.sdk >= ANDROID_12)
        init_files_resolve_optional(run->arena, &device->init);
    Files m4_input = all_m4_input(&checkout);
    if (!defines_check(run, &request->defines, &request->define_places, &m4_input))
        return false;
    work_out_settings(&checkout, &m4_input);
    *checkout.m4 =
        (M4){tree, checkout.build->m4, checkout.top ? checkout.top : ".",
             .ignores_warnings = checkout.release.sdk < ANDROID_10, .notices = &device->notices};

    Files debt = {0};
    platform_folder_read(&checkout.all, "private", "technical_debt.cil", &debt);
    ExpandedSources expanded = {.technical_debt = debt.count ? debt.items[0] : NULL,
                                .checkpolicy = &checkout.programs->checkpolicy};
    if (!read_policy_text(&checkout, checkout.build, &expanded) || !read_contexts(&checkout))
        return false;
    note_ignored_files(&checkout.all, &checkout.m4->included, device);
    note_frozen_version(&checkout);
    checkout.build->included = checkout.m4->included;
    checkout.build->folder_origins = board->folder_origins;
    return compile(&checkout, &expanded, &device->policy) &&
           compile_user_variant(&checkout, expanded);
}
