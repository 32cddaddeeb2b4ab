/* An access is allowed already, or needs a line, a label or trust; or it cannot be granted. Where
 * there are several ways out, one function chooses the way and another puts it in words. */
#include "denials/access_answer.h"

#include "advice/assertion_advice.h"
#include "advice/catch_all.h"
#include "advice/vendor_init_advice.h"
#include "analysis/property_owner.h"
#include "denials/levels.h"
#include "denials/needed_access.h"
#include "denials/notes.h"
#include "denials/own_type_answer.h"
#include "denials/verdicts.h"

static bool is_property(const Question *question) {
    return question->group->denial.kind != DENIAL_AVC;
}

static bool is_for_vendor(const Question *question) {
    const Analysis *analysis = question->why->analysis;
    return !is_private(analysis, question->domain) && !is_private(analysis, question->type);
}

static bool has_catch_all(const Question *question) {
    const Policy *policy = question->why->analysis->policy;
    return is_catch_all(&(LoggedObject){question->group->denial.type,
                                        policy->classes[question->class_id].name, NULL, NULL});
}

/* These are too wide also where a new type is not the answer. */
static bool may_be_relabelled(const Question *question) {
    const char *type = question->group->denial.type;
    return has_catch_all(question) || type_is_in(question->why->analysis, type, "sysfs_type") ||
           (equal(type, "vendor_file") &&
            type_is_in(question->why->analysis, question->group->denial.domain, "coredomain"));
}

static bool names_its_objects(const DenialGroup *group) {
    EACH (object, group->objects)
        if (!object->path && !object->name)
            return false;
    return group->objects.count > 0;
}

/* Better advice than the first refusal's, or NULL. */
static const char *property_advice(const Question *question) {
    Analysis *analysis = question->why->analysis;
    const Denial *denial = &question->group->denial;
    if (!is_property(question))
        return NULL;
    const char *unlabelled = advice_for_unlabelled(
        analysis, denial->type, !type_is_in(analysis, denial->domain, "coredomain"));
    if (unlabelled || !equal(denial->domain, "vendor_init") || !analysis->device->policy.statements)
        return unlabelled;
    return advice_for_vendor_init(analysis, denial->type,
                                  denial->kind == DENIAL_READ ? WANTS_TO_READ : WANTS_TO_SET);
}

/* Whatever else is known, no Android lets ordinary domains set these two. */
static bool sets_default_property(const Question *question) {
    const Denial *denial = &question->group->denial;
    return is_property(question) && denial->kind != DENIAL_READ &&
           (equal(denial->type, "default_prop") || equal(denial->type, "vendor_default_prop"));
}

static bool is_devices_own(const Question *question) {
    const Symbol *symbol = statements_find(question->why->analysis->device->policy.statements,
                                           question->group->denial.type);
    return symbol && symbol->declared.file->partition != PARTITION_SYSTEM;
}

typedef enum {
    ASK_THE_OWNER,
    TRUST_THE_TYPE,
    GIVE_A_TRUSTED_TYPE,
    HAS_A_NEWER_LABEL,
    TRUSTED_TYPE_IS_REFUSED,
    TRUST_THE_DOMAIN,
} WayPastConstraint;

/* Fills in `plan` for the ways that relabel the objects. */
static WayPastConstraint way_past_constraint(Question *question, const Violation *access,
                                             Relabelling *plan) {
    Analysis *analysis = question->why->analysis;
    const Denial *denial = &question->group->denial;
    /* Android gives categories to what must stay with one app or user. */
    bool is_someones =
        strchr(question->group->levels.items->target, ':') && !is_devices_own(question);
    if (type_is_in(analysis, denial->type, "domain") || is_someones ||
        denied_by_constraints(question, access, NULL, TRUSTED_OBJECT).count) {
        bool trust_helps = !type_is_in(analysis, denial->domain, "appdomain") &&
                           !denied_by_constraints(question, access, NULL, TRUSTED_SUBJECT).count;
        return trust_helps ? TRUST_THE_DOMAIN : ASK_THE_OWNER;
    }
    if (is_devices_own(question))
        return TRUST_THE_TYPE;
    Relabelling own_types = plan_own_types(question, true);
    if (!own_types.is_possible)
        return TRUSTED_TYPE_IS_REFUSED;
    *plan = own_types;
    return plan->lines.count ? GIVE_A_TRUSTED_TYPE : HAS_A_NEWER_LABEL;
}

