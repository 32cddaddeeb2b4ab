#include "fixes/property_move.h"

#include "advice/vendor_init_advice.h"
#include "make/parser.h"
#include "makefiles/variables.h"

/* NAME=VALUE in the statement, if it is written as one plain word. */
static Span pair_in(const MakeStatement *statement, const char *name) {
    Span word;
    for (Span rest = statement->argument; span_next_word(&rest, &word);) {
        word.length -= word.start[word.length - 1] == '\\';
        const char *sign = word.start + strlen(name);
        bool is_plain =
            !memchr(word.start, '$', word.length) && !memchr(word.start, '"', word.length);
        if (span_starts_with(word, name) && (starts_with(sign, "=") || starts_with(sign, "?=")) &&
            is_plain && word.start[word.length - 1] != '=')
            return word;
    }
    return (Span){0};
}

static bool is_movable(Planner *planner, const MakeStatement *statement, const Finding *finding) {
    Location where = finding->where;
    return finding->type && finding->property &&
           equal(finding->rule->id, "vendor-prop-file-denied") &&
           equal(where.file->path, statement->where.file->path) &&
           where.line >= statement->where.line &&
           where.line <=
               line_at(where.file, statement->whole.start + statement->whole.length - 1) &&
           pair_in(statement, finding->property).start &&
           belongs_to_system_side(planner->analysis, finding->property, finding->type);
}

static Span without_backslash(Span line) {
    while (line.length &&
           (is_space(line.start[line.length - 1]) || line.start[line.length - 1] == '\\'))
        line.length--;
    return line;
}

/* The statement's lines less the pairs, or NULL if nothing else is in it. */
static const char *rest_of(Arena *arena, const MakeStatement *statement, const Spans *pairs) {
    size_t words = 0;
    Span word;
    for (Span rest = statement->argument; span_next_word(&rest, &word);)
        words += !span_is(word, "\\");
    if (words == pairs->count)
        return NULL;
    Strings lines = {0};
    Span line;
    for (Span rest = statement->code; span_next_line(&rest, &line);) {
        Text kept = {.arena = arena};
        line = without_backslash(line);
        for (size_t i = 0; i < line.length; i++) {
            EACH (pair, *pairs)
                if (pair->start == line.start + i)
                    i += pair->length + (i + pair->length < line.length);
            if (i < line.length)
                text_append(&kept, line.start + i, 1);
        }
        Span left = without_backslash(span_of(text_string(&kept)));
        if (left.length)
            PUSH(arena, lines, span_copy(arena, left));
    }
    return join(arena, &lines, " \\\n");
}

static bool has_moved(const Fix *fix, Analysis *after) {
    EACH (finding, fix->cures) {
        bool is_there = false;
        EACH (line, after->device->init.props)
            is_there |= equal(line->name, (*finding)->property) &&
                        !is_vendor_side(line->where.file->partition);
        if (!is_there)
            return false;
    }
    return true;
}

/* The findings of one statement share a fix, which the first of them plans. */
void plan_property_move(Planner *planner, Fix *fix) {
    Arena *arena = planner->arena;
    const Finding *own = fix->cures.items[0];
    const File *file = own->where.file;
    const MakeStatement *statement =
        ends_with(file->path, ".mk")
            ? makefile_statement_at(makefile_parse(arena, file->path, file), own->where.line)
            : NULL;
    const WantedVariable *variable = statement ? wanted_variable(statement->name) : NULL;
    if (!variable || variable->use != USE_PROPERTIES)
        return;
    Findings cures = {0};
    Spans pairs = {0};
    Strings moved = {0};
    EACH (finding, *planner->findings) {
        if (!is_movable(planner, statement, *finding))
            continue;
        PUSH(arena, cures, *finding);
        PUSH(arena, pairs, pair_in(statement, (*finding)->property));
        PUSH(arena, moved, span_copy(arena, pairs.items[pairs.count - 1]));
    }
    if (!cures.count || cures.items[0] != own)
        return;
    const char *target = system_side_variable(planner->analysis);
    const char *rest = rest_of(arena, statement, &pairs);
    const char *indent =
        arena_strndup(arena, statement->whole.start, strspn(statement->whole.start, " "));
    const char *joint = moved.count > 1 ? format(arena, " \\\n%s    ", indent) : " ";
    edit_replace(arena, &fix->edits, file, statement->code,
                 format(arena, "%s%s%s%s +=%s%s", or_empty(rest), rest ? "\n" : "",
                        rest ? indent : "", target, joint, join(arena, &moved, joint)));
    fix->summary = format(arena, "move %s to %s", join_some(arena, &moved, 3), target);
    fix->cures = cures;
    fix->has_worked = has_moved;
}
