/* From options to a loaded device and a written report: the steps that commands share. */
#pragma once

#include "analysis/analysis.h"
#include "base/output.h"
#include "cli/options.h"

enum { EXIT_CLEAN = 0, EXIT_FINDINGS = 1, EXIT_NOT_CHECKED = 2 };

typedef struct {
    Run *run;
    const Options *options;
    Tree *tree;
    ExprPool pool;
    const Config *config;
    const Device *device;
    bool only_reads, is_for_rules, needs_cil, skips_user_policy, checks_all; /* see DeviceRequest */
} Invocation;

Invocation invocation_new(Tree *tree, const Options *options);

/* The configuration's path, or NULL if there is none. */
const char *invocation_find_config(const Invocation *invocation);
bool invocation_load_config(Invocation *invocation, const File *file);
bool invocation_read_config(Invocation *invocation);

/* The input is the operand after the command's own `skipped_operands`. */
bool invocation_load_device(Invocation *invocation, size_t skipped_operands, DeviceNeeds needs);

Analysis *invocation_analysis(const Invocation *invocation);

/* Its stream is NULL if the output cannot be opened. */
Report invocation_start_report(Invocation *invocation, Output **output);
int invocation_write_answer(Invocation *invocation, const Record *answer);
