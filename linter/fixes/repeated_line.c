#include "fixes/repeated_line.h"

#include "base/encoding.h"

static const char *words_of(Arena *arena, Location where) {
    Strings words = {0};
    Span word;
    for (Span rest = file_line(where.file, where.line); span_next_word(&rest, &word);)
        PUSH(arena, words, span_copy(arena, word));
    return join(arena, &words, " ");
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
        edit_remove(arena, &fix->edits, extra.file, span_trim(file_line(extra.file, extra.line)));
        fix->summary =
            format(arena, "delete the repeated line '%s'", excerpt(arena, span_of(words)));
        return;
    }
}
