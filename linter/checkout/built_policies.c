/* Each further policy is a row of one table. Nearly always it has no fault, and nobody needs more
 * than that answer. So a child process works the answer out, and the cache keeps it under a digest
 * of all that the policy is made from. Only a policy with some fault is then loaded here, for the
 * checks to tell of it. Rows with the same digest are one policy. */
#include "checkout/built_policies.h"

#include "base/android.h"
#include "base/background.h"
#include "base/path.h"
#include "checkout/binary_assertions.h"
#include "checkout/m4_variables.h"
#include "checkout/permissive_lists.h"
#include "checkout/policy_text.h"
#include "checkout/recipe_steps.h"
#include "statements/assertion_search.h"

typedef enum { AS_THE_DEVICE, ASSERTION_TEST, RECOVERY } Way;

typedef struct {
    const char *name; /* it follows "this is so in" */
    Way way;
    const char *variant; /* NULL: the device's */
    Partition last_partition;
    int since;
} PolicyRow;

static const PolicyRow ROWS[] = {
    {"the build's test of the assertions, which leaves out technical_debt.cil", ASSERTION_TEST,
     "user", PARTITION_ODM, 0},
    {"recovery's policy", RECOVERY, NULL, PARTITION_ODM, 0},
    {"the platform's policy, which the build also compiles alone", AS_THE_DEVICE, NULL,
     PARTITION_SYSTEM, 0},
    {"the platform's userdebug policy, which every build makes", AS_THE_DEVICE, "userdebug",
     PARTITION_SYSTEM, ANDROID_10},
    {"system_ext's policy, which the build compiles without product and vendor", AS_THE_DEVICE,
     NULL, PARTITION_SYSTEM_EXT, 0},
    {"product's policy, which the build compiles without vendor", AS_THE_DEVICE, NULL,
     PARTITION_PRODUCT, 0},
};

typedef struct {
    const Sources *sources;
    const PolicyRow *row;
    Recipe recipe;
    OtherPolicy other;
    Digest key;
    bool has_key;
    Background *screening; /* NULL: it is loaded in any case */
} Job;

struct OtherPolicies {
    const Sources *sources;
    LIST(Job *) jobs;
};

static Recipe recipe_of(const Sources *sources, const PolicyRow *row) {
    static const char *const off_in_recovery[] = {
        "target_full_treble", "target_compatible_property", "target_treble_sysprop_neverallow",
        "target_enforce_sysprop_owner"};
    Arena *arena = sources->run->arena;
    Recipe recipe = {sources->build->variables, row->last_partition, row->way == RECOVERY,
                     row->way == AS_THE_DEVICE,
                     row->way == AS_THE_DEVICE ||
                         (row->way == RECOVERY && sources->release.sdk >= ANDROID_13)};
    M4Variables *variables = &recipe.variables;
    if (row->variant)
        *variables = m4_variables_with(
            arena, variables, (M4Variable){"target_build_variant", row->variant, "", false});
    if (row->way != RECOVERY)
        return recipe;
    const char *origin = "as in recovery";
    *variables =
        m4_variables_with(arena, variables, (M4Variable){"target_recovery", "true", origin, false});
    for (size_t i = 0; i < COUNT_OF(off_in_recovery); i++)
        *variables = m4_variables_with(arena, variables,
                                       (M4Variable){off_in_recovery[i], "false", origin, false});
    return recipe;
}

/* A user can ask for recovery's policy in place of the device's. */
static bool is_of_recovery(const Sources *sources) {
    return equal(m4_variable_value(&sources->build->variables, "target_recovery"), "true");
}

Recipe recipe_of_device(const Sources *sources) {
    return recipe_of(sources,
                     &(PolicyRow){.way = is_of_recovery(sources) ? RECOVERY : AS_THE_DEVICE,
                                  .last_partition = PARTITION_ODM});
}

