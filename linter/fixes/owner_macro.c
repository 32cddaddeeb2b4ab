#include "fixes/owner_macro.h"

#include "analysis/property_owner.h"
#include "fixes/te_text.h"
#include "fixes/written_rules.h"

/* The macro's assertions must also hold for the rules that this build does not take. */
static const char *scope_of(Planner *planner, Fix *fix, const char *type, const char *owner) {
    static const char *const exempt[][3] = {
        [WANTS_TO_READ] = {"init", "dumpstate"}, [WANTS_TO_SET] = {"init"}};
    const char *scope = narrowest_scope(planner->analysis, type, owner, NULL);
    TypeId id = policy_find_type(planner->analysis->policy, type);
    WrittenRules rules = written_rules(planner, fix, type);
    EACH (rule, rules) {
        bool crosses = equal(owner, "vendor")
                           ? is_for_member(planner, rule, "coredomain", exempt[rule->use])
                           : is_for_outsider(planner, rule, "coredomain", exempt[rule->use]);
        if (crosses && bitset_has(rule->types.known, id) && !equal(scope, "public"))
            scope = rule->use == WANTS_TO_SET ? "public" : "restricted";
    }
    return scope;
}

void plan_owner_macro(Planner *planner, Fix *fix) {
    Arena *arena = planner->arena;
    const char *type = fix->cures.items[0]->type;
    Location declared = planner_declaration(planner, type);
    if (!declared.file || !planner_may_change(planner, fix, declared.file->path))
        return;
    const TeStatement *statement = te_statement_with(arena, declared, type, "type");
    if (!te_is_plain(statement, "type")) {
        fix->refusal =
            format(arena, "%s is not a plain 'type' statement", location_string(arena, declared));
        return;
    }
    const char *owner = type_owner(planner->analysis, type);
    const char *macro = format(arena, "%s_%s_prop", owner, scope_of(planner, fix, type, owner));
    Strings others = {0};
    for (size_t i = 2; i < statement->words.count; i++)
        if (!span_is(statement->words.items[i], "property_type"))
            PUSH(arena, others, span_copy(arena, statement->words.items[i]));
    Span line = file_line(declared.file, line_at(declared.file, statement->text.start));
    const char *rest =
        others.count ? format(arena, "\n%.*stypeattribute %s %s;", (int)strspn(line.start, " \t"),
                              line.start, type, join(arena, &others, ", "))
                     : "";
    edit_replace(arena, &fix->edits, declared.file, statement->text,
                 format(arena, "%s(%s)%s", macro, type, rest));
    fix->summary = format(arena, "declare %s with %s", type, macro);
    PUSH(arena, fix->types, type);
}
