/* One thing that is wrong, and the words for it. */
#pragma once

#include "findings/baseline.h"
#include "findings/offer.h"
#include "properties/context_entry.h"
#include "rules/rule.h"

typedef struct {
    const char *message;
    Location where;
    bool is_quoted_in_text; /* the finding's own words already give this position */
} Related;

typedef enum { NO_CALL, CALL_READS, CALL_SETS } CallKind;

typedef struct {
    const Rule *rule;
    Severity severity;
    const char *headline; /* what is wrong */
    const char *detail;   /* optional */
    const char *gate;     /* optional: who refuses it */
    const char *fix;
    const char *policy_note; /* if the device's own policy does not have it: which one does */

    const char *domain, *type, *property, *class_name;
    const char *attribute;
    const char *entry,
        *cause;          /* the key of a contexts line or a service, and a word for its fault */
    const char *subject; /* tells apart findings that have none of those */
    Strings permissions;
    Strings numbers; /* the forbidden ioctl numbers that an allowxperm grants */
    ContextEntries labels;
    Location where, assertion;
    LIST(Related) related;

    CallKind call;            /* if its place is a call in code */
    bool is_version_conflict; /* an older vendor policy and the system's assertions disagree */
    bool is_repeat; /* of a property rule's finding: waivers and baselines see it, reports do not */
    const Offer *offer;          /* its fix as edits, if that was asked for */
    const char *no_offer_reason; /* where findings of its kind can have one */
    Strings targets;             /* in a run on several: those that have it */
    const char *fingerprint;
    size_t folded; /* further findings of its cause that it stands for */
} Finding;

typedef LIST(Finding *) Findings;

/* A finding before its rule's gates have judged it, with what they ask about. */
typedef struct {
    Finding finding;
    Partition partition;
    unsigned refusers; /* REFUSED_BY_BUILD and so on */
    bool is_asserted;
    bool crosses_versions; /* it arises only where an older vendor policy meets a newer system */
    const char *blamed_type, *blamed_attribute; /* where the line to change is a membership */
} Draft;

void finding_relate(Arena *arena, Finding *finding, const char *message, Location where,
                    bool is_quoted_in_text);

/* The headline, the detail and the gate as one text. */
const char *finding_message(Arena *arena, const Finding *finding);

/* What the finding is about, with no position in it. */
BaselineEntry finding_key(Arena *arena, const Finding *finding);
