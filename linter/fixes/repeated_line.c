#include "fixes/repeated_line.h"

#include "base/encoding.h"
#include "labels/path_order.h"
#include "labels/path_regex.h"

static const char *words_of(Arena *arena, Location where) {
    Strings words = {0};
    Span word;
    for (Span rest = file_line(where.file, where.line); span_next_word(&rest, &word);)
        PUSH(arena, words, span_copy(arena, word));
    return join(arena, &words, " ");
}

static const char *plain_start(Arena *arena, const char *regex) {
    Text path = {.arena = arena};
    for (; *regex && (*regex == '.' || !strchr(REGEX_METACHARACTERS, *regex)); regex++)
        if (*regex != '\\')
            text_append(&path, regex, 1);
    return text_string(&path);
}

/* The last line that matches a path wins, so a repeat can outrank a line between the two. */
static bool outranks_a_line(Planner *planner, Location earlier, Location later) {
    Arena *arena = planner->arena;
    Run run = {.arena = arena};
    const Label *first = NULL;
    EACH (label, planner->analysis->device->labels.of_kind[FILE_CONTEXTS]) {
        if (location_compare((*label)->where, later) == 0)
            break;
        if (first && first->type && (*label)->type && !equal(first->type, (*label)->type) &&
            strpbrk(first->name, "^$?*+|[({") && strpbrk((*label)->name, "^$?*+|[({") &&
            (label_matches(&run, first, plain_start(arena, (*label)->name)) ||
             label_matches(&run, *label, plain_start(arena, first->name))))
            return true;
        first = location_compare((*label)->where, earlier) == 0 ? *label : first;
    }
    return false;
}

void plan_repeated_line(Planner *planner, Fix *fix) {
    Arena *arena = planner->arena;
    const Finding *finding = fix->cures.items[0];
    const char *words = words_of(arena, finding->where);
    EACH (related, finding->related) {
        if (!*words || !equal(words, words_of(arena, related->where)))
            continue;
        Location extra = finding->where;
        if (repository_refusal(&planner->repository, extra.file->path) &&
            !repository_refusal(&planner->repository, related->where.file->path))
            extra = related->where;
        else if (outranks_a_line(planner, related->where, extra))
            fix->safety = FIX_UNSAFE;
        edit_remove(arena, &fix->edits, extra.file, span_trim(file_line(extra.file, extra.line)));
        fix->summary =
            format(arena, "delete the repeated line '%s'", excerpt(arena, span_of(words)));
        return;
    }
}
