#include "base/run.h"

Run *run_apart(Arena *arena) {
    return arena_copy(arena, &(Run){.arena = arena}, sizeof(Run));
}

void run_set_error(Run *run, Location where, const char *format, ...) {
    if (run->error)
        return;
    Text error = {.arena = run->arena};
    if (where.file)
        text_printf(&error, "%s: ", location_string(run->arena, where));
    va_list arguments;
    va_start(arguments, format);
    run->cause = (Fault){.where = where, .message = format_list(run->arena, format, arguments)};
    va_end(arguments);
    text_add(&error, run->cause.message);
    run->error = text_string(&error);
}

void run_add_fault(Run *run, Fault fault) {
    if (run->error && !run->faults.count)
        return;
    run_set_error(run, fault.where, "%s", fault.message);
    PUSH(run->arena, run->faults, fault);
}

void run_forget_error(Run *run) {
    run->error = NULL;
    run->faults.count = run->faults_in_error.count = 0;
}

Strings run_errors(const Run *run) {
    Strings errors = {0};
    if (run->error && !run->faults.count)
        PUSH(run->arena, errors, run->error);
    EACH (fault, run->faults)
        PUSH(run->arena, errors,
             fault->where.file ? format(run->arena, "%s: %s",
                                        location_string(run->arena, fault->where), fault->message)
                               : fault->message);
    return errors;
}
