/* From options to a loaded device and a written report: the steps that commands share. */
#pragma once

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
} Session;

Session session_new(Tree *tree, const Options *options);

/* The configuration's path, or NULL if there is none. */
const char *session_find_config(const Session *session);
bool session_load_config(Session *session, const File *file);
bool session_read_config(Session *session);

/* The input is the operand after the command's own `skipped_operands`. */
bool session_load_device(Session *session, size_t skipped_operands, DeviceNeeds needs);

/* Its stream is NULL if the output cannot be opened. */
Report session_start_report(Session *session, Output **output);
int session_write_answer(Session *session, const Record *answer);

/* One function for each command. They return the exit code. */
int command_check(Run *run, const Options *options);
int command_neverallow(Run *run, const Options *options);
int command_explain(Run *run, const Options *options);
int command_why(Run *run, const Options *options);
int command_rules(Run *run, const Options *options);