/* It has one, unless the makefiles say that it has none. */
static bool has_recovery(const BuildSettings *settings) {
    const char *wish = setting_find(settings, "PRODUCT_BUILD_RECOVERY_IMAGE").value;
    if (wish)
        return equal(wish, "true");
    return setting_is_true(settings, "BOARD_USES_RECOVERY_AS_BOOT") ||
           setting_is_true(settings, "BOARD_MOVE_RECOVERY_RESOURCES_TO_VENDOR_BOOT") ||
           !(setting_is_true(settings, "TARGET_NO_RECOVERY") ||
             setting_is_true(settings, "TARGET_NO_KERNEL"));
}

static bool is_user_variant(const Sources *sources, const PolicyRow *row) {
    return row->way == ASSERTION_TEST && !equal(sources->build->variant, "user");
}

static bool is_wanted(const Sources *sources, const PolicyRow *row) {
    const DeviceRequest *request = sources->parts->request;
    if (!request->is_for_rules || sources->release.sdk < row->since || is_of_recovery(sources))
        return false;
    if (row->way == ASSERTION_TEST &&
        (request->skips_user_policy || sources->build->ignores_neverallows))
        return false;
    if (row->way == RECOVERY && !has_recovery(&sources->settings))
        return false;
    return is_user_variant(sources, row) || request->checks_all;
}

static OtherPolicy demands_on(const Sources *sources, const PolicyRow *row,
                              const PermissiveLists *permissive) {
    bool is_user = is_user_variant(sources, row);
    return (OtherPolicy){
        .note =
            format(sources->run->arena, "this is so in %s",
                   is_user ? "the user variant, whose assertions the build tests for every variant"
                           : row->name),
        .is_user_variant = is_user,
        .has_assertions_tested = !sources->build->ignores_neverallows,
        .forbids_permissive = row->way == RECOVERY && permissive->tests_recovery &&
                              equal(sources->build->variant, "user"),
        .may_be_permissive = row->way == RECOVERY ? permissive->of_recovery : (Strings){0}};
}

static void make_key(Job *job) {
    const Sources *sources = job->sources;
    Arena *arena = sources->run->arena;
    Hasher key;
    job->has_key = recipe_start_key(sources, &job->recipe, &key);
    hasher_add(&key, span_of(format(arena, "%d%d%d %s", (int)job->row->way,
                                    job->other.has_assertions_tested, job->other.forbids_permissive,
                                    join(arena, &job->other.may_be_permissive, " "))));
    job->key = hasher_finish(&key);
}

/* Remarks on its assertions go to `build`. */
static DevicePolicy *load(const Job *job, SourceBuild *build) {
    const Sources *sources = job->sources;
    const DeviceRequest *request = sources->parts->request;
    DevicePolicy *policy = NEW(sources->run->arena, DevicePolicy);
    ExpandedSources expanded;
    if (!recipe_read(sources, &job->recipe, &(SourceBuild){0}, &expanded) ||
        !recipe_check(sources, &job->recipe, &expanded) ||
        !recipe_compile(sources, &job->recipe, &expanded, policy))
        return NULL;
    if (job->row->way == ASSERTION_TEST && request->checks_all &&
        sources->release.sdk >= ANDROID_10)
        note_binary_assertions(policy, build);
    return sources->run->error ? NULL : policy;
}

static bool meets_demands(const DevicePolicy *policy, const OtherPolicy *demands) {
    Violations found = {0};
    EACH (assertion, policy->statements->assertions)
        if (demands->has_assertions_tested &&
            (!resolver_violations(policy->resolver, assertion, NULL, &found) || found.count))
            return false;
    for (TypeId id = 0; demands->forbids_permissive && id < policy->compiled->type_count; id++)
        if (policy->compiled->types[id].is_permissive &&
            !strings_contain(&demands->may_be_permissive, policy_name(policy->compiled, id)))
            return false;
    return true;
}

static const char NO_FAULT[] = "no fault";

