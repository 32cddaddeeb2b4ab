#include "make/functions.h"

#include "base/encoding.h"
#include "make/file_functions.h"
#include "make/text_functions.h"

static void apply_eval(const MakeCall *call) {
    call->make->eval(call->make, call->arguments[0]);
}

static void apply_value(const MakeCall *call) {
    const MakeVariable *variable = make_read(call->make, call->arguments[0]);
    if (variable)
        make_put(call->make, call->out, variable->value.text);
}

static void apply_origin(const MakeCall *call) {
    static const char *const names[] = {"file", "override", "automatic"};
    const MakeVariable *variable = make_read(call->make, call->arguments[0]);
    make_put(call->make, call->out,
             span_of(variable ? names[variable->value.origin] : "undefined"));
}

static void apply_flavor(const MakeCall *call) {
    static const char *const names[] = {"undefined", "simple", "recursive"};
    const MakeVariable *variable = make_read(call->make, call->arguments[0]);
    make_put(call->make, call->out, span_of(names[variable ? variable->value.flavor : 0]));
}

static void apply_error(const MakeCall *call) {
    call->make->host.refuse(call->make, call->arguments[0].start, call->guard, MAKE_STOP_ASKED);
}

/* kati defines a variable when it marks it. */
static MakeVariable *define(Make *make, Span name) {
    MakeVariable *variable = make_variable(make, name);
    if (!variable->value.flavor)
        make_set(make, variable, span_of(""));
    return variable;
}

static void apply_mark(const MakeCall *call) {
    Span name;
    for (Span rest = call->arguments[0]; span_next_word(&rest, &name);)
        define(call->make, name);
}

static void apply_obsolete(const MakeCall *call) {
    Arena *arena = &call->make->arena;
    const char *advice =
        call->count > 1 ? format(arena, ". %s", excerpt(arena, call->arguments[1])) : "";
    Span name;
    for (Span rest = call->arguments[0]; make_spend(call->make, 1) && span_next_word(&rest, &name);)
        define(call->make, name)->value.obsolete = advice;
}

static void apply_nothing(const MakeCall *call) {
    (void)call;
}

static const MakeFunction FUNCTIONS[] = {
    {"call", 0, 0, NULL, MAKE_CALL},
    {"if", 2, 3, NULL, MAKE_IF},
    {"and", 0, 0, NULL, MAKE_AND},
    {"or", 0, 0, NULL, MAKE_OR},
    {"foreach", 3, 3, NULL, MAKE_FOREACH},
    {"KATI_foreach_sep", 4, 4, NULL, MAKE_FOREACH},
    {"eval", 1, 1, apply_eval, MAKE_PLAIN},
    {"value", 1, 1, apply_value, MAKE_PLAIN},
    {"origin", 1, 1, apply_origin, MAKE_PLAIN},
    {"flavor", 1, 1, apply_flavor, MAKE_PLAIN},
    {"error", 1, 1, apply_error, MAKE_PLAIN},
    {"warning", 1, 1, apply_nothing, MAKE_PLAIN},
    {"info", 1, 1, apply_nothing, MAKE_PLAIN},
    {"KATI_obsolete_var", 1, 2, apply_obsolete, MAKE_PLAIN},
    {"KATI_deprecated_var", 1, 2, apply_mark, MAKE_PLAIN},
    {"KATI_visibility_prefix", 1, 2, apply_mark, MAKE_PLAIN},
    {"KATI_deprecate_export", 1, 1, apply_nothing, MAKE_PLAIN},
    {"KATI_obsolete_export", 1, 1, apply_nothing, MAKE_PLAIN},
    {"KATI_variable_location", 1, 1, apply_nothing, MAKE_PLAIN},
    {"KATI_profile_makefile", 0, 0, apply_nothing, MAKE_PLAIN},
    {"KATI_extra_file_deps", 0, 0, apply_nothing, MAKE_PLAIN},
    {0},
};

const MakeFunction *make_function(Span name) {
    const MakeFunction *const tables[] = {FUNCTIONS, MAKE_TEXT_FUNCTIONS, MAKE_FILE_FUNCTIONS};
    for (size_t i = 0; name.length && i < COUNT_OF(tables); i++)
        for (const MakeFunction *function = tables[i]; function->name; function++)
            if (*function->name == *name.start && span_is(name, function->name))
                return function;
    return NULL;
}
