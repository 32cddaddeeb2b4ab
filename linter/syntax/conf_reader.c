/* checkpolicy is the judge of the whole syntax. The keywords that we look for are reserved, so we
 * can pick out their statements and pass over the rest. */
#include "syntax/conf_reader.h"

#include "base/io.h"
#include "base/path.h"
#include "policy/libsepol.h"
#include "syntax/language.h"
#include "syntax/line_notes.h"

typedef struct {
    const Symbol *symbol;
    Location where;
} NameUse;

typedef struct {
    Language language;
    Arena *arena;
    Statements *statements;
    const Map *sources;
    Map included;
    const File *latest_source;
    LineNote note;
    LIST(NameUse) uses; /* the first of each name from each scope */
    Exprs names;        /* the types and attributes of the statement being read */
    const char *keyword;
    const char *statement_start;
    Location where;
} Reader;

/* A file that m4 included belongs where the file before it does. */
static const File *included_file(Reader *reader, const char *path) {
    File *file = map_get(&reader->included, path);
    if (!file) {
        file = is_regular_file(path) ? io_read_file(&(Run){.arena = reader->arena}, path) : NULL;
        file = file ? file : file_new(reader->arena, path, "", 0);
        file->partition = reader->latest_source->partition;
        file->is_public = reader->latest_source->is_public;
        map_put(reader->arena, &reader->included, path, file);
    }
    return file;
}

static const File *source_of(Reader *reader, const char *path) {
    const File *source = path ? map_get(reader->sources, path) : NULL;
    if (source)
        reader->latest_source = source;
    return source || !path || !reader->latest_source ? source : included_file(reader, path);
}

static bool note_source(Language *language, Span comment) {
    Reader *reader = language->owner;
    const File *source = source_of(reader, language->mark_path);
    if (source)
        line_note_read(comment, location_at(source, language_marked_line(language)), &reader->note);
    return true;
}

static Location source_location(Language *language, Location where) {
    Reader *reader = language->owner;
    const File *source = source_of(reader, where.origin_path);
    return source ? line_note_apply(&reader->note, location_at(source, where.origin_line)) : where;
}

static void note_uses(Reader *reader) {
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
}

static bool finish_statement(Reader *reader) {
    if (!language_accept(&reader->language, ";"))
        return FAIL_AT(reader->language.run, reader->where,
                       "syntax error: the '%s' statement does not end with ';'", reader->keyword);
    note_uses(reader);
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
    if (!finish_statement(reader))
        return false;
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
    if (!finish_statement(reader))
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
    return finish_statement(reader);
}

/* The type in a context, such as genfscon's u:object_r:TYPE:s0. */
static bool read_context(Reader *reader, int flags) {
    (void)flags;
    if (!language_accept(&reader->language, ":"))
        return true;
    if (!read_name(reader))
        return false;
    note_uses(reader);
    return true;
}

static bool read_capability(Reader *reader, int flags) {
    (void)flags;
    const char *name = span_copy(reader->arena, reader->language.token);
    if (!language_name(&reader->language) || !finish_statement(reader))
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
    {"object_r", read_context, 0},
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

static void start_reading(Reader *reader, Run *run, ExprPool *pool, const File *conf,
                          const Map *sources) {
    *reader = (Reader){
        .language = {.run = run,
                     .pool = pool,
                     .file = conf,
                     .on_comment = note_source,
                     .relocate = source_location,
                     .owner = reader},
        .arena = run->arena,
        .statements = statements_new(pool),
        .sources = sources,
    };
    language_start(&reader->language);
}

Statements *conf_read(Run *run, ExprPool *pool, const File *conf, const Map *sources) {
    Reader reader;
    for (start_reading(&reader, run, pool, conf, sources); reader.language.token.length;)
        if (!read_next(&reader))
            return NULL;
    EACH (use, reader.uses)
        if (!check_use(&reader, use))
            return NULL;
    reader.statements->is_as_written = true;
    return reader.statements;
}

Location conf_source_line(Run *run, const File *conf, const Map *sources, uint32_t line) {
    Reader reader;
    Location where = location_at(conf, line);
    ExprPool pool = {.arena = run->arena};
    start_reading(&reader, run, &pool, conf, sources);
    for (; reader.language.token.length && reader.language.line <= line;
         language_advance(&reader.language))
        where = language_location(&reader.language);
    return where;
}
