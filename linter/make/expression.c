/* Recursive descent: `parse_until` reads plain text up to a stop character, and calls
 * `parse_reference` at each `$`, which calls it back for names and arguments.
 *
 * Real makefiles lean on kati's accidents, so these are kept. The best known is that kati looks for
 * a reference's closing bracket one byte past the text. That is why `ifeq (true,$(X)` works: the
 * one bracket closes both. So a parser here may report that it used one byte more than it had. */
#include "make/expression.h"

#include "base/limits.h"
#include "make/functions.h"
#include "make/scan.h"

typedef struct {
    const char *stops; /* NULL: none. In an argument, the first is the function's closing bracket */
    MakeContext context;
    bool trims_end;
} Extent;

static const MakeExpr *parse_until(MakeExprParser *parser, Span text, Extent extent, size_t *used);

static MakeExpr *new_expr(MakeExprParser *parser, MakeExprKind kind) {
    MakeExpr *expr = NEW(parser->arena, MakeExpr);
    expr->kind = kind;
    return expr;
}

static const MakeExpr *new_text(MakeExprParser *parser, Span text) {
    MakeExpr *expr = new_expr(parser, MAKE_TEXT);
    expr->text = text;
    return expr;
}

static void add_part(MakeExprParser *parser, MakeExpr *whole, const MakeExpr *part) {
    PUSH(parser->arena, whole->parts, part);
}

static void add_text(MakeExprParser *parser, MakeExpr *whole, Span text) {
    if (text.length)
        add_part(parser, whole, new_text(parser, text));
}

static const MakeExpr *wrap(MakeExprParser *parser, MakeExprKind kind, const MakeExpr *first,
                            const MakeExpr *second, const MakeExpr *third) {
    MakeExpr *expr = new_expr(parser, kind);
    const MakeExpr *parts[] = {first, second, third};
    for (size_t i = 0; i < COUNT_OF(parts) && parts[i]; i++)
        add_part(parser, expr, parts[i]);
    return expr;
}

static const MakeExpr *new_reference(MakeExprParser *parser, const MakeExpr *name) {
    return wrap(parser, MAKE_REFERENCE, name, NULL, NULL);
}

static const MakeExpr *fail(MakeExprParser *parser, const char *message) {
    parser->fault = parser->fault ? parser->fault : message;
    return new_text(parser, span_of(""));
}

static char peek(Span text, size_t at) {
    if (at > text.length)
        return '\0';
    return text.start[at];
}

static bool is_among(const char *set, char c) {
    return set && c && strchr(set, c);
}

/* Parses from `*at` on, and moves it to the stop. */
static const MakeExpr *parse_from(MakeExprParser *parser, Span text, Extent extent, size_t *at) {
    size_t used = 0;
    const MakeExpr *expr = parse_until(parser, make_after(text, *at), extent, &used);
    *at += used;
    return expr;
}

static size_t skip_space(Span text, size_t at) {
    return text.length - make_trim_left(make_after(text, at)).length;
}

static const MakeExpr *parse_arguments(MakeExprParser *parser, Span text,
                                       const MakeFunction *function, char closer, size_t *at) {
    MakeExpr *expr = new_expr(parser, MAKE_APPLICATION);
    expr->function = function;
    *at = skip_space(text, *at);
    if (*at == text.length)
        return expr;
    for (bool is_closed = false; !is_closed && *at < text.length; ++*at) {
        bool is_last = expr->parts.count + 1 == function->most;
        bool trims = function->form == MAKE_AND || function->form == MAKE_OR;
        Extent extent = {(char[]){closer, is_last ? '\0' : ',', '\0'}, MAKE_IN_ARGUMENT,
                         trims || (function->form == MAKE_IF && !expr->parts.count)};
        *at = trims ? skip_space(text, *at) : *at;
        add_part(parser, expr, parse_from(parser, text, extent, at));
        if (*at >= text.length || parser->fault)
            return fail(parser,
                        format(parser->arena, "unterminated call to function '%s': missing '%c'",
                               function->name, closer));
        is_closed = text.start[*at] == closer;
    }
    if (expr->parts.count < function->least)
        return fail(parser,
                    format(parser->arena, "insufficient number of arguments (%zu) to function '%s'",
                           expr->parts.count, function->name));
    return expr;
}

/* `*at` is on the colon. Without an `=`, that is a part of the name. */
static const MakeExpr *parse_substitution(MakeExprParser *parser, Span text, const MakeExpr *name,
                                          char closer, size_t *at) {
    ++*at;
    const MakeExpr *from =
        parse_from(parser, text, (Extent){.stops = (char[]){closer, '=', 0}}, at);
    if (peek(text, (*at)++) == closer)
        return new_reference(
            parser, wrap(parser, MAKE_SEQUENCE, name, new_text(parser, span_of(":")), from));
    const MakeExpr *to = parse_from(parser, text, (Extent){.stops = (char[]){closer, 0}}, at);
    ++*at;
    return wrap(parser, MAKE_SUBSTITUTION, name, from, to);
}