static const char *constraint_advice(Arena *arena, WayPastConstraint way, const Denial *denial,
                                     const Proposal *proposal) {
    switch (way) {
    case TRUST_THE_TYPE:
        return format(arena, "if processes of every level may share %s, make it an " TRUSTED_OBJECT,
                      denial->type);
    case GIVE_A_TRUSTED_TYPE:
        return "give it a type of its own with " TRUSTED_OBJECT ", and grant that";
    case HAS_A_NEWER_LABEL:
        return "the log is older than the object's label";
    case TRUSTED_TYPE_IS_REFUSED:
        return "a type of its own with " TRUSTED_OBJECT " would pass the constraint, but it "
               "cannot be granted to this domain; let a service do the work";
    case TRUST_THE_DOMAIN:
        return format(
            arena,
            "if it must work for every app and user, it needs %stypeattribute %s " TRUSTED_SUBJECT
            "; that lifts every level check, so passing a file descriptor is safer",
            proposal ? format(arena, "%s and ", join(arena, &proposal->lines, " ")) : "",
            denial->domain);
    default:
        return "the object belongs to another app or user; have its owner open it and pass the "
               "file descriptor, or use a binder call";
    }
}

static void trust_own_type(Question *question, const Proposal *proposal, PolicyLines *lines) {
    Arena *arena = question->why->arena;
    PUSH(arena, *lines,
         {"file.te",
          format(arena, "typeattribute %s " TRUSTED_OBJECT ";", question->group->denial.type),
          is_for_vendor(question)});
    if (proposal)
        add_rule_lines(question, lines, proposal, is_for_vendor(question));
}

/* `proposal` is NULL if the rules allow the access already. */
static void conclude_constraint(Question *question, const Wish *wish, const Proposal *proposal,
                                const Strings *denied) {
    Arena *arena = question->why->arena;
    const DenialGroup *group = question->group;
    Relabelling plan = {.is_complete = true};
    WayPastConstraint way = way_past_constraint(question, &wish->access, &plan);
    if (way == TRUST_THE_TYPE)
        trust_own_type(question, proposal, &plan.lines);
    record_text(question->record, "cause", "cause",
                format(arena, "%s a constraint (MLS) denies { %s } from level %s to level %s",
                       proposal ? "an allow rule is not enough:" : "the rules allow it, but",
                       join(arena, denied, " "), group->levels.items->source,
                       group->levels.items->target));
    record_names(question->record, "constrained", NULL, *denied);
    conclude(question, "constraint", "instead",
             constraint_advice(arena, way, &group->denial, proposal));
    list_lines(question, &plan.lines, plan.is_complete);
}

static const char *relabelling_advice(Arena *arena, const Relabelling *plan, const char *type) {
    if (plan->is_labelled)
        return "the log is older than the object's label; grant that";
    if (plan->has_new_type)
        return format(
            arena,
            "%s is shared by all that has no label of its own; declare a type, and grant that",
            type);
    return "give it the type that the policy has for its kind, which the domain may use already";
}

/* False if the objects cannot have types of their own; `instead` may then say why. */
static bool conclude_own_types(Question *question, const Refusals *refusals, const char **instead) {
    Relabelling plan = plan_own_types(question, has_catch_all(question));
    if (plan.is_forbidden && !is_property(question))
        *instead = "a type of its own would be refused too; move the work to a domain that may do "
                   "it, such as a HAL";
    if (!plan.is_possible)
        return false;
    const char *advice =
        relabelling_advice(question->why->arena, &plan, question->group->denial.type);
    if (!plan.lines.count && plan.is_labelled)
        conclude_allowed(question);
    else if (refusals->count || sets_default_property(question))
        conclude_refused(question, refusals, advice);
    else
        conclude(question, "relabel", "advice", advice);
    list_lines(question, &plan.lines, plan.is_complete);
    return true;
}

static const char SOCKET_CAUSE[] =
    "the domain cannot reach the property socket; set_prop for the property's type grants that too";

/* If the answer to another denial gives the domain a set_prop, that is this one's answer too. */
static bool conclude_by_set_prop(Question *question) {
    Why *why = question->why;
    const char *call = format(why->arena, "set_prop(%s,", question->group->denial.domain);
    EACH (remedy, why->remedies) {
        EACH (line, remedy->lines) {
            if (!starts_with(line->text, call))
                continue;
            record_text(question->record, "cause", "cause", SOCKET_CAUSE);
            conclude_as(question, *remedy, line);
            return true;
        }
    }
    return false;
}

