#include "syntax/cil_scanner.h"

#include "base/encoding.h"
#include "base/limits.h"

static inline bool is_word_character(char c) {
    return c > ' ' && c < 0x7f && c != '(' && c != ')' && c != ';' && c != '"' && c != '\\';
}

static void read_line_mark(CilScanner *scanner, Span rest) {
    Arena *arena = scanner->run->arena;
    Span kind;
    Span number;
    span_next_word(&rest, &kind);
    if (span_is(kind, "lme")) {
        scanner->marks.count -= scanner->marks.count > 0;
        return;
    }
    if ((!span_is(kind, "lmx") && !span_is(kind, "lms")) || !span_next_word(&rest, &number))
        return;
    Span path = span_trim(rest);
    if (path.length >= 2 && path.start[0] == '"')
        path = (Span){path.start + 1, path.length - 2};
    PUSH(arena, scanner->marks,
         {expr_name(scanner->pool, path)->name, (uint32_t)strtoul(number.start, NULL, 10),
          span_is(kind, "lms") ? scanner->line + 1 : 0});
}

static void skip_comment(CilScanner *scanner) {
    const char *start = scanner->at;
    scanner->at += strcspn(start, "\r\n");
    if (start[1] == ';' && start[2] == '*' && (start == scanner->file->data || start[-1] == '\n'))
        read_line_mark(scanner, (Span){start + 3, (size_t)(scanner->at - start) - 3});
}

char cil_peek(CilScanner *scanner) {
    for (;;) {
        char c = *scanner->at;
        if (c == ';') {
            skip_comment(scanner);
            continue;
        }
        if (c == '\n')
            scanner->line++;
        else if (c != ' ' && c != '\t' && c != '\r')
            return c;
        scanner->at++;
    }
}

Location cil_location(const CilScanner *scanner) {
    Location where = location_at(scanner->file, scanner->line);
    if (scanner->marks.count) {
        const CilMark *mark = &scanner->marks.items[scanner->marks.count - 1];
        where.origin_path = mark->path;
        where.origin_line = mark->line + (mark->mark_line ? scanner->line - mark->mark_line : 0);
    }
    return where;
}

static bool unexpected(CilScanner *scanner, const char *wanted) {
    Location where = location_at(scanner->file, scanner->line);
    if (!*scanner->at)
        return FAIL_AT(scanner->run, where, "the CIL ends inside a statement; is it truncated?");
    Span found = {scanner->at, strcspn(scanner->at, "\r\n")};
    return FAIL_AT(scanner->run, where, "not valid CIL: expected %s, found '%s'", wanted,
                   excerpt(scanner->run->arena, found));
}

bool cil_expect(CilScanner *scanner, char wanted) {
    if (cil_peek(scanner) != wanted)
        return unexpected(scanner, wanted == '(' ? "'('" : "')'");
    scanner->at++;
    return true;
}

bool cil_word(CilScanner *scanner, Span *word) {
    bool is_quoted = cil_peek(scanner) == '"';
    const char *start = scanner->at + is_quoted;
    const char *end = start;
    if (is_quoted)
        end += strcspn(start, "\"\n");
    while (is_word_character(*end))
        end++;
    *word = (Span){start, (size_t)(end - start)};
    if (is_quoted ? *end != '"' : end == start)
        return unexpected(scanner, "a name");
    scanner->at = end + is_quoted;
    return true;
}

const Expr *cil_name(CilScanner *scanner) {
    Span word;
    return cil_word(scanner, &word) ? expr_name(scanner->pool, word) : NULL;
}

bool cil_skip_list(CilScanner *scanner) {
    for (size_t depth = 1; depth;) {
        scanner->at += strcspn(scanner->at, "();\"\n");
        char c = cil_peek(scanner);
        Span quoted;
        if (c == '(' || c == ')') {
            depth += c == '(' ? 1 : (size_t)-1;
            scanner->at++;
        } else if (!c || (c == '"' && !cil_word(scanner, &quoted))) {
            return unexpected(scanner, "')'");
        }
    }
    return true;
}