/* `text` starts with the `$`. */
static const MakeExpr *parse_reference(MakeExprParser *parser, Span text, size_t *at) {
    *at = 2;
    if (text.start[1] != '(' && text.start[1] != '{')
        return new_reference(parser, new_text(parser, (Span){text.start + 1, 1}));
    char closer = text.start[1] == '(' ? ')' : '}';
    const MakeExpr *name =
        parse_from(parser, text, (Extent){.stops = (char[]){closer, ':', ' ', 0}}, at);
    if (is_among(" \\", peek(text, *at))) {
        const MakeFunction *function = name->kind == MAKE_TEXT ? make_function(name->text) : NULL;
        if (function) {
            ++*at;
            return parse_arguments(parser, text, function, closer, at);
        }
        Extent rest = {.stops = (char[]){closer, ':', 0}};
        name = wrap(parser, MAKE_SEQUENCE, name, parse_from(parser, text, rest, at), NULL);
    }
    if (peek(text, *at) == ':')
        return parse_substitution(parser, text, name, closer, at);
    if (peek(text, (*at)++) == closer)
        return new_reference(parser, name);
    /* With a bracket short, the name ends at the first one, and the rest of the text is lost. */
    const char *end = memchr(text.start, closer, text.length);
    *at = text.length;
    if (!end)
        return fail(parser, "unterminated variable reference");
    Span written = {text.start + 2, (size_t)(end - text.start) - 2};
    return new_reference(parser, new_text(parser, written));
}

typedef struct {
    MakeExprParser *parser;
    Span text;
    Extent extent;
    MakeExpr sequence;
    size_t at, pending; /* the text between them is not yet in `sequence` */
    size_t open_brackets;
} Scanner;

static Span pending_text(const Scanner *scanner) {
    return make_after(make_before(scanner->text, scanner->at), scanner->pending);
}

static void end_text(Scanner *scanner, size_t skipped) {
    add_text(scanner->parser, &scanner->sequence, pending_text(scanner));
    scanner->at += skipped;
    scanner->pending = scanner->at;
}

/* This and the next return false where the expression ends. */
static bool scan_dollar(Scanner *scanner) {
    Span rest = make_after(scanner->text, scanner->at);
    const char *stops = scanner->extent.stops;
    if (rest.length < 2)
        return false;
    bool is_before_stop = is_among(scanner->open_brackets ? stops + 1 : stops, rest.start[1]);
    if (is_before_stop || rest.start[1] == '$') {
        scanner->at++;
        end_text(scanner, !is_before_stop);
        return !is_before_stop;
    }
    size_t used = 0;
    const MakeExpr *reference = parse_reference(scanner->parser, rest, &used);
    end_text(scanner, used);
    add_part(scanner->parser, &scanner->sequence, reference);
    return !scanner->parser->fault;
}

static bool scan_backslash(Scanner *scanner) {
    Span text = scanner->text;
    Span rest = make_after(text, scanner->at);
    if (!make_continues_at(text, scanner->at)) {
        if (span_starts_with(rest, "\\#") && scanner->extent.context != MAKE_IN_DEFINE)
            end_text(scanner, 1);
        else
            scanner->at += span_starts_with(rest, "\\\\");
        scanner->at++;
        return true;
    }
    if (is_among(scanner->extent.stops, ' '))
        return false;
    add_text(scanner->parser, &scanner->sequence, make_trim_right(pending_text(scanner)));
    add_text(scanner->parser, &scanner->sequence, span_of(" "));
    size_t at = scanner->at + (span_starts_with(rest, "\\\r\n") ? 3 : 2);
    while (make_continues_at(text, at) || (at < text.length && is_among(" \t", text.start[at])))
        at += text.start[at] == '\\' ? 2 : 1;
    scanner->pending = scanner->at = at;
    return true;
}

static bool scan_character(Scanner *scanner) {
    const Extent *extent = &scanner->extent;
    char c = scanner->text.start[scanner->at];
    if (!scanner->open_brackets && !is_letter(c) && is_among(extent->stops, c))
        return false;
    if (c == '#' && !extent->stops && extent->context == MAKE_IN_LINE)
        return false;
    if (c == '$')
        return scan_dollar(scanner);
    if (c == '\\' && extent->context != MAKE_IN_RECIPE)
        return scan_backslash(scanner);
    if (extent->context == MAKE_IN_ARGUMENT && extent->stops) {
        scanner->open_brackets += c == (*extent->stops == ')' ? '(' : '{');
        scanner->open_brackets -= c == *extent->stops;
    }
    scanner->at++;
    return true;
}

static const MakeExpr *parse_until(MakeExprParser *parser, Span text, Extent extent, size_t *used) {
    if (parser->depth == LIMIT_NESTING)
        return fail(parser, format(parser->arena, "references are nested more than %d levels deep",
                                   LIMIT_NESTING));
    text.length -= text.length && text.start[text.length - 1] == '\r';
    Scanner scanner = {parser, text, extent, .sequence.kind = MAKE_SEQUENCE};
    parser->depth++;
    while (scanner.at < text.length && scan_character(&scanner))
        continue;
    parser->depth--;
    *used = scanner.at;
    Span last = extent.trims_end ? make_trim_right(pending_text(&scanner)) : pending_text(&scanner);
    if (!scanner.sequence.parts.count)
        return new_text(parser, last);
    add_text(parser, &scanner.sequence, last);
    return scanner.sequence.parts.count == 1
               ? scanner.sequence.parts.items[0]
               : arena_copy(parser->arena, &scanner.sequence, sizeof scanner.sequence);
}

const MakeExpr *make_parse_expr(MakeExprParser *parser, Span text, MakeContext context) {
    size_t used = 0;
    return parse_until(parser, text, (Extent){.context = context}, &used);
}

bool make_parse_pair(MakeExprParser *parser, Span text, const MakeExpr **left,
                     const MakeExpr **right) {
    size_t at = 0;
    *left = parse_from(parser, text, (Extent){.stops = ",", .trims_end = true}, &at);
    if (peek(text, at) != ',')
        return false;
    *right = make_parse_expr(parser, make_trim_left(make_after(text, at + 1)), MAKE_IN_LINE);
    return true;
}
