/* From options to a loaded device and a written report: the steps that commands share. */
#pragma once

#include "analysis/analysis.h"
#include "base/output.h"
#include "cli/options.h"
#include "input/targets.h"

enum { EXIT_CLEAN = 0, EXIT_FINDINGS = 1, EXIT_NOT_CHECKED = 2 };

typedef struct {
    Run *run;
    const Options *options;
    Tree *tree;
    const Tree *tree_before; /* the snapshot before the change, if a change is checked */
    ExprPool pool;
    const Config *config;
    Targets targets; /* all that were asked for, once they are known */
    Strings target_notices;
    const Target *target; /* the one to load; NULL: the first */
    const Device *device;
    TargetOutcomes outcomes; /* in place of the device, after a run on several targets */
    bool only_reads, is_for_rules, needs_cil, skips_user_policy, checks_all; /* see DeviceRequest */
} Invocation;

Invocation invocation_new(Tree *tree, const Options *options);

/* The configuration's path, or NULL if there is none. */
const char *invocation_find_config(const Invocation *invocation);
bool invocation_load_config(Invocation *invocation, const File *file);
bool invocation_read_config(Invocation *invocation);

/* The options and the configuration together, less the operand. */
InputRequest invocation_request(const Invocation *invocation);

/* Fills in `targets`. The input is the first operand, if there is one. */
bool invocation_find_targets(Invocation *invocation);

/* The one that is loaded. */
Target invocation_target(const Invocation *invocation);

/* The input is the operand after the command's own `skipped_operands`. */
bool invocation_load_device(Invocation *invocation, size_t skipped_operands, DeviceNeeds needs);

Analysis *invocation_analysis(const Invocation *invocation);

/* Its stream is NULL if the output cannot be opened. */
Report invocation_start_report(Invocation *invocation, Output **output);
int invocation_write_answer(Invocation *invocation, const Record *answer);
