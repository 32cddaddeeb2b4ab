#include "makefiles/rewrite.h"

#include "makefiles/variables.h"

static const char *const REPLACED_FUNCTIONS[] = {"shell", "wildcard", "realpath",
                                                 "file",  "error",    NULL};

/* `$(call)` takes these too, though they are no variables. */
static const char *const OTHER_FUNCTIONS[] = {
    "abspath", "addprefix",  "addsuffix",  "and",       "basename", "call",     "dir",   "eval",
    "filter",  "filter-out", "findstring", "firstword", "flavor",   "foreach",  "if",    "info",
    "join",    "lastword",   "notdir",     "or",        "origin",   "patsubst", "sort",  "strip",
    "subst",   "suffix",     "value",      "warning",   "word",     "wordlist", "words", NULL};

static bool is_among(const char *const *names, Span word) {
    while (*names && !span_is(word, *names))
        names++;
    return *names != NULL;
}

static Span name_at(const char *at, const char *end) {
    Span name = {at, 0};
    while (at + name.length < end && is_make_name_character(at[name.length]))
        name.length++;
    return name;
}

static const char *end_of(Span span) {
    return span.start + span.length;
}

static const char *skip_blanks(const char *at, const char *end) {
    while (at < end && (is_space(*at) || (*at == '\\' && at + 1 < end && is_space(at[1]))))
        at++;
    return at;
}

typedef struct {
    Text out;
    size_t number;
    uint32_t line, last_loop_line;
    const char *copied; /* the original is in `out` up to here */
} Rewriter;

static void copy_to(Rewriter *rewriter, const char *at) {
    text_append(&rewriter->out, rewriter->copied, (size_t)(at - rewriter->copied));
    rewriter->copied = at;
}

static void replace(Rewriter *rewriter, const char *from, const char *to, const char *text) {
    copy_to(rewriter, from);
    text_add(&rewriter->out, text);
    rewriter->copied = to;
}

static void insert(Rewriter *rewriter, const char *at, const char *text) {
    replace(rewriter, at, at, text);
}

static const char *site(const Rewriter *rewriter) {
    return format(rewriter->out.arena, "%zu %u ", rewriter->number, rewriter->line);
}

static void rewrite_calls(Rewriter *rewriter, const char *at, const char *end, bool may_include);

/* In text that is evaluated later, `$$` delays a reference, and our call has to wait with it. */
static void wrap_file_names(Rewriter *rewriter, Span directive, const char *end) {
    const char *names = end_of(directive);
    bool is_delayed = span_contains((Span){names, (size_t)(end - names)}, "$$");
    insert(rewriter, names, is_delayed ? " $$" : " $");
    insert(rewriter, names,
           span_is(directive, "include") ? "(call tl.required," : "(call tl.optional,");
    rewrite_calls(rewriter, names, end, false);
    insert(rewriter, end, ")");
}

static const char *end_of_argument(const char *at, const char *end) {
    for (int depth = 0; at < end; at++) {
        if (!depth && (*at == ',' || *at == ')' || *at == '}'))
            break;
        depth += (*at == '(' || *at == '{') - (*at == ')' || *at == '}');
    }
    return at;
}

/* An include that `$(eval)` will see. Returns where to go on. */
static const char *rewrite_inner_include(Rewriter *rewriter, const char *at, const char *end) {
    Span word = name_at(skip_blanks(at, end), end);
    if (!is_among((const char *[]){"include", "-include", "sinclude", NULL}, word) ||
        end_of(word) == end || !is_space(*end_of(word)))
        return at;
    const char *names_end = end_of_argument(end_of(word), end);
    wrap_file_names(rewriter, word, names_end);
    return names_end;
}

