/* One pass over the lines, with a stack of the conditions that are open.
 *
 * kati has two kinds of syntax error. An unclosed reference, condition or define refuses the whole
 * file. Any other becomes a statement, and does no harm in a branch that is not taken.
 *
 * Whether a line with a tab is a recipe can depend on values, since a call may expand to a rule.
 * So such a line is parsed both ways, and evaluation chooses. */
#include "make/parser.h"

#include "base/limits.h"
#include "make/expression.h"
#include "make/scan.h"

typedef struct {
    MakeStatement *statement;
    bool is_in_else;
    bool is_chained; /* it came after an `else`, and shares that condition's `endif` */
} OpenCondition;

typedef struct {
    Arena *arena;
    Makefile *makefile;
    MakeExprParser expressions;
    Span rest;
    Span whole, line; /* the line that is being parsed, with and without its ending */
    MakeStatements *outermost;
    LIST(OpenCondition) open;
    bool may_be_in_rule;
    bool has_override, has_export; /* before this line's assignment */
} Parser;

static void parse_line(Parser *parser);
static bool parse_directive(Parser *parser, Span text, const char *const *allowed);

static Location place_of(const Parser *parser, const char *at) {
    return parser->makefile->file ? location_of(parser->makefile->file, at) : (Location){0};
}

static bool next_line(Parser *parser) {
    if (!parser->rest.length)
        return false;
    size_t length = make_line_length(parser->rest);
    parser->whole = make_before(parser->rest, length + 1);
    parser->line =
        make_before(parser->rest, length - (length && parser->rest.start[length - 1] == '\r'));
    parser->rest = make_after(parser->rest, length + 1);
    return true;
}

static Span without_comment(Span text) {
    return make_trim(make_before(text, make_find_bare(text, "#")));
}

static MakeStatement *add(Parser *parser, MakeStatementKind kind) {
    Makefile *makefile = parser->makefile;
    MakeStatement *statement = NEW(parser->arena, MakeStatement);
    *statement = (MakeStatement){.kind = kind,
                                 .makefile = makefile->file ? makefile : NULL,
                                 .where = place_of(parser, parser->whole.start),
                                 .whole = parser->whole,
                                 .code = without_comment(parser->line)};
    statement->name = statement->argument = make_before(statement->code, 0);
    MakeStatements *block = parser->outermost;
    if (parser->open.count) {
        const OpenCondition *open = &parser->open.items[parser->open.count - 1];
        block = open->is_in_else ? &open->statement->otherwise : &open->statement->body;
    }
    PUSH(parser->arena, *block, statement);
    PUSH(parser->arena, makefile->outline, statement);
    return statement;
}

static void add_fault(Parser *parser, const char *message) {
    add(parser, MAKE_FAULT)->argument = span_of(message);
}

static void refuse(Parser *parser, const char *message) {
    parser->expressions.fault = parser->expressions.fault ? parser->expressions.fault : message;
}

static const MakeExpr *parse_expr(Parser *parser, Span text) {
    return make_parse_expr(&parser->expressions, text, MAKE_IN_LINE);
}

static void parse_assignment(Parser *parser, Span text, size_t equals) {
    if (!equals) {
        add_fault(parser, "empty variable name");
        return;
    }
    MakeStatement *statement = add(parser, MAKE_ASSIGNMENT);
    bool has_sign = strchr(":+?", text.start[equals - 1]);
    statement->sign = text.start[equals - has_sign];
    statement->name = make_trim(make_before(text, equals - has_sign));
    statement->value = make_trim_left(make_after(text, equals + 1));
    statement->is_final = span_starts_with(statement->value, "$=");
    if (statement->is_final)
        statement->value = make_trim_left(make_after(statement->value, 2));
    statement->is_override = parser->has_override && !parser->has_export;
    statement->argument = without_comment(statement->value);
    statement->left = parse_expr(parser, statement->name);
    statement->right = parse_expr(parser, statement->value);
    parser->may_be_in_rule = false;
}

/* `targets` is the length of the text up to and with its colon, or 0. */
static void parse_rule(Parser *parser, Span text, size_t targets) {
    if (parser->has_export)
        return;
    if (parser->has_override) {
        targets += targets ? parser->line.length - text.length : 0;
        text = parser->line;
    }
    text = make_trim_left(text);
    if (!text.length)
        return;
    if (*parser->line.start == '\t') {
        add_fault(parser, "commands commence before first target; indent this line with spaces");
        return;
    }
    MakeStatement *statement = add(parser, MAKE_RULE);
    size_t sign = targets + make_find_bare(make_after(text, targets), "=;");
    parser->may_be_in_rule = true;
    if (sign >= text.length) {
        statement->left = parse_expr(parser, text);
        return;
    }
    statement->sign = text.start[sign];
    statement->left = parse_expr(parser, make_trim(make_before(text, sign)));
    Span rest = make_after(text, sign + 1);
    if (statement->sign == '=' && span_starts_with(rest, "$="))
        rest = make_after(rest, 2);
    statement->right = make_parse_expr(&parser->expressions, make_trim_left(rest),
                                       statement->sign == ';' ? MAKE_IN_RECIPE : MAKE_IN_LINE);
}

