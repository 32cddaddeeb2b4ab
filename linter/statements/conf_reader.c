/* checkpolicy is the judge of the whole syntax. The keywords that we look for are reserved, so we
 * can pick out their statements and pass over the rest. */
#include "statements/conf_reader.h"

#include "statements/language.h"
#include "statements/source_lines.h"

typedef struct {
    const Symbol *symbol;
    Location where;
} NameUse;

typedef struct {
    Language language;
    Arena *arena;
    Statements *statements;
    const Map *sources;
    SourceLines lines;
    LIST(NameUse) uses; /* the first of each name from each scope */
    Exprs names;        /* the types and attributes of the statement being read */
    const char *keyword;
    const char *statement_start;
    Location where;
} Reader;

static Location source_location(Language *language, Location where) {
    const Reader *reader = language->owner;
    const File *source = where.origin_path ? map_get(reader->sources, where.origin_path) : NULL;
    return source ? location_at(source, where.origin_line) : where;
}

static Strings name_strings(Arena *arena, const Exprs *names) {
    Strings strings = {0};
    EACH (name, *names)
        if ((*name)->kind == EXPR_NAME)
            PUSH(arena, strings, (*name)->name);
    return strings;
}

static void sharpen_location(Reader *reader, const Access *access) {
    if (!source_lines_open(&reader->lines, reader->where))
        return;
    Exprs detail_names = {0};
    if (access) {
        expr_collect_names(reader->arena, access->classes, &detail_names);
        expr_collect_names(reader->arena, access->permissions, &detail_names);
    }
    Strings types = name_strings(reader->arena, &reader->names);
    Strings details = name_strings(reader->arena, &detail_names);
    reader->where =
        source_lines_best(&reader->lines, &(StatementWords){reader->keyword, &types, &details});
}

/* Ends a statement: settles its line, and notes the names that it uses. */
static bool finish_statement(Reader *reader, const Access *access) {
    if (!language_at(&reader->language, ";"))
        return FAIL_AT(reader->language.run, reader->where,
                       "syntax error: the '%s' statement does not end with ';'", reader->keyword);
    language_advance(&reader->language);
    sharpen_location(reader, access);
    const File *file = reader->where.file;
    uint16_t scope = (uint16_t)(1U << (file->partition * 2 + file->is_public));
    EACH (name, reader->names) {
        if ((*name)->kind != EXPR_NAME)
            continue;
        Symbol *symbol = statements_symbol(reader->statements, *name);
        if (!(symbol->using_scopes & scope))
            PUSH(reader->arena, reader->uses, {symbol, reader->where});
        symbol->using_scopes |= scope;
    }
    return true;
}

static Span statement_text(const Reader *reader) {
    return (Span){reader->statement_start,
                  (size_t)(reader->language.previous_end - reader->statement_start)};
}

enum { IS_EXTENDED = 1, IS_ASSERTION = 2, IS_AUDIT = 4 };

static bool read_rule(Reader *reader, int flags) {
    Statements *statements = reader->statements;
    AccessStatement statement = {.where = reader->where};
    if (!language_access_rule(&reader->language, flags & IS_EXTENDED, &statement))
        return false;
    if (!statement.access)
        return true;
    expr_collect_names(reader->arena, statement.source, &reader->names);
    expr_collect_names(reader->arena, statement.target, &reader->names);
    if (!finish_statement(reader, statement.access))
        return false;
    statement.where = reader->where;
    if (statement.access->extended == EXTENDED_NLMSG)
        statements_note_nlmsg(statements, statement_text(reader), reader->where);
    AccessStatements *list = flags & IS_ASSERTION ? &statements->assertions : &statements->grants;
    if (!(flags & IS_AUDIT))
        PUSH(reader->arena, *list, statement);
    return true;
}

static bool read_set_of_names(Reader *reader) {
    const Expr *set = language_set(&reader->language);
    if (set)
        expr_collect_names(reader->arena, set, &reader->names);
    return set != NULL;
}

static bool read_name(Reader *reader) {
    if (language_at(&reader->language, "self"))
        return FAIL_AT(reader->language.run, reader->where, "'self' is a reserved name");
    const Expr *name = language_name(&reader->language);
    if (name)
        PUSH(reader->arena, reader->names, name);
    return name != NULL;
}

enum { DECLARES_TYPE = 1, DECLARES_ATTRIBUTE = 2, STARTS_WITH_ATTRIBUTE = 4 };

/* NAME [alias NAMES] [, ATTRIBUTE]...: the shape of type, attribute, typealias and typeattribute.
 */
static bool read_declaration(Reader *reader, int flags) {
    Language *language = &reader->language;
    if (!read_name(reader) || (language_accept(language, "alias") && !read_set_of_names(reader)))
        return false;
    size_t first_attribute = reader->names.count;
    for (bool more = flags & STARTS_WITH_ATTRIBUTE; more || language_accept(language, ",");
         more = false)
        if (!read_name(reader))
            return false;
    if (!finish_statement(reader, NULL))
        return false;
    const Expr *const *names = reader->names.items;
    if (flags & (DECLARES_TYPE | DECLARES_ATTRIBUTE))
        statements_declare(reader->statements, names[0],
                           flags & DECLARES_TYPE ? SYMBOL_TYPE : SYMBOL_ATTRIBUTE, reader->where);
    for (size_t i = 1; i < reader->names.count; i++) {
        if (i < first_attribute)
            statements_declare(reader->statements, names[i], SYMBOL_ALIAS, reader->where);
        statements_add_members(reader->statements, names[i], names[0], reader->where);
    }
    return true;
}