/* `dollars` is the run of them before the bracket, and `name` the word after it. */
static void rewrite_reference(Rewriter *rewriter, Span dollars, Span name, const char *end) {
    Arena *arena = rewriter->out.arena;
    if (is_among(REPLACED_FUNCTIONS, name)) {
        insert(rewriter, name.start, "call tl.");
        insert(rewriter, end_of(name), ",");
        insert(rewriter, end_of(name), span_is(name, "shell") ? site(rewriter) : "");
        return;
    }
    /* If a loop never ends, its line is then the last that we heard of. */
    if (span_is(name, "foreach") && rewriter->last_loop_line != rewriter->line) {
        rewriter->last_loop_line = rewriter->line;
        insert(rewriter, dollars.start, format(arena, "%s(tl.loops)", span_copy(arena, dollars)));
    }
    if (!span_is(name, "call"))
        return;
    Span called = name_at(skip_blanks(end_of(name), end), end);
    if (span_is(called, "shell") && *end_of(called) == ',')
        replace(rewriter, called.start, end_of(called) + 1,
                format(arena, "tl.shell,%s", site(rewriter)));
    else if (is_among(REPLACED_FUNCTIONS, called))
        insert(rewriter, called.start, "tl.");
    else if (called.length && *end_of(called) != '$' && !is_among(OTHER_FUNCTIONS, called))
        insert(rewriter, dollars.start,
               format(arena, "%s(call tl.calls,%s,%s)", span_copy(arena, dollars),
                      span_copy(arena, called), site(rewriter)));
}

static void rewrite_calls(Rewriter *rewriter, const char *at, const char *end, bool may_include) {
    bool is_in_eval = false;
    while (at < end) {
        Span dollars = {at, 0};
        while (at < end && *at == '$')
            at++, dollars.length++;
        if (at == end)
            return;
        char c = *at++;
        Span name = name_at(at, end);
        if (c == ',' && is_in_eval)
            at = rewrite_inner_include(rewriter, at, end);
        if (!dollars.length || (c != '(' && c != '{') ||
            skip_blanks(end_of(name), end) == end_of(name))
            continue;
        rewrite_reference(rewriter, dollars, name, end);
        at = end_of(name);
        if (may_include && span_is(name, "eval")) {
            is_in_eval = true;
            at = rewrite_inner_include(rewriter, at, end);
        }
    }
}

static void rewrite_line(Rewriter *rewriter, const MakeLine *line) {
    rewriter->line = line->where.line;
    /* Android's make allows a call after a tab outside a rule, and `ifeq(` with no gap. */
    if (line->kind != MAKE_RECIPE && line->whole.start[0] == '\t')
        replace(rewriter, line->whole.start, line->whole.start + 1, " ");
    if (line->kind == MAKE_IF && *end_of(line->name) == '(')
        insert(rewriter, end_of(line->name), " ");

    if (line->kind == MAKE_LOAD) {
        insert(rewriter, line->code.start, "$(call tl.error,a makefile may not load a plug-in) #");
    } else if (line->kind == MAKE_INCLUDE) {
        wrap_file_names(rewriter, line->name, end_of(line->code));
    } else if (line->kind == MAKE_ASSIGNMENT && span_is(line->sign, "!=")) {
        replace(rewriter, line->sign.start, end_of(line->sign), ":= $(call tl.shell,");
        insert(rewriter, end_of(line->sign), site(rewriter));
        rewrite_calls(rewriter, end_of(line->sign), end_of(line->code), true);
        insert(rewriter, end_of(line->code), ")");
    } else {
        if (line->kind == MAKE_ASSIGNMENT && wanted_variable(line->name))
            insert(rewriter, line->name.start, "$(tl.assigns)");
        rewrite_calls(rewriter, line->code.start, end_of(span_trim(line->whole)), true);
    }
}

Span makefile_rewrite(Arena *arena, const Makefile *makefile, size_t number) {
    Rewriter rewriter = {.out.arena = arena, .number = number, .copied = makefile->file->data};
    EACH (line, makefile->lines)
        if (line->code.length)
            rewrite_line(&rewriter, line);
    copy_to(&rewriter, makefile->file->data + makefile->file->size);
    return (Span){text_string(&rewriter.out), rewriter.out.length};
}
