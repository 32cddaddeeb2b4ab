#include "makefiles/gap_effects.h"

#include "make/scan.h"

/* No rule judges the properties of the system side, and few packages are scripts. */
static bool matters(const WantedVariable *wanted, const MakeStatement *statement) {
    switch (wanted->use) {
    case USE_PROP_FILES:
    case USE_PROPERTIES:
        return is_vendor_side(wanted->partition);
    case USE_SCRIPTS:
        return span_contains(statement->argument, ".rc");
    case USE_SETTING:
    case USE_FOLDERS:
        return true;
    default:
        return false;
    }
}

/* In `$(if ...,$(eval NAME += ...))`, the gap may have kept the assignment from being made. */
static const char *evaluated_name(Arena *arena, const MakeStatement *statement, const char *code) {
    static const char start[] = "$(eval ";
    for (const char *at = code; (at = strstr(at, start));) {
        at += strlen(start);
        Span name = {at += strspn(at, " "), 0};
        while (is_make_name_character(at[name.length]))
            name.length++;
        const WantedVariable *wanted = wanted_variable(name);
        if (wanted && matters(wanted, statement))
            return span_copy(arena, name);
    }
    return NULL;
}

/* What a statement that is no assignment decides for us, or NULL. */
static const char *effect_of(Arena *arena, const Gap *gap, const MakeStatement *statement) {
    if (statement->kind != MAKE_INCLUDE && statement->kind != MAKE_RULE)
        return NULL;
    if (statement->kind == MAKE_INCLUDE || span_contains(statement->code, "inherit-product"))
        return "which makefiles are read";
    /* A function that we lack or did not call could set anything, so its arguments have to tell. */
    const char *code = span_copy(arena, statement->code);
    const char *name = evaluated_name(arena, statement, code);
    bool is_command = starts_with(code, "$(shell");
    bool is_only_output = starts_with(code, "$(error") || starts_with(code, "$(warning") ||
                          starts_with(code, "$(info");
    if (name || (is_command && gap->site == statement) || is_only_output ||
        !starts_with(code, "$("))
        return name;
    if (strcasestr(code, "policy"))
        return "the policy";
    return strcasestr(code, "_propert") || strcasestr(code, "-propert") ? "the properties" : NULL;
}

void gap_effects_add(GapEffects *effects, const Gap *gap, const MakeStatement *statement,
                     const char *assigned) {
    Arena *arena = effects->arena;
    const char *effect = assigned ? assigned : effect_of(arena, gap, statement);
    if (!effect || (assigned && !matters(wanted_variable(span_of(assigned)), statement)))
        return;
    const char *key = format(arena, "%s: %s", location_string(arena, gap->site->where), gap->what);
    GapEffect *known = map_get(&effects->by_gap, key);
    if (!known) {
        known = NEW(arena, GapEffect);
        known->gap = key;
        map_put(arena, &effects->by_gap, key, known);
        PUSH(arena, effects->all, known);
    }
    if (!strings_contain(&known->effects, effect))
        PUSH(arena, known->effects, effect);
}

void gap_effects_add_notices(Arena *arena, const GapEffects *effects, Strings *notices) {
    enum { MOST_EFFECTS = 3 };
    EACH (effect, effects->all)
        PUSH(arena, *notices,
             format(arena, "%s, and counts as empty; it may change %s", (*effect)->gap,
                    join_some(arena, &(*effect)->effects, MOST_EFFECTS)));
}
