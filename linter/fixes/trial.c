/* A fix is judged by loading the sources again through an overlay that holds its edits. A load is
 * an Attempt with an arena of its own, so that memory does not grow with the number of tries.
 *
 * `try_batch` loads some fixes together, and asks in turn: does it compile, has each fix worked,
 * is nothing new, is access the same, and does all that hold in the other targets? If a batch
 * fails and no one fix can be blamed, `sift` splits it and tries the parts on top of those that
 * have passed. So the fixes that pass were always seen to pass together. */
#include "fixes/trial.h"

#include "base/parallel.h"
#include "files/watched_tree.h"
#include "fixes/finding_changes.h"
#include "fixes/overlay.h"
#include "fixes/same_access.h"

/* One load, in memory of its own. */
typedef struct {
    Arena arena;
    Run run;
    EditedFiles changes;
    WatchedTree *watched;
    Loaded loaded;
} Attempt;

struct Trial {
    Arena *arena;
    Underlay underlay;
    const Repository *repository;
    TrialLoader loader;
    Target own;
    size_t loads_left;
    Attempt *current;
    bool knows_all_findings;          /* of `current`: the start may have run only some rules */
    Attempt *unfixed, *unfixed_other; /* `current` under every rule; loaded only if needed */
    const Target *other;              /* that `unfixed_other` is of */
    Attempt *passed;
};

/* Fixes that are tried together. */
typedef struct {
    Arena *arena;
    Attempt *attempt;
    Fixes fixes;
    size_t first_untried; /* those before it have passed */
    Map new_names;
    const char *failure;
} Batch;

static void discard(Attempt **attempt) {
    if (*attempt)
        arena_free(&(*attempt)->arena);
    *attempt = NULL;
}

static void release(void *object) {
    Trial *trial = object;
    discard(&trial->passed);
    discard(&trial->unfixed);
    discard(&trial->unfixed_other);
    discard(&trial->current);
}

static Attempt *attempt_new(Trial *trial) {
    Attempt *attempt = NEW(trial->arena, Attempt);
    attempt->arena.is_large = true;
    attempt->run.arena = &attempt->arena;
    return attempt;
}

Trial *trial_new(Loaded start, Target own, const Repository *repository, TrialLoader loader,
                 size_t most_loads) {
    Arena *arena = start.tree->run->arena;
    Trial *trial = NEW(arena, Trial);
    *trial =
        (Trial){arena, {.tree = start.tree}, repository, loader, own, most_loads, .current = NULL};
    trial->current = attempt_new(trial);
    trial->current->loaded = start;
    EACH (fault, start.tree->run->faults)
        PUSH(arena, trial->current->run.faults, *fault);
    trial->current->loaded.tree =
        overlay_tree(&trial->current->run, &trial->underlay, &trial->current->changes);
    arena_on_free(arena, release, trial);
    return trial;
}

/* Here and below, a NULL `other` is the trial's own target. */
static bool load(Trial *trial, Attempt *attempt, const EditedFiles *changes, const Target *other) {
    trial->loads_left -= trial->loads_left > 0;
    attempt->watched = watched_tree(overlay_tree(&attempt->run, &trial->underlay, changes));
    attempt->loaded.tree = &attempt->watched->tree;
    return trial->loader.load(trial->loader.context, other ? other : &trial->own, !other,
                              &attempt->loaded);
}

static const Loaded *unfixed(Trial *trial, const Target *other) {
    Attempt **attempt = other ? &trial->unfixed_other : &trial->unfixed;
    if (!other && trial->knows_all_findings)
        return &trial->current->loaded;
    if (other && other != trial->other) {
        discard(attempt);
        trial->other = other;
    }
    if (!*attempt)
        load(trial, *attempt = attempt_new(trial), &trial->current->changes, other);
    return &(*attempt)->loaded;
}

static bool is_of_own_product(const Trial *trial, Arena *arena, const Target *other) {
    return equal(or_empty(target_product(arena, *other)),
                 or_empty(target_product(arena, trial->own)));
}

static const char *words_for(const Trial *trial, Arena *arena, const Target *other) {
    return is_of_own_product(trial, arena, other)
               ? format(arena, "the %s variant", target_variant(*other))
               : target_name(arena, *other);
}

static const char *first_line(Arena *arena, const char *text) {
    return arena_strndup(arena, text, strcspn(text, "\n"));
}

