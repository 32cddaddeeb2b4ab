#include "denials/checked.h"

#include "base/encoding.h"
#include "base/path.h"

Record *record_of_line(Arena *arena, const char *headline, Location where) {
    Record *record =
        record_new(arena, arena_strndup(arena, headline, strcspn(headline, "\n")), where);
    record_text(record, "message", NULL, record->headline);
    Span text = where.file && where.line ? span_trim(file_line(where.file, where.line)) : (Span){0};
    if (text.length)
        record_text(record, "source", "line", excerpt(arena, text));
    Strings more = split(arena, headline + strlen(record->headline), '\n');
    EACH (line, more)
        *line += strspn(*line, " ");
    record_text(record, "note", "note", more.count ? join(arena, &more, "; ") : NULL);
    return record;
}

void record_quotes(Record *answer, Records quotes) {
    if (quotes.count)
        record_child(answer, "finding", "check says", quotes.items[0]);
    if (quotes.count > 1)
        record_children(answer, "more_findings", "and",
                        (Records){quotes.items + 1, quotes.count - 1, 0});
}

static Record *quote_of(Arena *arena, const Finding *finding, const Finding *first) {
    Record *quote = record_of_line(arena, finding->headline, finding->where);
    record_text(quote, "rule", "rule", finding->rule->id);
    record_text(quote, "severity", NULL, SEVERITY_NAMES[finding->severity]);
    record_text(quote, "detail", "detail", finding->detail);
    record_text(quote, "gate", finding == first ? "gate" : NULL, finding->gate);
    if (finding->assertion.file)
        record_child(quote, "assertion", "breaks",
                     record_new(arena, "the neverallow", finding->assertion));
    /* The first one's fix is the advice of the whole answer. */
    bool has_own_fix = !equal(or_empty(finding->fix), or_empty(first->fix));
    record_text(quote, "fix", has_own_fix ? "fix" : NULL, finding->fix);
    return quote;
}

void cite_findings(Checked *checked, Record *answer, const Findings *findings) {
    Records quotes = {0};
    EACH (finding, *findings) {
        Record *quote = quote_of(checked->arena, *finding, findings->items[0]);
        PUSH(checked->arena, quotes, quote);
        PUSH(checked->arena, checked->citations, {answer, quote, *finding});
    }
    record_quotes(answer, quotes);
}

bool is_logged_file(Arena *arena, const char *logged, const File *file) {
    if (!file || !equal(path_base(logged), path_base(file->path)))
        return false;
    return !strchr(logged, '/') ||
           equal(path_base(path_folder(arena, logged)),
                 path_base(path_real(arena, path_folder(arena, file->path))));
}