static void parse_rule_or_assignment(Parser *parser, Span text) {
    size_t at = make_find_bare(text, ":=;");
    Span rest = make_after(text, at);
    if (span_starts_with(rest, "=") || span_starts_with(rest, ":="))
        parse_assignment(parser, text, at + (*rest.start == ':'));
    else
        parse_rule(parser, text, span_starts_with(rest, ":") ? at + 1 : 0);
}

static Span first_word(Span text) {
    size_t length = 0;
    while (length < text.length && !strchr(" \t#", text.start[length]))
        length++;
    return make_before(text, length);
}

static void parse_include(Parser *parser, Span directive, Span argument) {
    MakeStatement *statement = add(parser, MAKE_INCLUDE);
    statement->is_optional = !span_is(directive, "include");
    statement->argument = argument;
    statement->left = parse_expr(parser, argument);
    parser->may_be_in_rule = false;
}

static void parse_define(Parser *parser, Span directive, Span name) {
    if (!name.length) {
        add_fault(parser, "empty variable name");
        return;
    }
    MakeStatement *statement = add(parser, MAKE_ASSIGNMENT);
    const char *start = parser->rest.start;
    size_t depth = 1;
    while (depth && next_line(parser)) {
        Span word = first_word(make_trim_left(parser->line));
        depth += span_equal(word, directive);
        depth -= span_is(word, "endef");
    }
    if (depth)
        refuse(parser, "missing 'endef', unterminated 'define'");
    size_t length = depth ? 0 : (size_t)(parser->whole.start - start);
    statement->sign = '=';
    statement->is_override = parser->has_override && !parser->has_export;
    statement->name = name;
    statement->argument = statement->value = (Span){start, length - (length > 0)};
    statement->whole.length = (size_t)(parser->rest.start - statement->whole.start);
    statement->code = span_trim(statement->whole);
    statement->left = parse_expr(parser, name);
    statement->right = make_parse_expr(&parser->expressions, statement->value, MAKE_IN_DEFINE);
    parser->may_be_in_rule = false;
}

static bool parse_quoted(Parser *parser, Span *text, const MakeExpr **expr) {
    if (!span_starts_with(*text, "'") && !span_starts_with(*text, "\""))
        return false;
    const char *end = memchr(text->start + 1, *text->start, text->length - 1);
    if (!end)
        return false;
    size_t length = (size_t)(end - text->start) - 1;
    *expr = parse_expr(parser, (Span){text->start + 1, length});
    *text = make_trim_left(make_after(*text, length + 2));
    return true;
}

static bool parse_comparison(Parser *parser, Span text, const MakeExpr **left,
                             const MakeExpr **right) {
    if (span_starts_with(text, "(") && text.start[text.length - 1] == ')')
        return make_parse_pair(&parser->expressions, (Span){text.start + 1, text.length - 2}, left,
                               right);
    return parse_quoted(parser, &text, left) && parse_quoted(parser, &text, right);
}

static void parse_condition(Parser *parser, Span directive, Span argument) {
    bool compares = span_contains(directive, "eq");
    const MakeExpr *left = compares ? NULL : parse_expr(parser, argument);
    const MakeExpr *right = NULL;
    if (compares && !parse_comparison(parser, argument, &left, &right)) {
        add_fault(parser, "invalid syntax in conditional");
        return;
    }
    MakeStatement *statement = add(parser, compares ? MAKE_IF_EQUAL : MAKE_IF_DEFINED);
    statement->is_negated = span_starts_with(directive, "ifn");
    statement->argument = argument;
    statement->left = left;
    statement->right = right;
    PUSH(parser->arena, parser->open, {.statement = statement});
}

static void parse_else(Parser *parser, Span directive, Span argument) {
    (void)directive;
    size_t count = parser->open.count;
    if (!count || parser->open.items[count - 1].is_in_else) {
        add_fault(parser, count ? "only one 'else' per conditional" : "extraneous 'else'");
        return;
    }
    parser->open.items[count - 1].is_in_else = true;
    parse_directive(parser, argument, (const char *[]){"ifdef", "ifndef", "ifeq", "ifneq", NULL});
    if (parser->open.count > count)
        parser->open.items[count].is_chained = true;
}

static void parse_endif(Parser *parser, Span directive, Span argument) {
    (void)directive;
    if (!parser->open.count || argument.length) {
        add_fault(parser, parser->open.count ? "extraneous text after 'endif' directive"
                                             : "extraneous 'endif'");
        return;
    }
    while (parser->open.items[--parser->open.count].is_chained)
        continue;
}

