#include "syntax/usual_forms.h"

enum { LONGEST_WORD = 1024 };

/* The name a.b bounds a type by the type a, and CIL has names of its own. */
bool is_usual_name(const char *name) {
    return !strchr(name, '.') && strlen(name) <= LONGEST_WORD &&
           !starts_with(name, "base_typeattr_") && !equal(name, "cil_gen_require");
}

bool is_usual_path(const char *path) {
    return !strchr(path, '"') && strlen(path) <= LONGEST_WORD;
}

bool is_list_of_names(const Expr *set) {
    for (uint32_t i = 0; set->kind == EXPR_UNION && i < set->count; i++)
        if (set->items[i]->kind != EXPR_NAME)
            return false;
    return set->kind == EXPR_NAME || (set->kind == EXPR_UNION && set->count);
}

/* Only an assertion may say `*` or `~`, and only of a whole set. */
static bool is_plain_set(const Expr *set, bool is_assertion) {
    if (set->kind == EXPR_ALL)
        return is_assertion;
    if (set->kind == EXPR_NOT)
        return is_assertion && is_plain_set(set->items[0], false);
    if (set->kind == EXPR_AND)
        return is_plain_set(set->items[0], false) && is_plain_set(set->items[1]->items[0], false);
    for (uint32_t i = 0; i < set->count; i++)
        if (!is_plain_set(set->items[i], false))
            return false;
    return true;
}

static bool has_first_or_last_number(const Expr *set) {
    if (set->kind == EXPR_RANGE)
        return set->low == 0 || set->high == UINT16_MAX;
    for (uint32_t i = 0; i < set->count; i++)
        if (has_first_or_last_number(set->items[i]))
            return true;
    return false;
}

/* checkpolicy gets the complement of such numbers wrong, and the device has what it wrote. */
static bool is_usual_access(const Access *access) {
    return !access->extended || access->permissions->kind != EXPR_NOT ||
           !has_first_or_last_number(access->permissions);
}

bool is_usual_rule(const AccessStatement *rule, bool is_assertion) {
    return is_usual_access(rule->access) && (is_assertion || !expr_excludes_self(rule->target)) &&
           is_plain_set(rule->source, is_assertion) && is_plain_set(rule->target, is_assertion);
}

/* In CIL the file name "*" stands for none. */
bool is_usual_transition(const Transition *rule) {
    return is_list_of_names(rule->classes) && is_plain_set(rule->source, false) &&
           is_plain_set(rule->target, false) && !expr_has_self(rule->source) &&
           !expr_has_self(rule->target) && !equal(or_empty(rule->file_name), "\"*\"");
}

bool stretches_end_at(const Spans *stretches, const char *end) {
    const Span *last = stretches->count ? &stretches->items[stretches->count - 1] : NULL;
    return last && last->start + last->length == end;
}

void stretches_add(Arena *arena, Spans *stretches, const char *previous_end, Span text) {
    const char *end = text.start + text.length;
    if (stretches_end_at(stretches, previous_end))
        text.start = stretches->items[--stretches->count].start;
    PUSH(arena, *stretches, {text.start, (size_t)(end - text.start)});
}