static Proposal proposal_for(Question *question, const Wish *wish) {
    Why *why = question->why;
    if (!is_socket_denial(&question->group->denial))
        return proposal_for_wish(&why->macros[is_for_vendor(question)], wish);
    record_text(question->record, "cause", "cause", SOCKET_CAUSE);
    Proposal both_steps = proposal_for_socket(why->analysis, question->domain);
    return both_steps.lines.count ? both_steps
                                  : proposal_for_access(why->analysis, &wish->access, NULL);
}

static void note_wide_label(Question *question) {
    static const char *const wide[] = {"sysfs", "proc", "device", "vendor_data_file", NULL};
    const char *type = question->group->denial.type;
    if (has_catch_all(question) ||
        (table_index(wide, type) >= 0 && !equal(question->group->denial.class_name, "dir")))
        add_note(question,
                 format(question->why->arena,
                        "%s labels many things; a type of its own would be narrower", type));
}

/* Only a trial on sources can tell what else the role breaks, so it is not listed as `lines`. */
static void offer_hal_role(Question *question, const Refusals *refusals, const Violation *access) {
    Why *why = question->why;
    const Denial *denial = &question->group->denial;
    EACH (refusal, *refusals) {
        const char *text =
            refusal->assertion ? hal_role_line(why->analysis, refusal->assertion, access) : NULL;
        if (!text)
            continue;
        Remedy remedy = {.record = question->record};
        PUSH(why->arena, remedy.lines,
             {format(why->arena, "%s.te", denial->domain), text,
              !is_private(why->analysis, access->source)});
        PUSH(why->arena, remedy.outcomes,
             {denial->domain, denial->type, denial->class_name, denial->permissions, NULL});
        PUSH(why->arena, why->remedies, remedy);
        return;
    }
}

static const char *advice_for_missing_label(const Question *question) {
    const char *stored = question->group->denial.stored_type;
    if (!stored)
        return "the object has no label, or one that this policy lacks: label it in "
               "file_contexts and run restorecon, or mount its file system with context=";
    return format(question->why->arena,
                  "the object is labelled %s, which the device's policy lacks: declare that type, "
                  "or label the object in file_contexts and run restorecon",
                  stored);
}

void answer_access(Question *question) {
    Analysis *analysis = question->why->analysis;
    Violation logged = logged_access(question, NULL);
    Wish wish = wish_for(question, NULL);
    if (is_granted(question, &logged)) {
        Strings denied = denied_by_constraints(question, &logged, NULL, NULL);
        if (denied.count)
            conclude_constraint(question, &wish, NULL, &denied);
        else
            conclude_allowed(question);
        return;
    }
    if (equal(question->group->denial.type, "unlabeled")) {
        conclude(question, "relabel", "advice", advice_for_missing_label(question));
        return;
    }
    if (is_socket_denial(&question->group->denial) && conclude_by_set_prop(question))
        return;
    Proposal proposal = proposal_for(question, &wish);
    Refusals refusals = proposal_refusals(analysis, &proposal);
    const char *instead = is_property(question) && question->group->denial.kind != DENIAL_READ
                              ? advice_for_barred_setter(analysis, question->domain)
                              : NULL;
    if (instead) {
        conclude_refused(question, &refusals, instead);
        return;
    }
    instead = property_advice(question);
    if (may_be_relabelled(question) && names_its_objects(question->group) &&
        conclude_own_types(question, &refusals, &instead))
        return;
    if (refusals.count || sets_default_property(question)) {
        conclude_refused(question, &refusals, instead);
        note_dontaudit(question);
        offer_hal_role(question, &refusals, &logged);
        return;
    }
    Strings denied = denied_by_constraints(question, &wish.access, NULL, NULL);
    if (denied.count) {
        conclude_constraint(question, &wish, &proposal, &denied);
        return;
    }
    conclude_add(question, &proposal, is_for_vendor(question));
    note_wide_label(question);
    note_what_follows(question, &wish.access);
    const Denial *denial = &question->group->denial;
    if (denial->rule_id && !equal(or_empty(type_owner(analysis, denial->type)), "vendor"))
        add_note(question,
                 "or move the block to a system-side script, or trigger on a vendor. property");
}
