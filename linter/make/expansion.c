/* Each expression appends its result to a buffer. Buffers are taken and given back like a stack, so
 * a long loop needs no more memory than one of its rounds.
 *
 * The arguments of $(call) and the variable of $(foreach) are global variables, as in kati: their
 * values are put aside, and put back afterwards. */
#include "make/expansion.h"

#include "base/encoding.h"
#include "make/functions.h"
#include "make/scan.h"
#include "make/text_functions.h"

#include <stdio.h>

static void expand_into(Make *make, const MakeExpr *expr, Text *out);

Span make_expand(Make *make, const MakeExpr *expr) {
    Text *buffer = make_buffer(make);
    expand_into(make, expr, buffer);
    return make_span(buffer);
}

/* Most names are plain, and need no copy. */
static Span expand_name(Make *make, const MakeExpr *expr) {
    return expr->kind == MAKE_TEXT ? expr->text : make_expand(make, expr);
}

MakeVariable *make_use(Make *make, Span name) {
    MakeVariable *variable = make_read(make, name);
    if (variable && variable->value.obsolete)
        make_refuse(make, "%s is obsolete%s", variable->name, variable->value.obsolete);
    return variable;
}

static void put_value(Make *make, const MakeVariable *variable, Text *out) {
    if (variable->value.flavor == MAKE_SIMPLE) {
        make_put(make, out, variable->value.text);
        return;
    }
    /* An $(eval) in the value may assign to the variable meanwhile. */
    const MakePart *parts = variable->value.parts.items;
    size_t count = variable->value.parts.count;
    const MakeStatement *site = make->site;
    for (size_t i = 0; i < count && !make->run->error; i++) {
        make_put(make, out, (Span){" ", i > 0});
        make->site = site ? site : parts[i].site;
        expand_into(make, parts[i].expr, out);
    }
    make->site = site;
}

static void put_variable(Make *make, Span name, Text *out) {
    MakeVariable *variable = make_use(make, name);
    if (!variable)
        return;
    if (variable->is_expanding && variable->value.parts.count) {
        const MakeStatement *definition = variable->value.parts.items[0].site;
        make->site = definition ? definition : make->site;
        make_fail(make, "Recursive variable '%s' references itself (eventually)", variable->name);
        return;
    }
    variable->is_expanding = true;
    put_value(make, variable, out);
    variable->is_expanding = false;
}

Span make_expand_variable(Make *make, const char *name) {
    Text *buffer = make_buffer(make);
    put_variable(make, span_of(name), buffer);
    return make_span(buffer);
}

static void expand_substitution(Make *make, const MakeExpr *expr, Text *out) {
    const MakeVariable *variable = make_use(make, expand_name(make, expr->parts.items[0]));
    Span arguments[3];
    arguments[0] = make_expand(make, expr->parts.items[1]);
    arguments[1] = make_expand(make, expr->parts.items[2]);
    Text *value = make_buffer(make);
    if (variable)
        put_value(make, variable, value);
    arguments[2] = make_span(value);
    make_substitute(&(MakeCall){make, arguments, COUNT_OF(arguments), .out = out});
}

/* Room in a buffer, for as long as the current expression is expanded. */
static void *temporary(Make *make, size_t count, size_t size) {
    return text_reserve(make_buffer(make), count * size);
}

static MakeCall expand_arguments(Make *make, const MakeExpr *expr, size_t first, Text *out) {
    size_t count = expr->parts.count - first;
    Span *arguments = temporary(make, count, sizeof(Span));
    MakeCall call = {make, arguments, count, out, make->doubt};
    for (size_t i = 0; i < count; i++)
        arguments[i] = make_expand(make, expr->parts.items[first + i]);
    return call;
}

typedef struct {
    MakeVariable *variable;
    MakeValue earlier;
} Binding;

static void bind(Binding *binding, MakeVariable *variable, Span text) {
    *binding = (Binding){variable, variable->value};
    variable->value = (MakeValue){.flavor = MAKE_SIMPLE, .origin = MAKE_FROM_CALL, .text = text};
}

static MakeVariable *numbered_variable(Make *make, size_t number) {
    char name[24] = {(char)('0' + number % 10)};
    if (number > 9)
        snprintf(name, sizeof name, "%zu", number);
    return make_variable(make, span_of(name));
}