/* `override`, `export` and `unexport`. */
static void parse_modifier(Parser *parser, Span directive, Span argument) {
    bool is_unexport = span_is(directive, "unexport");
    parser->has_override |= span_is(directive, "override");
    parser->has_export |= span_is(directive, "export");
    if (parser->expressions.depth == LIMIT_NESTING)
        return;
    parser->expressions.depth++;
    bool is_done =
        !is_unexport &&
        parse_directive(parser, argument, (const char *[]){"define", "export", "override", NULL});
    parser->expressions.depth--;
    if (!is_done && (parser->has_export || is_unexport))
        add(parser, MAKE_EXPORT)->left = parse_expr(parser, argument);
    if (!is_done && !is_unexport)
        parse_rule_or_assignment(parser, argument);
}

/* `allowed` is NULL for any. False if the text starts with no such directive. */
static bool parse_directive(Parser *parser, Span text, const char *const *allowed) {
    static const struct {
        const char *word;
        void (*parse)(Parser *parser, Span directive, Span argument);
    } directives[] = {
        {"include", parse_include},   {"-include", parse_include}, {"sinclude", parse_include},
        {"ifeq", parse_condition},    {"ifneq", parse_condition},  {"ifdef", parse_condition},
        {"ifndef", parse_condition},  {"else", parse_else},        {"endif", parse_endif},
        {"override", parse_modifier}, {"export", parse_modifier},  {"unexport", parse_modifier},
        {"define", parse_define},
    };
    Span word = first_word(text);
    for (size_t i = 0; i < COUNT_OF(directives); i++) {
        if (span_is(word, directives[i].word) &&
            (!allowed || table_index(allowed, directives[i].word) >= 0)) {
            directives[i].parse(parser, word, without_comment(make_after(text, word.length)));
            return true;
        }
    }
    return false;
}

static void parse_recipe(Parser *parser) {
    make_parse_expr(&parser->expressions, make_after(parser->line, 1), MAKE_IN_RECIPE);
    Parser alone = {
        parser->arena,          parser->makefile,     {.arena = parser->arena},
        .whole = parser->whole, .line = parser->line, .outermost = &add(parser, MAKE_RECIPE)->body};
    alone.rest = make_after(parser->whole, parser->whole.length);
    parse_line(&alone);
    if (alone.open.count)
        refuse(&alone, "missing 'endif': after a call or a rule, a line that starts with a tab is "
                       "read alone; indent this one with spaces");
    if (alone.expressions.fault) {
        alone.open.count = alone.outermost->count = 0;
        add_fault(&alone, alone.expressions.fault);
    }
}

static void parse_line(Parser *parser) {
    parser->has_override = parser->has_export = false;
    Span text = make_trim_left(parser->line);
    if (parser->may_be_in_rule && span_starts_with(parser->line, "\t"))
        parse_recipe(parser);
    else if (text.length && *text.start != '#' && !parse_directive(parser, text, NULL))
        parse_rule_or_assignment(parser, text);
}

static Makefile *parse(Arena *arena, Makefile *makefile, Span text) {
    Parser parser = {arena, makefile, {.arena = arena}, text, .outermost = &makefile->statements};
    while (next_line(&parser)) {
        const char *start = parser.whole.start;
        parse_line(&parser);
        if (parser.expressions.fault && !makefile->fault) {
            makefile->fault = parser.expressions.fault;
            makefile->fault_place = place_of(&parser, start);
        }
        parser.expressions.fault = NULL;
    }
    if (parser.open.count && !makefile->fault) {
        makefile->fault = "missing 'endif' for this condition";
        makefile->fault_place = parser.open.items[parser.open.count - 1].statement->where;
    }
    return makefile;
}

Makefile *makefile_parse(Arena *arena, const char *name, const File *file) {
    Makefile *makefile = NEW(arena, Makefile);
    *makefile = (Makefile){.name = name, .file = file};
    return parse(arena, makefile, file_span(file));
}

Makefile *makefile_parse_text(Arena *arena, Span text) {
    return parse(arena, NEW(arena, Makefile), text);
}

const MakeStatement *makefile_statement_at(const Makefile *makefile, uint32_t line) {
    const MakeStatement *found = NULL;
    EACH (statement, makefile->outline)
        if ((*statement)->where.line <= line)
            found = *statement;
    return found && line <= line_at(makefile->file, found->whole.start + found->whole.length - 1)
               ? found
               : NULL;
}

Location make_statement_find(const MakeStatement *statement, const char *word) {
    const char *end = statement->code.start + statement->code.length;
    size_t length = strlen(word);
    for (const char *at = statement->code.start;
         length && (at = memmem(at, (size_t)(end - at), word, length)); at++)
        if ((at == statement->code.start || !is_make_name_character(at[-1])) &&
            !is_make_name_character(at[length]))
            return location_of(statement->where.file, at);
    return (Location){0};
}
