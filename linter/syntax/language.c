#include "syntax/language.h"

#include "base/encoding.h"
#include "base/limits.h"
#include "base/line_marks.h"

#include <strings.h>

static bool is_name_character(char c) {
    return is_letter(c) || is_digit(c) || c == '_' || c == '-' || c == '.';
}

static void read_comment(Language *language) {
    Span comment = {language->at, strcspn(language->at, "\n")};
    language->at += comment.length;
    LineMark mark;
    if (line_mark_parse(comment, &mark)) {
        language->mark_line = mark.line;
        language->mark_at = language->line + 1;
        if (mark.path.start)
            language->mark_path = expr_name(language->pool, mark.path)->name;
    }
    if (language->on_comment && !language->on_comment(language, comment))
        language->at += strlen(language->at);
}

static const char *token_end(const char *start) {
    const char *end = start + 1;
    if (is_letter(*start) || *start == '_') {
        while (is_name_character(*end))
            end++;
    } else if (is_digit(*start)) {
        while (is_letter(*end) || is_digit(*end))
            end++;
    } else if (*start == '/') {
        end += strcspn(end, " \t\r\n\f");
    } else if (*start == '"') {
        end += strcspn(end, "\"\n");
        end += *end == '"';
    }
    return *start ? end : start;
}

uint32_t language_marked_line(const Language *language) {
    return language->mark_path ? language->mark_line + language->line - language->mark_at : 0;
}

void language_advance(Language *language) {
    language->previous_end = language->at;
    while (is_space(*language->at) || *language->at == '#') {
        if (*language->at == '#')
            read_comment(language);
        else
            language->line += *language->at++ == '\n';
    }
    const char *end = token_end(language->at);
    language->token = (Span){language->at, (size_t)(end - language->at)};
    language->at = end;
    language->token_location = (Location){language->file, language->mark_path, language->line,
                                          language_marked_line(language)};
}

void language_start(Language *language) {
    language->at = language->file->data;
    language->line = 1;
    language_advance(language);
}

Location language_location(Language *language) {
    return language->relocate ? language->relocate(language, language->token_location)
                              : language->token_location;
}

bool language_at_name(const Language *language) {
    return is_letter(*language->token.start) || *language->token.start == '_';
}

bool language_at(const Language *language, const char *token) {
    Span found = language->token;
    if (*found.start == *token)
        return span_is(found, token);
    if (!is_letter(*token) || *found.start != *token - 'a' + 'A' || found.length != strlen(token))
        return false;
    for (size_t i = 0; i < found.length; i++)
        if (found.start[i] >= 'a')
            return false;
    return strncasecmp(found.start, token, found.length) == 0;
}

bool language_accept(Language *language, const char *token) {
    if (!language_at(language, token))
        return false;
    language_advance(language);
    return true;
}

static bool unexpected(Language *language, const char *wanted) {
    Arena *arena = language->run->arena;
    return FAIL_AT(language->run, language_location(language),
                   "syntax error: expected %s, found %s", wanted,
                   language->token.length ? format(arena, "'%s'", excerpt(arena, language->token))
                                          : "the end");
}

bool language_expect(Language *language, const char *token) {
    return language_accept(language, token) ||
           unexpected(language, format(language->run->arena, "'%s'", token));
}

const Expr *language_name(Language *language) {
    if (!language_at_name(language)) {
        unexpected(language, "a name");
        return NULL;
    }
    const Expr *name = span_is(language->token, "self")
                           ? expr_leaf(language->pool, EXPR_SELF)
                           : expr_name(language->pool, language->token);
    language_advance(language);
    return name;
}

/* checkpolicy keeps the low 16 bits of a number, as the kernel does. */
static bool read_number(Language *language, uint16_t *number) {
    char *end = NULL;
    *number = (uint16_t)strtoul(language->token.start, &end, 0);
    if (!is_digit(*language->token.start) || end != language->token.start + language->token.length)
        return unexpected(language, "a number");
    language_advance(language);
    return true;
}

static const Expr *read_range(Language *language) {
    uint16_t low = 0;
    if (!read_number(language, &low))
        return NULL;
    uint16_t high = low;
    if (language_accept(language, "-") && !read_number(language, &high))
        return NULL;
    return expr_range(language->pool, low, high);
}

typedef const Expr *ReadItem(Language *language);

