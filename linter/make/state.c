#include "make/state.h"

#include "base/limits.h"

/* Copying this many bytes counts as one step. */
enum { BYTES_IN_STEP = 8 };

void make_fail(Make *make, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    run_set_error(make->run, make->site ? make->site->where : (Location){0}, "%s",
                  format_list(&make->arena, format, arguments));
    va_end(arguments);
}

void make_refuse(Make *make, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    if (!make->run->error)
        make->host.refuse(make, format_list(&make->arena, format, arguments), make->doubt,
                          MAKE_STOP_INVALID);
    va_end(arguments);
}

static bool has_room(Make *make, size_t bytes) {
    size_t used =
        make->arena.total + make->scratch.total + make->run->arena->total - make->run_memory_before;
    if (used + bytes > LIMIT_MAKE_MEMORY && !make->run->error)
        make_fail(make, "the makefiles need more than %zu MiB; does a value grow without end?",
                  LIMIT_MAKE_MEMORY / MEBIBYTE);
    return !make->run->error;
}

bool make_spend(Make *make, size_t steps) {
    make->steps += steps;
    if (make->steps > LIMIT_MAKE_STEPS && !make->run->error)
        make_fail(make, "the makefiles take more than %d steps; does a loop never end?",
                  LIMIT_MAKE_STEPS);
    return has_room(make, 0);
}

bool make_enter(Make *make) {
    if (make->depth == LIMIT_MAKE_DEPTH)
        make_fail(make,
                  "make is more than %d levels deep; does a function call itself without end?",
                  LIMIT_MAKE_DEPTH);
    if (!make_spend(make, 2))
        return false;
    make->depth++;
    return true;
}

/* A statement or a reference can be two bytes of text, and takes far more once it is parsed. */
bool make_may_parse(Make *make, Span text) {
    size_t pieces = 0;
    for (size_t i = 0; i < text.length; i++)
        pieces += text.start[i] == '\n' || text.start[i] == '$' || text.start[i] == ',' ||
                  text.start[i] == '\\';
    return make_spend(make, text.length) &&
           has_room(make, text.length + pieces * 2 * sizeof(MakeStatement));
}

void make_put(Make *make, Text *out, Span text) {
    bool fits = out->length + text.length < out->capacity;
    if (text.length && make_spend(make, 1 + text.length / BYTES_IN_STEP) &&
        (fits || has_room(make, 2 * (out->length + text.length))))
        text_append(out, text.start, text.length);
}

static void empty(Make *make, Text *text) {
    text->arena = &make->arena;
    text->length = 0;
    if (text->data)
        *text->data = '\0';
}

Text *make_buffer(Make *make) {
    if (make->buffers_used == make->buffers.count)
        PUSH(&make->arena, make->buffers, NEW(&make->arena, Text));
    Text *buffer = make->buffers.items[make->buffers_used++];
    empty(make, buffer);
    return buffer;
}

void doubt_add(Doubt *doubt, Doubt more) {
    doubt->unknown = doubt->unknown ? doubt->unknown : more.unknown;
    doubt->absent = doubt->absent ? doubt->absent : more.absent;
}

void make_add_gap(Make *make, GapKind kind, const char *format, ...) {
    const Gap **place = kind == GAP_ABSENT_FILE ? &make->doubt.absent : &make->doubt.unknown;
    if (!make->site || *place)
        return;
    va_list arguments;
    va_start(arguments, format);
    Gap gap = {make->site, format_list(&make->arena, format, arguments), kind};
    va_end(arguments);
    *place = arena_copy(&make->arena, &gap, sizeof gap);
}

MakeVariable *make_find(const Make *make, Span name) {
    return map_find(&make->variables, name.start, name.length);
}

MakeVariable *make_variable(Make *make, Span name) {
    MakeVariable *variable = make_find(make, name);
    if (variable)
        return variable;
    variable = NEW(&make->arena, MakeVariable);
    variable->name = span_copy(&make->arena, name);
    *map_slot(&make->arena, &make->variables, variable->name, name.length) = variable;
    PUSH(&make->arena, make->known, variable);
    return variable;
}

static void list_variables(Make *make, MakeVariable *list) {
    make_set(make, list, span_of(list->name));
    EACH (variable, make->known)
        if (*variable != list && (*variable)->value.flavor && !(*variable)->value.obsolete)
            make_append(make, list, span_of((*variable)->name));
    make_spend(make, make->known.count);
}

MakeVariable *make_read(Make *make, Span name) {
    if (span_is(name, ".VARIABLES"))
        list_variables(make, make_variable(make, name));
    MakeVariable *variable = make_find(make, name);
    if (variable)
        doubt_add(&make->doubt, variable->value.doubt);
    if (variable && variable->value.flavor)
        return variable;
    make->host.read_unset(make, name);
    return NULL;
}

void make_set(Make *make, MakeVariable *variable, Span text) {
    MakeValue *value = &variable->value;
    *value = (MakeValue){.flavor = MAKE_SIMPLE, .storage = value->storage};
    empty(make, &value->storage);
    make_put(make, &value->storage, text);
    value->text = make_span(&value->storage);
}

void make_append(Make *make, MakeVariable *variable, Span text) {
    MakeValue *value = &variable->value;
    if (value->text.start != value->storage.data) {
        empty(make, &value->storage);
        make_put(make, &value->storage, value->text);
    }
    make_put(make, &value->storage, span_of(" "));
    make_put(make, &value->storage, text);
    value->text = make_span(&value->storage);
}
