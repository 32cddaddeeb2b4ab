#include "checkout/recipe_steps.h"

#include "checkout/checkpolicy.h"
#include "checkout/guards.h"
#include "checkout/name_faults.h"
#include "checkout/public_limits.h"
#include "checkout/quick_compile.h"
#include "statements/resolved_access.h"

/* A set that only excludes, such as { -init }, is empty in the binary policy that checkpolicy
 * writes. In its CIL, the set holds all the rest. */
static const Expr *as_in_cil(ExprPool *pool, const Expr *set) {
    const Expr *included = set->kind == EXPR_AND ? set->items[0] : NULL;
    if (!included ||
        (included->kind != EXPR_SELF && (included->kind != EXPR_UNION || included->count)))
        return set;
    size_t depth = pool->stack.count;
    PUSH(pool->arena, pool->stack, included);
    PUSH(pool->arena, pool->stack, set->items[1]);
    return expr_pop(pool, EXPR_UNION, depth);
}

static void read_sets_as_in_cil(ExprPool *pool, const Statements *statements) {
    const AccessStatements *lists[] = {&statements->grants, &statements->assertions};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        EACH (rule, *lists[i]) {
            rule->source = as_in_cil(pool, rule->source);
            rule->target = as_in_cil(pool, rule->target);
        }
    }
    EACH (rule, statements->transitions) {
        rule->source = as_in_cil(pool, rule->source);
        rule->target = as_in_cil(pool, rule->target);
    }
}

bool recipe_read(const Sources *sources, const Recipe *recipe, SourceBuild *build,
                 ExpandedSources *expanded) {
    PolicyText text = {0};
    if (!policy_text_expand(sources, recipe, build, &text))
        return false;
    const Map *marked_files = &sources->m4->marked_files;
    WrittenPolicy *written = conf_read(sources->run, sources->parts->pool, text.conf, marked_files);
    *expanded = (ExpandedSources){text.conf, marked_files, written,
                                  recipe->has_platform_cil ? sources->technical_debt : NULL,
                                  &sources->programs->checkpolicy};
    if (written && recipe->goes_through_cil)
        read_sets_as_in_cil(sources->parts->pool, written->statements);
    return written && hide_later_names(sources->run, &text, marked_files, written->statements);
}

/* Our own checkpolicy may be older or newer than the release's. */
static void check_later_syntax(const Sources *sources, const Statements *statements) {
    if (statements->nlmsg_rules.count && !sources->release.knows_nlmsg)
        run_add_fault(
            sources->run,
            (Fault){.where = statements->first_nlmsg_rule,
                    .message = "checkpolicy knows nlmsg rules only from Android 16 QPR1"});
    EACH (assertion, statements->assertions)
        if (!sources->release.knows_not_self && expr_excludes_self(assertion->target))
            run_add_fault(
                sources->run,
                (Fault){.where = assertion->where,
                        .message = "checkpolicy knows ~self and -self only from Android 15 QPR1"});
}

bool recipe_check(const Sources *sources, const Recipe *recipe, const ExpandedSources *expanded) {
    WrittenPolicy *written = expanded->written;
    guards_mark_conditions(written->statements);
    check_later_syntax(sources, written->statements);
    if (!recipe->is_one_unit)
        check_public_limits(sources->run, &sources->files, written);
    return check_source_names(sources, recipe, written);
}

/* For `fd ~use` checkpolicy writes an empty list, which secilc refuses even in an assertion. */
static bool check_permissions_left(Run *run, const WrittenPolicy *written,
                                   const DevicePolicy *policy) {
    EACH (each, written->accesses) {
        const Access *access = each->access;
        if (access->extended || access->permissions->kind != EXPR_NOT)
            continue;
        const Bitset *classes = evaluate_classes(policy->resolver, access->classes);
        EACH_BIT (id, classes) {
            if (evaluate_permissions(policy->resolver, access->permissions, id))
                continue;
            const char *message =
                format(run->arena,
                       "the '~' leaves the class %s no permission, which secilc refuses; "
                       "take the class out of the rule, or delete the rule",
                       policy->compiled->classes[id].name);
            run_add_fault(run, (Fault){.where = each->where, .message = message});
            return false;
        }
    }
    return true;
}

bool recipe_compile(const Sources *sources, const Recipe *recipe, const ExpandedSources *expanded,
                    DevicePolicy *policy) {
    const DeviceRequest *request = sources->parts->request;
    /* Files of assertions are tried on the device's policy alone. */
    bool needs_cil = request->needs_cil && policy == &sources->parts->device->policy;
    bool is_compiled = (request->is_for_rules && !needs_cil &&
                        sources_compile_quickly(sources->run, sources->cache, expanded, policy)) ||
                       sources_compile(sources->run, sources->parts->pool, expanded, policy);
    return is_compiled && (!recipe->goes_through_cil ||
                           check_permissions_left(sources->run, expanded->written, policy));
}
