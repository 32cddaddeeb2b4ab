#include "checkout/transition_faults.h"

static const char *value_after(Arena *arena, const char *message, const char *key) {
    const char *at = strstr(message, key);
    if (!at)
        return "";
    at += strlen(key);
    return arena_strndup(arena, at, strcspn(at, " ),\n"));
}

static bool names(Arena *arena, const Expr *expr, const char *name) {
    Exprs all = {0};
    expr_collect_names(arena, expr, &all);
    EACH (each, all)
        if (equal((*each)->name, name))
            return true;
    return false;
}

/* A rule can reach its types through attributes, so the one that spells out the most wins. */
static const Transition *find_rule(Arena *arena, const Statements *written, const char *source,
                                   const char *target, const char *result) {
    const Transition *best = NULL;
    int best_score = -1;
    EACH (rule, written->transitions) {
        if (!names(arena, rule->result, result))
            continue;
        int score = names(arena, rule->source, source) + names(arena, rule->target, target);
        if (score > best_score) {
            best = rule;
            best_score = score;
        }
    }
    return best;
}

void place_transition_conflict(Run *run, const Statements *written) {
    Arena *arena = run->arena;
    const char *message = strstr(or_empty(run->error), "Conflicting type rules");
    if (!message)
        return;
    const char *source = value_after(arena, message, "scontext=");
    const char *target = value_after(arena, message, "tcontext=");
    const char *results[] = {value_after(arena, message, "result="),
                             value_after(arena, message, "existing=")};
    const Transition *rules[] = {find_rule(arena, written, source, target, results[0]),
                                 find_rule(arena, written, source, target, results[1])};
    if (!rules[0] || !rules[1])
        return;
    /* The later partition is the likelier place for the fix. */
    int own = rules[1]->where.file->partition > rules[0]->where.file->partition;
    run->error = NULL;
    run_add_fault(
        run, (Fault){rules[own]->where,
                     format(arena,
                            "two type transitions conflict: %s on %s:%s gives %s here, and "
                            "%s at %s",
                            source, target, value_after(arena, message, "tclass="), results[own],
                            results[!own], location_string(arena, rules[!own]->where)),
                     rules[!own]->where});
}
