/* The policy language's tokens and its access rules: the one grammar behind the YAML `neverallow`
 * key, assertion files and policy sources. */
#pragma once

#include "base/run.h"
#include "statements/statements.h"

typedef struct Language Language;

struct Language {
    Run *run;
    ExprPool *pool;
    const File *file;
    const char *at;
    uint32_t line;

    /* The latest `#line` mark: line `mark_at` of this text is line `mark_line` of `mark_path`. */
    const char *mark_path;
    uint32_t mark_line, mark_at;

    Span token; /* empty at the end */
    Location token_location;
    const char *previous_end;
    const char *access_start; /* the `:` of the latest access rule */
    Map accesses;             /* those that were written on one line, by their text */

    /* Both optional. `relocate` turns a position in the text into the one to report. */
    bool (*on_comment)(Language *language, Span comment);
    Location (*relocate)(Language *language, Location where);
    void *owner;
};

/* Call once the run, pool, file and hooks are set. */
void language_start(Language *language);
void language_advance(Language *language);
uint32_t language_marked_line(const Language *language);
Location language_location(Language *language);
bool language_at_name(const Language *language);

/* Keywords may be written in lower or in upper case. */
bool language_at(const Language *language, const char *token);
bool language_accept(Language *language, const char *token);
bool language_expect(Language *language, const char *token);

/* On failure these set the run's error, and give NULL or false. */
const Expr *language_name(Language *language);
const Expr *language_set(Language *language);

/* `SOURCE TARGET:CLASSES PERMISSIONS`, or with `is_extended`, `... ioctl NUMBERS`. A rule with no
 * `:` part, which is about roles, has no access. */
bool language_access_rule(Language *language, bool is_extended, AccessStatement *statement);

/* One assertion standing alone, with or without `neverallow` and `;`. */
bool language_parse_assertion(Run *run, ExprPool *pool, const char *text, Location where,
                              AccessStatement *statement);
