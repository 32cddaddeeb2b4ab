#include "checkout/cil_faults.h"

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

static void place_transition_conflict(Run *run, const Statements *written) {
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

/* Of the names on the line, the one from the latest partition is the likeliest to be at fault. */
static Location declaration_behind(Arena *arena, const Statements *written, Location in_cil) {
    Location found = {0};
    const char *at = span_copy(arena, file_line(in_cil.file, in_cil.line));
    for (size_t length = 0; *(at += strspn(at, "() \t")); at += length) {
        length = strcspn(at, "() \t");
        const Symbol *symbol = statements_find(written, arena_strndup(arena, at, length));
        if (symbol && (!found.file || symbol->declared.file->partition > found.file->partition))
            found = symbol->declared;
    }
    return found;
}

void place_cil_fault(Run *run, const Statements *written, const File *cil) {
    Location where =
        run->faults_in_error.count ? run->faults_in_error.items[0].where : (Location){0};
    run->faults_in_error.count = 0;
    place_transition_conflict(run, written);
    if (where.file == cil)
        where = declaration_behind(run->arena, written, where);
    if (!where.file || run->faults.count || run->cause.where.file)
        return;
    const char *message = run->error;
    run_forget_error(run);
    run_add_fault(run, (Fault){.where = where, .message = message});
}