static void screen(void *argument, Text *answer) {
    const Job *job = argument;
    const Sources *sources = job->sources;
    SourceBuild remarks = {0};
    const DevicePolicy *policy = load(job, &remarks);
    /* The parent must learn of the files that m4 includes, and of its commands. */
    if (policy && !sources->m4->has_reached_out && !remarks.remarks.count &&
        meets_demands(policy, &job->other)) {
        text_add(answer, NO_FAULT);
        if (job->has_key)
            cache_put(sources->cache, job->key, span_of(NO_FAULT));
    }
    run_forget_error(sources->run);
}

OtherPolicies *other_policies_start(const Sources *sources) {
    Arena *arena = sources->run->arena;
    OtherPolicies *others = NEW(arena, OtherPolicies);
    others->sources = sources;
    PermissiveLists permissive = {0};
    if (sources->parts->request->checks_all)
        permissive = permissive_lists_read(&sources->all);
    sources->build->may_be_permissive = permissive.of_device;
    Map seen = {0};
    for (const PolicyRow *row = ROWS; row < ROWS + COUNT_OF(ROWS); row++) {
        if (!is_wanted(sources, row))
            continue;
        Job *job = NEW(arena, Job);
        *job = (Job){sources, row, recipe_of(sources, row),
                     .other = demands_on(sources, row, &permissive)};
        if (!job->other.is_user_variant && !sources->m4->has_reached_out) {
            make_key(job);
            void **same = map_slot(arena, &seen, (const char *)&job->key, sizeof job->key);
            if (*same || (job->has_key && cache_get(sources->cache, job->key, &(Span){0})))
                continue;
            *same = job;
            if (!sources->parts->request->only_reads)
                job->screening = background_start(arena, screen, job);
        }
        PUSH(arena, others->jobs, job);
    }
    return others;
}

void other_policies_read_includes(const OtherPolicies *others) {
    EACH (job, others->jobs)
        policy_text_expand(others->sources, &(*job)->recipe, &(SourceBuild){0}, &(PolicyText){0});
}

static void note_fault(const Job *job, Fault fault, Map *seen) {
    Arena *arena = job->sources->run->arena;
    if (!fault.where.file)
        fault.where = location_at(job->sources->files.items[0], 0);
    if (!map_add(arena, seen,
                 format(arena, "%s %s", location_string(arena, fault.where), fault.message)))
        return;
    Span line = span_trim(file_line(fault.where.file, fault.where.line ? fault.where.line : 1));
    PUSH(arena, job->sources->build->remarks,
         {"other-policy-does-not-compile",
          format(arena, "%s %s", path_base(fault.where.file->path), span_copy(arena, line)),
          format(arena, "%s; %s", fault.message, job->other.note),
          job->sources->settings.board->absences.count
              ? "correct the line, or delete it; or add what the checkout lacks, if that declares "
                "the name"
              : "correct the line, or delete it: the device's own policy does without it",
          true, fault.where});
}

static bool fail_in_user_variant(Run *run) {
    const char *note =
        "\nthis is so in the user variant, which the build compiles for every variant";
    run->error = format(run->arena, "%s%s", run->error, note);
    EACH (fault, run->faults)
        fault->message = format(run->arena, "%s%s", fault->message, note);
    return false;
}

bool other_policies_finish(OtherPolicies *others) {
    Run *run = others->sources->run;
    Device *device = others->sources->parts->device;
    Map seen = {0};
    EACH (each, others->jobs) {
        Job *job = *each;
        if (job->screening && span_is(background_finish(job->screening), NO_FAULT))
            continue;
        job->other.policy = load(job, others->sources->build);
        if (job->other.is_user_variant && !(device->user_policy = job->other.policy))
            return fail_in_user_variant(run);
        if (job->other.policy)
            PUSH(run->arena, device->other_policies, job->other);
        else if (!run->faults.count)
            note_fault(job, run->cause, &seen);
        EACH (fault, run->faults)
            note_fault(job, *fault, &seen);
        run_forget_error(run);
    }
    return true;
}