static bool read_number(CilScanner *scanner, Span word, uint16_t *number) {
    char *end = NULL;
    unsigned long value = strtoul(word.start, &end, 0);
    *number = (uint16_t)value;
    return (end == word.start + word.length && value <= UINT16_MAX) ||
           FAIL_AT(scanner->run, cil_location(scanner), "'%s' is not a number from 0 to 0xffff",
                   excerpt(scanner->run->arena, word));
}

static const Expr *atom(CilScanner *scanner, CilAtoms atoms, Span word) {
    uint16_t number = 0;
    if (atoms == CIL_NAMES)
        return expr_name(scanner->pool, word);
    return read_number(scanner, word, &number) ? expr_range(scanner->pool, number, number) : NULL;
}

static const Expr *range(CilScanner *scanner) {
    Span word;
    uint16_t low = 0;
    uint16_t high = 0;
    bool is_valid = cil_word(scanner, &word) && read_number(scanner, word, &low) &&
                    cil_word(scanner, &word) && read_number(scanner, word, &high) &&
                    cil_expect(scanner, ')');
    return is_valid ? expr_range(scanner->pool, low, high) : NULL;
}

typedef struct {
    const char *name;
    ExprKind kind;
    size_t operands;
} Operator;

static const Operator *find_operator(Span word) {
    static const Operator operators[] = {
        {"and", EXPR_AND, 2}, {"or", EXPR_UNION, 2}, {"xor", EXPR_XOR, 2},
        {"not", EXPR_NOT, 1}, {"all", EXPR_ALL, 0},
    };
    for (size_t i = 0; word.length <= 3 && i < COUNT_OF(operators); i++)
        if (span_is(word, operators[i].name))
            return &operators[i];
    return NULL;
}

static const Expr *expression(CilScanner *scanner, CilAtoms atoms, int nesting) {
    ExprPool *pool = scanner->pool;
    Span word;
    if (cil_peek(scanner) != '(')
        return cil_word(scanner, &word) ? atom(scanner, atoms, word) : NULL;
    if (nesting > LIMIT_NESTING) {
        run_set_error(scanner->run, cil_location(scanner),
                      "nested deeper than the limit of %d levels", LIMIT_NESTING);
        return NULL;
    }
    scanner->at++;
    const Operator *operation = NULL;
    if (is_word_character(cil_peek(scanner))) {
        const char *start = scanner->at;
        cil_word(scanner, &word);
        if (atoms == CIL_NUMBERS && span_is(word, "range"))
            return range(scanner);
        operation = find_operator(word);
        if (!operation)
            scanner->at = start;
    }
    size_t depth = pool->stack.count;
    while (cil_peek(scanner) != ')') {
        const Expr *operand = expression(scanner, atoms, nesting + 1);
        if (!operand)
            return NULL;
        PUSH(pool->arena, pool->stack, operand);
    }
    scanner->at++;
    if (operation && pool->stack.count - depth != operation->operands) {
        run_set_error(scanner->run, cil_location(scanner), "'%s' takes %zu operand%s",
                      operation->name, operation->operands, plural(operation->operands));
        return NULL;
    }
    return expr_pop(pool, operation ? operation->kind : EXPR_UNION, depth);
}

const Expr *cil_expression(CilScanner *scanner, CilAtoms atoms) {
    return expression(scanner, atoms, 0);
}

Spans cil_statement_keywords(Arena *arena, const File *file) {
    Spans keywords = {0};
    long depth = 0;
    for (const char *at = file->data; *(at += strcspn(at, "();\"")); at++) {
        if (*at == ';' || *at == '"') {
            at += strcspn(at + 1, *at == ';' ? "\n" : "\"") + (*at == '"' && strchr(at + 1, '"'));
        } else if (*at == ')') {
            depth--;
        } else if (!depth++) {
            const char *start = at + 1 + strspn(at + 1, " \t\r\n");
            PUSH(arena, keywords, {start, strcspn(start, " \t\r\n();")});
        }
    }
    return keywords;
}
