/* What the checks in this folder share. */
#pragma once

#include "check/check.h"
#include "check/grants.h"

/* An access to a property that the device's own assertions forbid. */
typedef struct {
    Violation violation;
    LIST(const AccessStatement *) assertions;
    Permissions reported[SEVERITY_ERROR + 1]; /* by named rules, at each severity */
    Severity type_reported;                   /* by a rule about the type itself */
} BrokenAccess;

typedef struct {
    Run *run;
    Arena *arena;
    const Device *device;
    const Policy *policy;
    Resolver *resolver;
    const CheckRequest *request;
    Result *result;
    Grants *grants;

    /* Worked out on first use. */
    bool has_broken_accesses;
    LIST(BrokenAccess *) broken_accesses;
    Map broken_by_pair;
    PropertyContexts *system_contexts;
    Map cached_advice;
} Checker;

Checker checker_new(Run *run, const Device *device, const CheckRequest *request);

/* Why the rule cannot run on this device, or NULL. A name that it must have and lacks also sets the
 * run's error. */
const char *checker_skip_reason(Checker *checker, const Rule *rule);
bool rule_is_turned_off(const Rule *rule);

/* A finding on its way through a rule's gates. */
typedef struct {
    Finding finding;
    Partition partition;
    bool is_asserted;
    bool crosses_versions; /* it arises only where an older vendor policy meets a newer system */
} Draft;

bool checker_is_in(Checker *checker, const char *type, const char *attribute);
bool checker_condition_holds(Checker *checker, const Condition *condition, const Draft *draft);

/* Settles severity and gate from the rule's record. */
void checker_judge(Checker *checker, Draft *draft);

/* Settles the headline and the fix, where the check has not. */
void checker_advise(Checker *checker, Draft *draft);

/* Judges, advises and records, unless a gate turns the finding off. */
void checker_report(Checker *checker, Draft *draft);

const char *checker_fill(Checker *checker, const char *template, const Draft *draft);
void finding_relate(Arena *arena, Finding *finding, const char *message, Location where,
                    bool is_quoted_in_text);

/* "may set T", or "has { a b } on T:class". */
const char *describe_access(Checker *checker, const Policy *policy, const Violation *violation);

/* Starts a draft for one access: its names, its labels and the statements that grant it. */
Draft draft_access(Checker *checker, Grants *grants, const Rule *rule,
                   const AccessStatement *assertion, const Violation *violation);

/* With no statement to point at: the type's contexts line, else the policy file. */
Location checker_fallback_location(const Checker *checker, const char *type);

/* A vendor's build knows a built-in rule, and can break it alone, only on a type of its own. */
bool vendor_build_applies(const Checker *checker, const Rule *rule, const char *type);

/* The types that a neverallow rule is narrowed to, or NULL for all. */
const Bitset *rule_target_filter(Checker *checker, const Rule *rule);

/* Reports what breaks the assertion. False if it cannot be judged. */
bool checker_try_assertion(Checker *checker, Grants *grants, Resolver *resolver, const Rule *rule,
                           const AccessStatement *assertion);

void checker_find_broken_accesses(Checker *checker);
BrokenAccess *checker_broken_access(Checker *checker, const Violation *violation);

/* Each gives the reason for being skipped, or NULL when it ran. */
typedef const char *Check(Checker *checker, const Rule *rule);

Check check_neverallow_rule, check_empty_attribute, check_labels;
Check check_contexts_syntax, check_contexts_duplicates, check_contexts_types;
Check check_prop_files, check_setprops, check_triggers, check_values;
Check check_misread_files, check_actionable_property, check_stale_precompiled;
Check check_property_assertions, check_own_assertions, check_rule_files;