/* Nested braces only group: an exclusion anywhere applies to the whole set. */
static const Expr *read_braces(Language *language, ReadItem *read_item) {
    ExprPool *pool = language->pool;
    size_t start = pool->stack.count;
    Exprs excluded = {0};
    for (int depth = 1; depth;) {
        if (language_accept(language, "{")) {
            if (++depth > LIMIT_NESTING) {
                run_set_error(language->run, language_location(language),
                              "nested deeper than the limit of %d levels", LIMIT_NESTING);
                return NULL;
            }
        } else if (language->previous_end[-1] != '{' && language_accept(language, "}")) {
            depth--;
        } else {
            bool is_excluded = language_accept(language, "-");
            const Expr *item =
                language_accept(language, "*") ? expr_leaf(pool, EXPR_ALL) : read_item(language);
            if (!item)
                return NULL;
            Exprs *list = is_excluded ? &excluded : &pool->stack;
            PUSH(pool->arena, *list, item);
        }
    }
    const Expr *included = expr_pop(pool, EXPR_UNION, start);
    if (!excluded.count)
        return included;
    EACH (item, excluded)
        PUSH(pool->arena, pool->stack, *item);
    return expr_without(pool, included, expr_pop(pool, EXPR_UNION, start));
}

static const Expr *read_set(Language *language, ReadItem *read_item) {
    if (language_accept(language, "*"))
        return expr_leaf(language->pool, EXPR_ALL);
    bool is_complement = language_accept(language, "~");
    const Expr *set = NULL;
    if (language_accept(language, "{")) {
        set = read_braces(language, read_item);
    } else if ((set = read_item(language)) && !is_complement && language_accept(language, "-")) {
        const Expr *excluded = read_item(language);
        set = excluded ? expr_without(language->pool, set, excluded) : NULL;
    }
    return set && is_complement ? expr_not(language->pool, set) : set;
}

const Expr *language_set(Language *language) {
    return read_set(language, language_name);
}

static const Access *read_access(Language *language, bool is_extended) {
    const Expr *classes = language_expect(language, ":") ? language_set(language) : NULL;
    if (!classes)
        return NULL;
    ExtendedKind kind = EXTENDED_NONE;
    if (is_extended) {
        kind = language_accept(language, "nlmsg") ? EXTENDED_NLMSG : EXTENDED_IOCTL;
        if (kind == EXTENDED_IOCTL && !language_expect(language, "ioctl"))
            return NULL;
    }
    const Expr *permissions = read_set(language, is_extended ? read_range : language_name);
    return permissions ? access_new(language->pool, classes, permissions, kind) : NULL;
}

/* Macros spell the same few accesses out thousands of times. */
static const Access *read_shared_access(Language *language, bool is_extended) {
    const char *start = language->access_start = language->token.start;
    size_t length = strcspn(start, ";\n#");
    const Access *access =
        start[length] == ';' ? map_find(&language->accesses, start, length) : NULL;
    if (access && (access->extended != EXTENDED_NONE) == is_extended) {
        language->at = start + length;
        language_advance(language);
        return access;
    }
    access = read_access(language, is_extended);
    if (access && language->token.start == start + length && start[length] == ';')
        *map_slot(language->pool->arena, &language->accesses, start, length) = (void *)access;
    return access;
}

bool language_access_rule(Language *language, bool is_extended, AccessStatement *statement) {
    statement->access = NULL;
    if (!(statement->source = language_set(language)) ||
        !(statement->target = language_set(language)))
        return false;
    if (expr_has_self(statement->source))
        return FAIL_AT(language->run, statement->where, "'self' can only be a target");
    if (language_at(language, ";"))
        return true;
    statement->access = read_shared_access(language, is_extended);
    return statement->access != NULL;
}

static Location fixed_location(Language *language, Location where) {
    (void)where;
    return *(const Location *)language->owner;
}

bool language_parse_assertion(Run *run, ExprPool *pool, const char *text, Location where,
                              AccessStatement *statement) {
    Language language = {.run = run,
                         .pool = pool,
                         .file = file_new(run->arena, "", text, strlen(text)),
                         .relocate = fixed_location,
                         .owner = &where};
    language_start(&language);
    bool is_extended = language_accept(&language, "neverallowxperm");
    if (!is_extended)
        language_accept(&language, "neverallow");
    statement->where = where;
    if (!language_access_rule(&language, is_extended, statement))
        return false;
    if (!statement->access)
        return unexpected(&language, "':'");
    language_accept(&language, ";");
    return !language.token.length ||
           unexpected(&language, "the end (several permissions go in braces)");
}