/* Refuses the one untried fix that is about the finding's type or domain, if there is one. */
static void blame(Batch *batch, const Finding *finding, const char *failure) {
    Fix *suspect = NULL;
    size_t suspects = 0;
    for (size_t i = batch->first_untried; i < batch->fixes.count; i++) {
        EACH (type, batch->fixes.items[i]->types) {
            const char *name = name_after(&batch->new_names, *type);
            if (equal(name, or_empty(finding->type)) || equal(name, or_empty(finding->domain))) {
                suspect = batch->fixes.items[i];
                suspects++;
            }
        }
    }
    if (suspects == 1 && !suspect->refusal)
        suspect->refusal = failure;
    batch->failure = batch->failure ? batch->failure : failure;
}

/* Most trees need no second load to show that nothing is new. */
static void check_nothing_is_new(Trial *trial, Batch *batch, const Result *after,
                                 const Target *other) {
    Arena *arena = &batch->attempt->arena;
    Findings added = findings_added(arena, trial->current->loaded.result, after, &batch->new_names);
    if (added.count)
        added = findings_added(arena, unfixed(trial, other)->result, after, &batch->new_names);
    EACH (finding, added)
        blame(batch, *finding,
              format(batch->arena, "it would bring a new %s%s: %s%s%s [%s]",
                     SEVERITY_NAMES[(*finding)->severity],
                     other ? format(arena, " in %s", words_for(trial, arena, other)) : "",
                     (*finding)->headline, (*finding)->policy_note ? "; " : "",
                     or_empty((*finding)->policy_note), (*finding)->rule->id));
}

static void refuse(Batch *batch, size_t index, const char *failure) {
    Fix *fix = batch->fixes.items[index];
    if (index >= batch->first_untried && !fix->refusal)
        fix->refusal = failure;
    batch->failure = failure;
}

static void check_each_has_worked(const Trial *trial, Batch *batch) {
    const Loaded *after = &batch->attempt->loaded;
    Tally fewer = findings_tally(&batch->attempt->arena, trial->current->loaded.result,
                                 after->result, &batch->new_names);
    for (size_t i = 0; i < batch->fixes.count; i++) {
        const Fix *fix = batch->fixes.items[i];
        bool has_worked = !fix->has_worked || fix->has_worked(fix, after->analysis);
        EACH (finding, fix->cures)
            has_worked &= tally_take(&fewer, *finding);
        if (!has_worked)
            refuse(batch, i, "it was tried, and is not enough");
    }
}

static bool claims_safety(const Batch *batch) {
    return !batch->failure && batch->fixes.items[batch->first_untried]->safety == FIX_SAFE;
}

/* An unsafe fix in the batch may be what changed the access, so safe ones are tried first. */
static void check_safety(Batch *batch, const Loaded *before, const Loaded *after) {
    Fix **untried = batch->fixes.items + batch->first_untried;
    size_t count = batch->fixes.count - batch->first_untried;
    AccessComparison comparison =
        access_comparison_new(&batch->attempt->arena, before->analysis->device,
                              after->analysis->device, &batch->new_names);
    bool is_same = names_have_same_labels(&comparison) && no_label_is_lost(&comparison);
    for (size_t i = 0; i < count; i++) {
        EACH (type, untried[i]->types) {
            if (type_has_same_access(&comparison, *type))
                continue;
            is_same = false;
            if (untried[i]->must_keep_access)
                untried[i]->refusal = format(batch->arena, "it would change what %s may do", *type);
        }
    }
    if (!is_same && count == 1)
        untried[0]->safety = FIX_UNSAFE;
    if (!is_same)
        batch->failure = "it changes access";
}

/* A type can move into a folder that only some targets take. */
static const char *lost_type(Trial *trial, const Batch *batch, const Fix *fix,
                             const Analysis *after, const Target *other) {
    EACH (type, fix->types)
        if (policy_find_type(after->policy, name_after(&batch->new_names, *type)) == NO_ID &&
            unfixed(trial, other)->result &&
            policy_find_type(unfixed(trial, other)->analysis->policy, *type) != NO_ID)
            return format(batch->arena, "%s would be missing", *type);
    return NULL;
}

