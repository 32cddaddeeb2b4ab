#include "fixes/owner_macro.h"

#include "analysis/property_owner.h"
#include "fixes/te_text.h"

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
    const char *macro =
        format(arena, "%s_%s_prop", owner, narrowest_scope(planner->analysis, type, owner, NULL));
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
