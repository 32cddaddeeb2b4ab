/* One device under one set of rules: what checks, advice and queries share. */
#pragma once

#include "analysis/grants.h"
#include "device/device.h"
#include "rules/rule.h"

typedef struct CodeUses CodeUses;

typedef struct {
    Run *run;
    Arena *arena;
    const Device *device;
    const Policy *policy;
    Resolver *resolver;
    Grants *grants;
    const Rules *rules;
    bool fails_on_notes;

    /* Worked out on first use. */
    PropertyContexts *system_contexts;
    CodeUses *code_uses;
    Map cached_advice;
} Analysis;

typedef enum { WANTS_TO_READ, WANTS_TO_SET } PropertyUse;

Analysis *analysis_new(Run *run, const Device *device, const Rules *rules, bool fails_on_notes);
bool type_is_in(Analysis *analysis, const char *type, const char *attribute);

/* The domains that may read, or may set, a property type. */
Bitset *property_users(Analysis *analysis, TypeId type, PropertyUse use);

/* The types that a neverallow rule is narrowed to, or NULL for all. */
const Bitset *rule_target_filter(Analysis *analysis, const Rule *rule);