static bool read_transition(Reader *reader, int flags) {
    (void)flags;
    Language *language = &reader->language;
    for (int sets = 0; sets < 2; sets++)
        if (!read_set_of_names(reader))
            return false;
    if (!language_expect(language, ":") || !language_set(language) || !read_name(reader))
        return false;
    if (*language->token.start == '"')
        language_advance(language);
    return finish_statement(reader, NULL);
}

static bool read_capability(Reader *reader, int flags) {
    (void)flags;
    const char *name = span_copy(reader->arena, reader->language.token);
    if (!language_name(&reader->language) || !finish_statement(reader, NULL))
        return false;
    /* checkpolicy may be older than our libsepol, so it is given none of them. */
    if (policy_knows_capability(name))
        PUSH(reader->arena, reader->statements->omitted, statement_text(reader));
    else
        statements_set_aside_capability(reader->statements, name, statement_text(reader),
                                        reader->where);
    return true;
}

static const struct {
    const char *keyword;
    bool (*read)(Reader *reader, int flags);
    int flags;
} STATEMENT_READERS[] = {
    {"allow", read_rule, 0},
    {"neverallow", read_rule, IS_ASSERTION},
    {"auditallow", read_rule, IS_AUDIT},
    {"dontaudit", read_rule, IS_AUDIT},
    {"allowxperm", read_rule, IS_EXTENDED},
    {"neverallowxperm", read_rule, IS_EXTENDED | IS_ASSERTION},
    {"auditallowxperm", read_rule, IS_EXTENDED | IS_AUDIT},
    {"dontauditxperm", read_rule, IS_EXTENDED | IS_AUDIT},
    {"type", read_declaration, DECLARES_TYPE},
    {"attribute", read_declaration, DECLARES_ATTRIBUTE},
    {"typealias", read_declaration, 0},
    {"typeattribute", read_declaration, STARTS_WITH_ATTRIBUTE},
    {"type_transition", read_transition, 0},
    {"policycap", read_capability, 0},
};

static bool read_next(Reader *reader) {
    Language *language = &reader->language;
    for (size_t i = 0; language_at_name(language) && i < COUNT_OF(STATEMENT_READERS); i++) {
        if (!language_at(language, STATEMENT_READERS[i].keyword))
            continue;
        reader->keyword = STATEMENT_READERS[i].keyword;
        reader->statement_start = language->token.start;
        reader->where = language_location(language);
        reader->names.count = 0;
        language_advance(language);
        return STATEMENT_READERS[i].read(reader, STATEMENT_READERS[i].flags);
    }
    language_advance(language);
    return true;
}

/* The build compiles each partition with the ones before it, and the vendor side with only their
 * public parts. */
static bool is_visible(const Symbol *symbol, const File *user) {
    Partition owner = symbol->declared.file->partition;
    bool needs_public =
        user->is_public || (is_vendor_side(user->partition) && !is_vendor_side(owner));
    return owner <= user->partition && (symbol->is_public || !needs_public);
}

static bool check_use(Reader *reader, const NameUse *use) {
    const Symbol *symbol = use->symbol;
    Arena *arena = reader->arena;
    if (symbol->kind == SYMBOL_UNDECLARED) {
        Strings known = {0};
        EACH (other, reader->statements->symbols)
            if ((*other)->kind != SYMBOL_UNDECLARED)
                PUSH(arena, known, (*other)->name->name);
        return FAIL_AT(reader->language.run, use->where, "unknown type %s%s", symbol->name->name,
                       did_you_mean(arena, symbol->name->name, &known));
    }
    const File *user = use->where.file;
    return is_visible(symbol, user) ||
           FAIL_AT(
               reader->language.run, use->where,
               "unknown type %s: %s%s policy cannot see this %s%s declaration: %s",
               symbol->name->name, PARTITION_NAMES[user->partition],
               user->is_public ? " public" : "", PARTITION_NAMES[symbol->declared.file->partition],
               symbol->is_public || is_vendor_side(symbol->declared.file->partition) ? ""
                                                                                     : " private",
               location_string(arena, symbol->declared));
}

Statements *conf_read(Run *run, ExprPool *pool, const File *conf, const Map *sources) {
    Reader reader = {
        .language = {.run = run, .pool = pool, .file = conf, .relocate = source_location},
        .arena = run->arena,
        .statements = statements_new(pool),
        .sources = sources,
        .lines = {.arena = run->arena},
    };
    reader.language.owner = &reader;
    for (language_start(&reader.language); reader.language.token.length;)
        if (!read_next(&reader))
            return NULL;
    EACH (use, reader.uses)
        if (!check_use(&reader, use))
            return NULL;
    return reader.statements;
}
