#include "makefiles/makefiles.h"

#include "base/android.h"
#include "base/encoding.h"
#include "base/path.h"
#include "checkout/release.h"
#include "checkout/release_config.h"
#include "makefiles/board_code.h"
#include "makefiles/board_properties.h"
#include "makefiles/board_scripts.h"
#include "makefiles/products.h"
#include "makefiles/variables.h"

#define FLAG_PREFIX "target_flag_"

static bool add_makefiles(const Top *top, const char *setting, const Strings *paths,
                          Strings *settings) {
    Run *run = top->tree->run;
    Strings names = {0};
    EACH (path, *paths) {
        const char *name = top_name_of(top, *path);
        /* Makefiles name each other from the top, and so may the user. */
        if ((!name || top_kind(top, name) == ENTRY_NONE) && top_kind(top, *path) == ENTRY_FILE)
            name = path_normalize(run->arena, *path);
        if (!name)
            return FAIL(run, "%s lies outside the checkout %s", *path, top->real_path);
        if (top_kind(top, name) != ENTRY_FILE)
            return FAIL(run, "%s: no such makefile", *path);
        if (strpbrk(name, " \t\n$#:*?[%"))
            return FAIL(run, "%s: make cannot read a file with such a name", *path);
        PUSH(run->arena, names, name);
    }
    PUSH(run->arena, *settings,
         format(run->arena, "%s=%s", setting, join(run->arena, &names, " ")));
    return true;
}

/* Android 12L, level 32, did not get a number of its own. */
static int platform_version(int sdk) {
    return sdk - (ANDROID_9 - 9) - (sdk >= ANDROID_12L);
}

static Strings settings_for(Arena *arena, const LunchTarget *target,
                            const CheckoutRequest *checkout, int sdk) {
    Strings settings = {0};
    PUSH(arena, settings, format(arena, "TARGET_PRODUCT=%s", or_empty(target->product)));
    PUSH(arena, settings, format(arena, "TARGET_RELEASE=%s", or_empty(target->release)));
    PUSH(arena, settings, format(arena, "TARGET_BUILD_VARIANT=%s", target->variant));
    PUSH(arena, settings, format(arena, "PLATFORM_SDK_VERSION=%d", sdk));
    PUSH(arena, settings, format(arena, "PLATFORM_VERSION=%d", platform_version(sdk)));
    /* m4's own variables are in lower case, and make's are not. */
    EACH (define, checkout->defines) {
        const char *pair = *define + (starts_with(*define, FLAG_PREFIX) ? strlen(FLAG_PREFIX) : 0);
        if (*pair >= 'A' && *pair <= 'Z')
            PUSH(arena, settings, format(arena, GIVEN_PREFIX "%s", pair));
    }
    return settings;
}

/* The makefiles choose folders by the variant, so they must see the one that m4 will. */
static const char *choose_variant(const LunchTarget *target, const CheckoutRequest *checkout) {
    static const char prefix[] = "target_build_variant=";
    const char *variant = checkout->variant ? checkout->variant : target->variant;
    EACH (define, checkout->defines)
        if (starts_with(*define, prefix) &&
            table_index(BUILD_VARIANTS, *define + strlen(prefix)) >= 0)
            variant = *define + strlen(prefix);
    return variant ? variant : "user";
}

static void add_settings(Arena *arena, const Evaluation *evaluation, Board *board) {
    EACH (name, evaluation->value_names) {
        const WantedVariable *wanted = wanted_variable(span_of(*name));
        /* The build refuses a variable that it no longer reads, so the board must show it. */
        if (!wanted || (wanted->use != USE_SETTING && wanted->use != USE_DETAIL && !wanted->until))
            continue;
        Strings words = evaluation_words(evaluation, *name);
        Location where = evaluation_origin(evaluation, *name, words.items[0]);
        board_set(arena, board, *name, evaluation_value(evaluation, *name),
                  where.file ? where : evaluation_last_assignment(evaluation, *name));
    }
}

