#include "makefiles/gap_effects.h"

#include "makefiles/variables.h"

typedef struct {
    Arena *arena;
    Map by_line;     /* the gaps themselves; the key is the bytes of `Gap.line` */
    Map by_variable; /* the gap on which each variable depends */
    GapEffects doubts;
} Search;

static const Gap *gap_behind_names(const Search *search, const MakeLine *line) {
    const char *end = line->argument.start + line->argument.length;
    bool takes_bare_name = line->kind == MAKE_IF || line->kind == MAKE_ELSE;
    for (const char *at = line->argument.start; search->by_variable.count && at < end; at++) {
        const char *start = at;
        while (at < end && is_make_name_character(*at))
            at++;
        bool is_reference = at > start && (takes_bare_name ||
                                           (start > line->code.start && strchr("({", start[-1])));
        const Gap *gap =
            is_reference ? map_find(&search->by_variable, start, (size_t)(at - start)) : NULL;
        if (gap)
            return gap;
    }
    return NULL;
}

/* Every makefile sets these for itself, or only adds to them. */
static bool passes_doubt_on(Span name) {
    const WantedVariable *wanted = wanted_variable(name);
    return !span_is(name, "LOCAL_PATH") && (!wanted || wanted->use == USE_SETTING);
}

static void search_makefile(Search *search, const Makefile *makefile) {
    size_t depth = 0;
    size_t doubtful_depth = 0;
    const Gap *condition = NULL; /* behind the outermost open condition that is in doubt */
    EACH (line, makefile->lines) {
        depth += line->kind == MAKE_IF;
        if (line->kind == MAKE_ENDIF && depth && depth-- == doubtful_depth)
            condition = NULL;
        if (!line->code.length || line->kind == MAKE_RECIPE || line->kind == MAKE_ENDIF)
            continue;
        const Gap *cause = map_find(&search->by_line, (const char *)&line, sizeof(void *));
        cause = cause ? cause : condition;
        cause = cause ? cause : gap_behind_names(search, line);
        if (!cause)
            continue;
        PUSH(search->arena, search->doubts, {line, cause});
        if (!condition && (line->kind == MAKE_IF || line->kind == MAKE_ELSE)) {
            condition = cause;
            doubtful_depth = depth;
        }
        if (line->kind == MAKE_ASSIGNMENT && passes_doubt_on(line->name) &&
            !map_find(&search->by_variable, line->name.start, line->name.length))
            map_put(search->arena, &search->by_variable, span_copy(search->arena, line->name),
                    cause);
    }
}

GapEffects gap_effects_find(Arena *arena, const Makefiles *makefiles, const Gaps *gaps) {
    Search search = {.arena = arena};
    EACH (gap, *gaps)
        *map_slot(arena, &search.by_line, (const char *)&gap->line, sizeof(void *)) = gap;
    for (size_t known = SIZE_MAX; gaps->count && known != search.by_variable.count;) {
        known = search.by_variable.count;
        search.doubts.count = 0;
        EACH (makefile, *makefiles)
            search_makefile(&search, *makefile);
    }
    return search.doubts;
}

const Gap *gap_behind(const GapEffects *doubts, const MakeLine *line) {
    EACH (doubt, *doubts)
        if (doubt->line == line)
            return doubt->cause;
    return NULL;
}

/* No rule judges the properties of the system side, and few packages are scripts. */
static bool matters(const WantedVariable *wanted, const MakeLine *line) {
    switch (wanted->use) {
    case USE_PROP_FILES:
    case USE_PROPERTIES:
        return is_vendor_side(wanted->partition);
    case USE_SCRIPTS:
        return span_contains(line->argument, ".rc");
    case USE_SEARCH:
        return false;
    default:
        return true;
    }
}

/* What the statement decides for us, or NULL. */
static const char *effect_of(Arena *arena, const GapEffect *doubt) {
    const MakeLine *line = doubt->line;
    if (line->kind == MAKE_ASSIGNMENT) {
        const WantedVariable *wanted = wanted_variable(line->name);
        return wanted && matters(wanted, line) ? span_copy(arena, line->name) : NULL;
    }
    if (line->kind != MAKE_INCLUDE && line->kind != MAKE_OTHER)
        return NULL;
    if (line->kind == MAKE_INCLUDE || span_contains(line->code, "inherit-product"))
        return "which makefiles are read";
    /* A function that we lack could set anything, so its arguments have to tell. */
    const char *code = span_copy(arena, line->code);
    bool is_own_command = doubt->cause->line == line && doubt->cause->kind == GAP_COMMAND;
    bool is_only_output = starts_with(code, "$(error") || starts_with(code, "$(warning") ||
                          starts_with(code, "$(info");
    if (is_own_command || is_only_output || !starts_with(code, "$("))
        return NULL;
    if (strcasestr(code, "policy"))
        return "the policy";
    return strcasestr(code, "_propert") || strcasestr(code, "-propert") ? "the properties" : NULL;
}

void gap_effects_add_notices(Arena *arena, const GapEffects *doubts, Strings *notices) {
    enum { MOST_EFFECTS = 3 };
    Map reported = {0};
    EACH (first, *doubts) {
        const char *start = format(
            arena, "%s: %s", location_string(arena, first->cause->line->where), first->cause->what);
        if (!map_add(arena, &reported, start))
            continue;
        Strings effects = {0};
        for (const GapEffect *doubt = first; doubt < doubts->items + doubts->count; doubt++) {
            const char *effect = doubt->cause == first->cause ? effect_of(arena, doubt) : NULL;
            if (effect && !strings_contain(&effects, effect))
                PUSH(arena, effects, effect);
        }
        if (effects.count)
            PUSH(arena, *notices,
                 format(arena, "%s, and counts as empty; it may change %s", start,
                        join_some(arena, &effects, MOST_EFFECTS)));
    }
}