/* The further arguments of an outer call are hidden too. */
static void call_variable(const MakeVariable *function, const MakeCall *call) {
    Make *make = call->make;
    size_t count = call->count;
    while (numbered_variable(make, count + 1)->value.origin == MAKE_FROM_CALL)
        count++;
    if (!make_spend(make, count))
        return;
    Binding *bindings = temporary(make, count, sizeof(Binding));
    /* The function is looked up first: `$(call 1,x)` calls what $1 was before. */
    MakeVariable *called = temporary(make, 1, sizeof *called);
    *called = *function;
    for (size_t i = 0; i < count; i++)
        bind(&bindings[i], numbered_variable(make, i + 1),
             i < call->count ? call->arguments[i] : span_of(""));
    put_value(make, called, call->out);
    for (size_t i = 0; i < count; i++)
        bindings[i].variable->value = bindings[i].earlier;
}

static void expand_call(Make *make, const MakeExpr *expr, Text *out) {
    Span name = make_trim(expand_name(make, expr->parts.items[0]));
    const MakeVariable *function = make_use(make, name);
    /* kati does not call a built-in function in this way, so that is empty in the build too. */
    if (!function && name.length && !make_function(name))
        make_add_gap(make, GAP_OTHER, "the function '%s' is not known",
                     excerpt(&make->arena, name));
    MakeCall call = expand_arguments(make, expr, 1, out);
    if (function && function->value.native && !make->run->error)
        function->value.native(&call);
    else if (function)
        call_variable(function, &call);
}

static void expand_foreach(Make *make, const MakeExpr *expr, Text *out) {
    const MakeExpr **parts = expr->parts.items;
    size_t count = expr->parts.count;
    MakeVariable *variable = make_variable(make, expand_name(make, parts[0]));
    Span separator = count == 4 ? make_expand(make, parts[1]) : span_of(" ");
    Span rest = make_expand(make, parts[count - 2]);
    Binding *binding = temporary(make, 1, sizeof *binding);
    Span word;
    for (bool is_first = true; !make->run->error && span_next_word(&rest, &word);
         is_first = false) {
        if (!is_first)
            make_put(make, out, separator);
        bind(binding, variable, word);
        expand_into(make, parts[count - 1], out);
        variable->value = binding->earlier;
    }
}

/* $(and) stops at the first argument that is empty, and $(or) at the first that is not. */
static void expand_logic(Make *make, const MakeExpr *expr, Text *out) {
    Span value = {0};
    EACH (part, expr->parts) {
        value = make_expand(make, *part);
        if ((value.length > 0) == (expr->function->form == MAKE_OR))
            break;
    }
    make_put(make, out, value);
}

static void expand_application(Make *make, const MakeExpr *expr, Text *out) {
    const MakeFunction *function = expr->function;
    if (!expr->parts.count) {
        make_fail(make, "unterminated call to function '%s'", function->name);
    } else if (function->form == MAKE_CALL) {
        expand_call(make, expr, out);
    } else if (function->form == MAKE_FOREACH) {
        expand_foreach(make, expr, out);
    } else if (function->form == MAKE_IF) {
        size_t branch = make_expand(make, expr->parts.items[0]).length ? 1 : 2;
        if (branch < expr->parts.count)
            expand_into(make, expr->parts.items[branch], out);
    } else if (function->form != MAKE_PLAIN) {
        expand_logic(make, expr, out);
    } else {
        MakeCall call = expand_arguments(make, expr, 0, out);
        if (!make->run->error)
            function->apply(&call);
        arena_recycle(&make->scratch);
    }
}

static void expand_into(Make *make, const MakeExpr *expr, Text *out) {
    if (!make_enter(make))
        return;
    size_t buffers = make->buffers_used;
    switch (expr->kind) {
    case MAKE_TEXT:
        make_put(make, out, expr->text);
        break;
    case MAKE_SEQUENCE:
        EACH (part, expr->parts)
            expand_into(make, *part, out);
        break;
    case MAKE_REFERENCE:
        put_variable(make, expand_name(make, expr->parts.items[0]), out);
        break;
    case MAKE_SUBSTITUTION:
        expand_substitution(make, expr, out);
        break;
    case MAKE_APPLICATION:
        expand_application(make, expr, out);
        break;
    }
    make->buffers_used = buffers;
    make->depth--;
}