static bool check_level(Run *run, const Board *board, const char *name) {
    const BuildVariable *variable = board_find(board, name);
    int level = 0;
    return !variable || parse_count(variable->value, &level) ||
           FAIL_AT(run, variable->where, "%s is '%s', which is not a number", name,
                   excerpt(run->arena, span_of(variable->value)));
}

static void add_folders(const Evaluation *evaluation, int sdk, Board *board, Strings *missing) {
    const Top *top = evaluation->top;
    Arena *arena = top->tree->run->arena;
    bool names_any = false;
    for (const WantedVariable *wanted = WANTED_VARIABLES; wanted->name; wanted++) {
        if (wanted->use != USE_FOLDERS || !is_read_by_release(wanted, sdk))
            continue;
        Strings names = evaluation_words(evaluation, wanted->name);
        names_any |= names.count > 0;
        FolderOrigin origin = {0};
        Assignments assignments = evaluation_assignments(evaluation, wanted->name);
        EACH (assignment, assignments)
            PUSH(arena, origin.assignments, assignment->statement->where);
        EACH (name, names) {
            Strings matches = top_glob(top, *name);
            EACH (match, matches) {
                if (top_kind(top, *match) != ENTRY_FOLDER)
                    continue;
                const char *path = top_path_of(top, *match);
                PUSH(arena, board->folders, {wanted->role, path});
                origin.path = path;
                origin.name = *match;
                PUSH(arena, board->folder_origins, origin);
            }
            if (!matches.count && !strings_contain(missing, *name))
                PUSH(arena, *missing, *name);
        }
    }
    if (!names_any)
        PUSH(arena, board->notices, "the makefiles name no policy folder of the device's own");
}

static void note_ignored_variables(Arena *arena, const Evaluation *evaluation, int sdk,
                                   Board *board) {
    for (const WantedVariable *wanted = WANTED_VARIABLES; wanted->name; wanted++) {
        Location where = evaluation_last_assignment(evaluation, wanted->name);
        if (where.file && sdk < wanted->since && *evaluation_value(evaluation, wanted->name))
            PUSH(arena, board->notices,
                 format(arena, "%s: the build of Android %d does not read %s, so it is left out",
                        location_string(arena, where), platform_version(sdk), wanted->name));
    }
}

static void note_missing(Arena *arena, const char *kind, const Strings *names, Board *board) {
    if (names->count)
        PUSH(arena, board->notices,
             format(arena, "these %s were not found, and are not checked: %s", kind,
                    join(arena, names, ", ")));
}

/* For what the policy may not compile without. */
static void note_absence(Arena *arena, const char *kind, const Strings *names, Board *board) {
    note_missing(arena, kind, names, board);
    if (names->count)
        PUSH(arena, board->absences, board->notices.items[board->notices.count - 1]);
}

/* The many files of build/make and of the frameworks say little, and would hide the device's. */
static Strings shorten_missing(Arena *arena, const Evaluation *evaluation) {
    Strings own = {0};
    Strings others = {0};
    EACH (name, evaluation->missing) {
        const char *first = arena_strndup(arena, *name, strcspn(*name, "/"));
        const char *folder = format(arena, "%s/...", first);
        if (!is_platform_name(*name))
            PUSH(arena, own, *name);
        else if (!strings_contain(&others, folder))
            PUSH(arena, others, folder);
    }
    strings_extend(arena, &own, &others);
    return own;
}

static void add_notices(Arena *arena, const Evaluation *evaluation, int sdk, Board *board) {
    Strings missing = shorten_missing(arena, evaluation);
    note_absence(arena, "makefiles", &missing, board);
    strings_extend(arena, &board->notices, &evaluation->mistyped);
    strings_extend(arena, &board->absences, &evaluation->mistyped);
    strings_extend(arena, &board->notices, &evaluation->notices);
    note_ignored_variables(arena, evaluation, sdk, board);
}

