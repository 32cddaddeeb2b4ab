#include "fixes/missing_attribute.h"

#include "fixes/te_text.h"

void plan_missing_attribute(Planner *planner, Fix *fix) {
    Arena *arena = planner->arena;
    const Finding *finding = fix->cures.items[0];
    Location declared = planner_declaration(planner, or_empty(finding->type));
    /* A finding that is at its label is about another side's type, which has other uses. */
    if (!declared.file || !finding->attribute || location_compare(declared, finding->where) != 0 ||
        !planner_may_change(planner, fix, declared.file->path))
        return;
    const TeStatement *statement = te_statement_with(arena, declared, finding->type, "type");
    if (te_is_plain(statement, "type")) {
        Span last = statement->words.items[statement->words.count - 1];
        edit_replace(arena, &fix->edits, declared.file, (Span){last.start + last.length, 0},
                     format(arena, ", %s", finding->attribute));
    } else {
        edit_append(arena, &fix->edits, declared.file,
                    format(arena, "typeattribute %s %s;\n", finding->type, finding->attribute));
    }
    fix->summary = format(arena, "give %s the attribute %s", finding->type, finding->attribute);
    PUSH(arena, fix->types, finding->type);
}