/* And it can move into a folder that more products take. */
static const char *spread_grant(Trial *trial, const Batch *batch, const Fix *fix,
                                const Analysis *after, const Target *other) {
    if (!fix->only_moves || is_of_own_product(trial, batch->arena, other) ||
        !unfixed(trial, other)->result)
        return NULL;
    EACH (type, fix->types)
        if (has_borrowed_access(*type, trial->current->loaded.analysis->device,
                                unfixed(trial, other)->analysis->device, after->device))
            return format(batch->arena,
                          "the shared system_ext folder would give new access to %s; first give "
                          "this product such a folder of its own",
                          *type);
    return NULL;
}

static void check_nothing_is_harmed(Trial *trial, Batch *batch, Analysis *after,
                                    const Target *other) {
    for (size_t i = 0; i < batch->fixes.count; i++) {
        const Fix *fix = batch->fixes.items[i];
        const char *harm = lost_type(trial, batch, fix, after, other);
        harm = harm ? harm : spread_grant(trial, batch, fix, after, other);
        if (!harm && fix->harm)
            harm = fix->harm(fix, after);
        if (harm)
            refuse(batch, i,
                   format(batch->arena, "in %s, %s", words_for(trial, batch->arena, other), harm));
    }
}

static bool has_read_a_change(const Attempt *attempt, const EditedFiles *changes) {
    EACH (file, *changes)
        if (watched_tree_has_read(attempt->watched, file->real_path))
            return true;
    return false;
}

/* A target that did not load before the fix cannot be harmed by it. */
static void check_other(Trial *trial, Batch *batch, const Target *other) {
    Attempt *attempt = attempt_new(trial);
    const Loaded *after = &attempt->loaded;
    if (!load(trial, attempt, &batch->attempt->changes, other)) {
        if (unfixed(trial, other)->result)
            batch->failure = format(batch->arena, "%s would not build: %s",
                                    words_for(trial, batch->arena, other),
                                    first_line(batch->arena, attempt->run.error));
    } else if (is_of_own_product(trial, batch->arena, other) ||
               has_read_a_change(attempt, &batch->attempt->changes)) {
        check_nothing_is_new(trial, batch, after->result, other);
        check_nothing_is_harmed(trial, batch, after->analysis, other);
        if (claims_safety(batch) && unfixed(trial, other)->result)
            check_safety(batch, unfixed(trial, other), after);
    }
    discard(&attempt);
}

typedef struct {
    Trial *trial;
    Batch *batch;
    LIST(const Target *) others;
} Survey;

static void survey_other(void *argument, size_t index, Text *answer) {
    Survey *survey = argument;
    check_other(survey->trial, survey->batch, survey->others.items[index]);
    text_add(answer, or_empty(survey->batch->failure));
}

/* Children find out which of many targets object. The first of those is then tried here, where that
 * can mark the fixes. */
static void check_others(Trial *trial, Batch *batch) {
    Arena *arena = &batch->attempt->arena;
    Targets all = trial->loader.targets(trial->loader.context);
    Survey survey = {trial, batch, {0}};
    EACH (target, all)
        if (!equal(target_name(arena, *target), target_name(arena, trial->own)))
            PUSH(arena, survey.others, target);
    const Span *objections =
        survey.others.count > 1
            ? parallel_run(arena, "trying fixes", survey.others.count, survey_other, &survey)
            : NULL;
    for (size_t i = 0; i < survey.others.count && !batch->failure; i++)
        if (!objections || objections[i].length)
            check_other(trial, batch, survey.others.items[i]);
}

static void try_batch(Trial *trial, Batch *batch) {
    Attempt *attempt = batch->attempt = attempt_new(trial);
    Edits edits = {0};
    EACH (fix, batch->fixes) {
        EACH (edit, (*fix)->edits)
            PUSH(&attempt->arena, edits, *edit);
        if ((*fix)->old_name)
            map_put(&attempt->arena, &batch->new_names, (*fix)->old_name, (*fix)->new_name);
    }
    LineEdits lines = edits_by_line(&attempt->arena, &edits);
    attempt->changes =
        edited_files_with(trial->underlay.tree, &attempt->arena, &trial->current->changes, &lines);
    bool is_loaded = load(trial, attempt, &attempt->changes, NULL);
    if (!trial->current->loaded.analysis)
        return;
    if (!is_loaded) {
        batch->failure = format(batch->arena, "the policy would not build: %s",
                                first_line(batch->arena, attempt->run.error));
        return;
    }
    check_each_has_worked(trial, batch);
    check_nothing_is_new(trial, batch, attempt->loaded.result, NULL);
    if (claims_safety(batch))
        check_safety(batch, &trial->current->loaded, &attempt->loaded);
    if (!batch->failure)
        check_others(trial, batch);
}

