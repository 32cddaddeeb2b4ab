#include "fixes/kinds.h"

#include "base/limits.h"
#include "base/path.h"
#include "fixes/denial_fix.h"
#include "fixes/line_endings.h"
#include "fixes/missing_attribute.h"
#include "fixes/owner_macro.h"
#include "fixes/platform_copies.h"
#include "fixes/property_move.h"
#include "fixes/repeated_line.h"
#include "fixes/system_ext_move.h"
#include "fixes/type_rename.h"
#include "fixes/unused_violator.h"
#include "fixes/vendor_init_grant.h"

/* Which findings share one fix. */
typedef enum { ONE_FOR_EACH, ONE_FOR_A_TYPE } Sharing;

typedef struct {
    const char *rule_id;
    PlanFix *plan;
    Sharing sharing;
    FixSafety safety;
} FixKind;

/* Of two fixes that overlap, the earlier kind goes first. */
static const FixKind KINDS[] = {
    {"stray-character", plan_line_endings, ONE_FOR_EACH, FIX_SAFE},
    {"contexts-syntax", plan_line_endings, ONE_FOR_EACH, FIX_SAFE},
    {"file-contexts", plan_line_endings, ONE_FOR_EACH, FIX_SAFE},
    {"service-contexts", plan_line_endings, ONE_FOR_EACH, FIX_SAFE},
    {"seapp-contexts", plan_line_endings, ONE_FOR_EACH, FIX_SAFE},
    {"misread-file", plan_line_endings, ONE_FOR_EACH, FIX_UNSAFE},
    {"contexts-duplicate", plan_repeated_line, ONE_FOR_EACH, FIX_SAFE},
    {"file-contexts", plan_repeated_line, ONE_FOR_EACH, FIX_SAFE},
    {"service-contexts", plan_repeated_line, ONE_FOR_EACH, FIX_SAFE},
    {"seapp-contexts", plan_repeated_line, ONE_FOR_EACH, FIX_SAFE},
    {"treble-violator", plan_unused_violator, ONE_FOR_EACH, FIX_SAFE},
    {"vendor-write-violator", plan_unused_violator, ONE_FOR_EACH, FIX_SAFE},
    {"core-writes-vendor-property", plan_system_ext_move, ONE_FOR_A_TYPE, FIX_UNSAFE},
    {"core-writes-vendor-restricted", plan_system_ext_move, ONE_FOR_A_TYPE, FIX_UNSAFE},
    {"vendor-type-namespace", plan_type_rename, ONE_FOR_A_TYPE, FIX_SAFE},
    {"property-without-owner", plan_owner_macro, ONE_FOR_A_TYPE, FIX_SAFE},
    {"frozen-policy", plan_frozen_copy, ONE_FOR_EACH, FIX_UNSAFE},
    {"compat-mapping", plan_new_type_listing, ONE_FOR_EACH, FIX_UNSAFE},
    {"label-lacks-attribute", plan_missing_attribute, ONE_FOR_EACH, FIX_UNSAFE},
    {"vendor-prop-file-denied", plan_property_move, ONE_FOR_EACH, FIX_UNSAFE},
    {"vendor-prop-file-denied", plan_vendor_init_grant, ONE_FOR_A_TYPE, FIX_UNSAFE},
    {"vendor-setprop-denied", plan_vendor_init_grant, ONE_FOR_A_TYPE, FIX_UNSAFE},
    {"vendor-trigger-dropped", plan_vendor_init_grant, ONE_FOR_A_TYPE, FIX_UNSAFE},
    {"code-property-denied", plan_call_grant, ONE_FOR_EACH, FIX_UNSAFE},
};

static bool is_of_kind(const Finding *finding, const FixKind *kind) {
    return finding->rule->is_built_in && equal(finding->rule->id, kind->rule_id) &&
           finding->severity >= SEVERITY_WARNING && finding->where.file &&
           (finding->type || kind->sharing == ONE_FOR_EACH);
}

typedef struct {
    const FixKind *kind;
    Fix *fix;
} Cause;

typedef LIST(Cause) Causes;

static Causes causes_of(Arena *arena, const Findings *findings) {
    Causes causes = {0};
    Map by_type = {0};
    for (const FixKind *kind = KINDS; kind < KINDS + COUNT_OF(KINDS); kind++) {
        if (kind > KINDS && kind->plan != kind[-1].plan)
            by_type = (Map){0};
        EACH (finding, *findings) {
            if (!is_of_kind(*finding, kind))
                continue;
            bool is_shared = kind->sharing == ONE_FOR_A_TYPE;
            Fix *fix = is_shared ? map_get(&by_type, (*finding)->type) : NULL;
            if (!fix)
                PUSH(arena, causes, {kind, fix = NEW(arena, Fix)});
            if (is_shared)
                map_put(arena, &by_type, (*finding)->type, fix);
            PUSH(arena, fix->cures, *finding);
        }
    }
    return causes;
}

bool fixes_are_likely(Planner planner, const Findings *findings) {
    enum { MOST_PLANNED = 50 };
    Causes causes = causes_of(planner.arena, findings);
    planner.findings = findings;
    planner.policy_files = NEW(planner.arena, Files);
    for (size_t i = 0; i < causes.count && i < MOST_PLANNED; i++) {
        Fix *fix = causes.items[i].fix;
        causes.items[i].kind->plan(&planner, fix);
        EACH (edit, fix->edits)
            planner_may_change(&planner, fix, edit->file->path);
        if (fix->summary && !fix->refusal)
            return true;
    }
    return causes.count > MOST_PLANNED;
}

Fixes fixes_plan(Planner *planner, const Findings *findings) {
    Arena *arena = planner->arena;
    planner->findings = findings;
    Causes causes = causes_of(arena, findings);
    Fixes fixes = {0};
    EACH (cause, causes) {
        if (fixes.count == LIMIT_FIXES)
            break;
        cause->fix->safety = cause->kind->safety;
        cause->kind->plan(planner, cause->fix);
        if (cause->fix->edits.count || cause->fix->refusal)
            PUSH(arena, fixes, cause->fix);
    }
    return fixes;
}

/* With no device to say where the platform is, its folders are told by what lies beside them. */
static bool is_platforms(Tree *tree, const File *file) {
    Arena *arena = tree->run->arena;
    const char *folder = path_folder(arena, path_real(arena, file->path));
    return tree->kind(tree, path_join(arena, folder, "../private/security_classes")) != ENTRY_NONE;
}

Fixes fixes_plan_for_faults(Tree *tree) {
    const Run *run = tree->run;
    Fixes fixes = {0};
    Map seen = {0};
    EACH (fault, run->faults) {
        Fix *fix = NEW(run->arena, Fix);
        if (fault->where.file && !is_platforms(tree, fault->where.file))
            plan_plain_text(run->arena, fix, fault->where);
        if (fix->edits.count && map_add(run->arena, &seen, fix->summary))
            PUSH(run->arena, fixes, fix);
    }
    return fixes;
}
