/* A rule's record: the one source of its check, its messages, its help and its page in the docs. */
#pragma once

#include "labels/seapp_contexts.h"
#include "rules/path_demands.h"
#include "statements/statements.h"

typedef enum { SEVERITY_OFF, SEVERITY_NOTE, SEVERITY_WARNING, SEVERITY_ERROR } Severity;
typedef enum {
    RULE_NEVERALLOW,
    RULE_EMPTY_ATTRIBUTE,
    RULE_LABELS,
    RULE_PATH_LABELS,
    RULE_EXECUTABLES,
    RULE_CODED
} RuleKind;
typedef enum { PER_PAIR, PER_TYPE, PER_NAME } Granularity;
/* COMMAND_ALL is `check --all`, which also runs the rules of the other commands. */
typedef enum { COMMAND_CHECK, COMMAND_NEVERALLOW, COMMAND_BOTH, COMMAND_ALL } RuleCommand;
enum { REFUSED_BY_BUILD = 1, REFUSED_BY_BOOT = 2, REFUSED_BY_CTS = 4 };

extern const char *const SEVERITY_NAMES[];

/* Every part that is given must hold. Levels are 0, and flags -1, when they are not given. */
typedef struct {
    int min_sdk, max_sdk, min_launch_api, max_launch_api, min_vendor_api, max_vendor_api;
    int compatible_property, older_vendor, asserted, user_build, automotive;
    unsigned partitions, refusers;
    Strings attributes, causes;
    const char *domain_in;
    const Pattern *name, *type;
} Condition;

/* The first gate whose condition holds gives a finding its severity, and says who refuses it. */
typedef struct {
    Condition condition;
    Severity severity;
    const char *says;
} Gate;

/* A rule's assertion from one Android version on. */
typedef struct {
    int min_sdk;
    Strings needs;
    AccessStatement statement;
} RuleVariant;

typedef struct {
    unsigned partitions;
    bool only_typed_exact;
    const Pattern *name, *require_name, *forbid_name, *require_type, *forbid_type;
} LabelRule;

/* A neverallow line of the platform's seapp_contexts. */
typedef struct {
    int min_sdk, max_sdk;
    const SeappLine *line;
} SeappAssertion;

/* Lines of one file. docs/architecture.md says what the path can be. */
typedef struct {
    const char *path, *text;
} ExampleFile;

typedef LIST(ExampleFile) ExampleFiles;

/* `corrected` holds only the files that change. */
typedef struct {
    ExampleFiles faulty, corrected;
} Example;

typedef struct {
    const char *id;
    const char *summary, *help, *message, *fix;
    Example example;
    Location where;
    size_t order;
    bool is_built_in;
    RuleCommand command;
    int min_sdk, min_launch_api;

    Severity severity;
    LIST(Gate) gates;
    bool is_overridden; /* by the configuration, which outranks the gates */
    Severity override;

    Strings needs;
    Condition may_lack;
    const char *may_lack_reason;

    RuleKind kind;
    LIST(RuleVariant) variants; /* newest first */
    const Pattern *names;
    const char *type_in;
    Granularity per;
    const char *attribute, *exempts_from;
    Location attribute_location;
    LabelRule labels;
    PathDemands demands;
    Strings attributes;
    LIST(RuleVariant) excused_access;
    LIST(SeappAssertion) seapp_assertions;
    const char *check, *advice; /* names of C functions */
} Rule;

typedef LIST(Rule *) Rules;

Rule *rules_find(const Rules *rules, const char *id);

/* The same, but an unknown id is an error that names the nearest one. */
Rule *rules_require(Run *run, const Rules *rules, const char *id, Location where);

const RuleVariant *rule_variant(const Rule *rule, int sdk);

/* The highest severity that its findings can have. */
Severity rule_top_severity(const Rule *rule);
bool rule_runs_in(const Rule *rule, RuleCommand command);
bool rule_is_turned_off(const Rule *rule);
