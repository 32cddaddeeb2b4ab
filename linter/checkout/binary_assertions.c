#include "checkout/binary_assertions.h"

#include "statements/assertion_search.h"

typedef struct {
    const Statements *statements;
    Strings lost; /* the names whose exclusion has no effect */
} Reading;

static const Expr *as_analyzed(Reading *reading, const Expr *set, bool is_excluded) {
    ExprPool *pool = reading->statements->pool;
    const Symbol *symbol =
        set->kind == EXPR_NAME ? statements_lookup(reading->statements, set) : NULL;
    if (symbol && symbol->is_expanded) {
        if (is_excluded)
            PUSH(pool->arena, reading->lost, set->name);
        return expr_pop(pool, EXPR_UNION, pool->stack.count);
    }
    if (!set->count)
        return set;
    size_t depth = pool->stack.count;
    for (uint32_t i = 0; i < set->count; i++)
        PUSH(pool->arena, pool->stack,
             as_analyzed(reading, set->items[i], is_excluded != (set->kind == EXPR_NOT)));
    return expr_pop(pool, set->kind, depth);
}

static const Expr *with_self(ExprPool *pool, const Expr *set) {
    size_t depth = pool->stack.count;
    PUSH(pool->arena, pool->stack, set);
    PUSH(pool->arena, pool->stack, expr_leaf(pool, EXPR_SELF));
    return expr_pop(pool, EXPR_UNION, depth);
}

static const char *fix_for(Arena *arena, const Statements *statements, const char *lost) {
    const char *server = format(arena, "%s_server", lost);
    const char *wrap = "put the assertion inside build_test_only(`...')";
    return statements_find(statements, server)
               ? format(arena, "exclude %s in its place, if that covers the access; or %s", server,
                        wrap)
               : wrap;
}

static void report(const DevicePolicy *policy, const AccessStatement *assertion,
                   const Strings *lost, const Violation *violation, SourceBuild *build) {
    Arena *arena = policy->resolver->arena;
    const char *name = "self";
    EACH (attribute, *lost) {
        const Bitset *members = resolver_named(policy->resolver, *attribute);
        if (bitset_has(members, violation->source) || bitset_has(members, violation->target))
            name = *attribute;
    }
    const char *source = policy_name(policy->compiled, violation->source);
    const char *target = policy_name(policy->compiled, violation->target);
    PUSH(arena, build->remarks,
         {"split-build", format(arena, "-%s %s %s", name, source, target),
          format(arena,
                 "the build refuses this assertion: it tests it again on the binary policy, where "
                 "it cannot exclude %s%s, and there the access of %s to %s breaks it",
                 equal(name, "self") ? "" : "the expanded attribute ", name, source, target),
          fix_for(arena, policy->statements, name), true, assertion->where});
}

void note_binary_assertions(const DevicePolicy *policy, SourceBuild *build) {
    const Statements *statements = policy->statements;
    EACH (assertion, statements->assertions) {
        if (assertion->is_build_test || assertion->access->extended)
            continue;
        Reading reading = {.statements = statements};
        AccessStatement analyzed = *assertion;
        analyzed.source = as_analyzed(&reading, assertion->source, false);
        analyzed.target = as_analyzed(&reading, assertion->target, false);
        if (expr_excludes_self(assertion->target))
            analyzed.target = with_self(statements->pool, analyzed.target);
        else if (!reading.lost.count)
            continue;
        Violations found = {0};
        resolver_violations(policy->resolver, &analyzed, NULL, &found);
        EACH (violation, found) {
            if (!resolver_covers(policy->resolver, assertion, violation->source,
                                 violation->target)) {
                report(policy, assertion, &reading.lost, violation, build);
                break;
            }
        }
    }
}