static Fixes part_of(Fixes fixes, size_t start, size_t end) {
    return (Fixes){.items = fixes.items + start, .count = end - start};
}

/* Adds to `passed` those of the untried fixes that pass together with it. */
static void sift(Trial *trial, Fixes *passed, Fixes untried, FixSafety safety) {
    Arena *arena = &trial->current->arena;
    Batch batch = {.arena = arena, .first_untried = passed->count};
    EACH (fix, *passed)
        PUSH(arena, batch.fixes, *fix);
    EACH (fix, untried) {
        if (!trial->loads_left && !(*fix)->refusal)
            (*fix)->refusal = "it was not tried, as one run has tried all that it may";
        if (!(*fix)->refusal && (*fix)->safety == safety)
            PUSH(arena, batch.fixes, *fix);
    }
    if (batch.fixes.count == passed->count)
        return;
    untried = part_of(batch.fixes, passed->count, batch.fixes.count);
    try_batch(trial, &batch);
    if (!batch.failure) {
        discard(&trial->passed);
        trial->passed = batch.attempt;
        *passed = batch.fixes;
        return;
    }
    discard(&batch.attempt);
    bool has_culprit = false;
    EACH (fix, untried)
        has_culprit |= (*fix)->refusal || (*fix)->safety != safety;
    if (has_culprit) {
        sift(trial, passed, untried, safety);
    } else if (untried.count == 1) {
        EACH (fix, untried)
            (*fix)->refusal = batch.failure;
    } else {
        sift(trial, passed, part_of(untried, 0, untried.count / 2), safety);
        sift(trial, passed, part_of(untried, untried.count / 2, untried.count), safety);
    }
}

static void check_places(Trial *trial, Fix *fix) {
    Repository repository = *trial->repository;
    Arena *arena = repository.arena = &trial->current->arena;
    EACH (edit, fix->edits) {
        const File *file = edit->file;
        const char *path = repository_spelling(&repository, file->path);
        if (!fix->refusal)
            fix->refusal = repository_refusal(&repository, path);
        if (!fix->refusal && memchr(file->data, 0, file->size))
            fix->refusal = format(arena, "%s is not plain text", path);
        if (!equal(path, file->path))
            edit->file = file_new(arena, path, file->data, file->size);
    }
}

bool trial_run(Trial *trial, const Fixes *fixes, FixSafety allowed) {
    Arena *arena = &trial->current->arena;
    Fixes apart = {0};
    discard(&trial->passed);
    EACH (fix, *fixes) {
        if (!(*fix)->refusal)
            check_places(trial, *fix);
        bool is_left_out = (*fix)->refusal || (*fix)->has_passed || (*fix)->safety > allowed;
        EACH (earlier, apart)
            is_left_out = is_left_out || edits_overlap(&(*earlier)->edits, &(*fix)->edits);
        if (!is_left_out)
            PUSH(arena, apart, *fix);
    }
    Fixes passed = {0};
    sift(trial, &passed, apart, FIX_SAFE);
    if (allowed == FIX_UNSAFE)
        sift(trial, &passed, apart, FIX_UNSAFE);
    EACH (fix, passed)
        (*fix)->has_passed = true;
    return passed.count > 0;
}

void trial_keep(Trial *trial) {
    Attempt *passed = trial->passed;
    trial->passed = NULL;
    release(trial);
    trial->current = passed;
    trial->knows_all_findings = true;
}

void trial_turn_to(Trial *trial, Target own) {
    Attempt *turned = attempt_new(trial);
    turned->changes = edited_files_with(trial->underlay.tree, &turned->arena,
                                        &trial->current->changes, &(LineEdits){0});
    trial->own = own;
    load(trial, turned, &turned->changes, NULL);
    discard(&trial->passed);
    trial->passed = turned;
    trial_keep(trial);
}

const Loaded *trial_sources(const Trial *trial) {
    return &trial->current->loaded;
}

const EditedFiles *trial_changes(const Trial *trial) {
    return &trial->current->changes;
}