static const char *find_platform(const Top *top, const CheckoutRequest *checkout) {
    const char *platform = top_path_of(top, "system/sepolicy");
    EACH (source, checkout->sources)
        if (equal(source->name, "platform"))
            platform = source->path;
    return platform;
}

static Strings read_release_flags(const Top *top, const LunchTarget *target, Board *board) {
    Arena *arena = top->tree->run->arena;
    bool is_known = release_config_read(top->tree, top->path, or_empty(target->release), board);
    if (!is_known && target->release)
        PUSH(arena, board->notices,
             format(arena, "build/release has no release named %s, so its flags are not known",
                    target->release));
    Strings settings = {0};
    EACH (flag, board->variables)
        if (is_known)
            PUSH(arena, settings,
                 format(arena, GIVEN_PREFIX "%s=%s", flag->name,
                        equal(flag->value, "false") ? "" : flag->value));
    return settings;
}

bool makefiles_read(Tree *tree, const MakefilesRequest *request, const CheckoutRequest *checkout,
                    const DeviceRequest *device, Board *board) {
    Run *run = tree->run;
    Arena *arena = run->arena;
    LunchTarget target = {0};
    Top top;
    if ((request->product && !lunch_target_read(run, request->product, &target)) ||
        !top_find(tree, &top))
        return false;
    target.variant = choose_variant(&target, checkout);
    const char *platform = find_platform(&top, checkout);
    int sdk = device->sdk ? device->sdk : release_sdk(tree, platform);
    Strings settings = read_release_flags(&top, &target, board);
    Strings given = settings_for(arena, &target, checkout, sdk);
    strings_extend(arena, &settings, &given);
    if (device->launch_api)
        PUSH(arena, settings, format(arena, "TL_LAUNCH_LEVEL=%d", device->launch_api));
    if (!add_makefiles(&top, "TL_PRODUCT_MAKEFILES", &request->product_makefiles, &settings) ||
        !add_makefiles(&top, "TL_BOARD_MAKEFILES", &request->board_makefiles, &settings))
        return false;
    const Evaluation *evaluation = evaluate_makefiles(&top, &settings);
    if (!evaluation)
        return false;

    add_settings(arena, evaluation, board);
    board->make_values = evaluation_digest(evaluation);
    board->missing_makefiles = evaluation->surely_needed;
    board->top = top.path;
    board->device_folder = top_path_of(&top, evaluation_value(evaluation, "TARGET_DEVICE_DIR"));
    board->device_name = map_get(&evaluation->values, "TARGET_DEVICE");
    if (!board->device_name)
        board->device_name = path_base(evaluation_value(evaluation, "TARGET_DEVICE_DIR"));
    PUSH(arena, board->folders, {"platform", platform});
    Strings missing_folders = {0};
    add_folders(evaluation, sdk, board, &missing_folders);
    note_absence(arena, "policy folders", &missing_folders, board);
    add_notices(arena, evaluation, sdk, board);

    int launch_api = device->launch_api;
    if (!launch_api && check_level(run, board, "PRODUCT_SHIPPING_API_LEVEL"))
        parse_count(board_value(board, "PRODUCT_SHIPPING_API_LEVEL"), &launch_api);
    Strings missing_files = {0};
    board_add_properties(evaluation, sdk, launch_api, &board->init, &missing_files);
    if (device->needs >= NEEDS_PROPERTIES) {
        Packages packages = packages_find(evaluation);
        board_add_scripts(evaluation, &packages, &board->init, &missing_files);
        board->code = board_code(evaluation, &packages);
        note_missing(arena, ".prop files or scripts", &missing_files, board);
    }
    return !run->error;
}

void makefiles_explain_failure(Run *run, const Board *board) {
    const char **last =
        run->faults.count ? &run->faults.items[run->faults.count - 1].message : &run->error;
    EACH (notice, board->absences)
        if (*last)
            *last = format(run->arena, "%s\n%s", *last, *notice);
}
