#include "syntax/cil_reader.h"

#include "base/encoding.h"
#include "base/limits.h"
#include "policy/libsepol.h"
#include "syntax/cil_pruning.h"
#include "syntax/cil_scanner.h"

static const char GENERATED_INFIX[] = "_typeattr_";

typedef LIST(const Access *) Accesses;

/* A rule whose permissions are a name, which any file may define. */
typedef struct {
    AccessStatement statement;
    AccessStatements *list;
    const Expr *name;
} NamedAccessRule;

typedef struct {
    CilScanner scanner;
    Arena *arena;
    Statements *statements;
    Map accesses_by_text;
    Map accesses_by_name;
    Map genfs_types; /* by file system and path: the first type that labels them */
    LIST(NamedAccessRule) named_rules;
    Spans assertion_texts;
    const Expr *self;
    const char *statement_start;
    Location where;
    int nesting;
} Reader;

typedef enum { NEEDED, ASSERTED, MENTIONED } Use;

static bool read_statement(Reader *reader);

static Span statement_text(const Reader *reader) {
    return (Span){reader->statement_start, (size_t)(reader->scanner.at - reader->statement_start)};
}

static void note_use(Reader *reader, const Expr *expr, Use use) {
    for (uint32_t i = 0; i < expr->count; i++)
        note_use(reader, expr->items[i], use);
    if (expr->kind != EXPR_NAME)
        return;
    Symbol *symbol = statements_symbol(reader->statements, expr);
    if (!symbol->first_use.file)
        symbol->first_use = reader->where;
    symbol->is_needed |= use == NEEDED;
    symbol->is_asserted |= use == ASSERTED;
}

static bool is_generated(const Expr *name) {
    return strstr(name->name, GENERATED_INFIX) != NULL;
}

/* A statement that we do not read still needs the generated attributes that it names. */
static bool skip_statement(Reader *reader) {
    if (!cil_skip_list(&reader->scanner))
        return false;
    Span rest = statement_text(reader);
    const char *end = rest.start + rest.length;
    for (const char *at = rest.start;
         (at = memmem(at, (size_t)(end - at), GENERATED_INFIX, strlen(GENERATED_INFIX)));) {
        const char *start = at;
        while (!strchr("() \t\r\n\"", start[-1]))
            start--;
        at += strcspn(at, "() \t\r\n\";");
        at = at < end ? at : end;
        const Expr *name = expr_name(reader->scanner.pool, (Span){start, (size_t)(at - start)});
        statements_symbol(reader->statements, name)->is_needed = true;
    }
    return true;
}

static const Access *parse_access(CilScanner *scanner, bool is_extended) {
    ExtendedKind kind = EXTENDED_NONE;
    if (is_extended) {
        Span word;
        if (!cil_word(scanner, &word))
            return NULL;
        if (!span_is(word, "ioctl") && !span_is(word, "nlmsg")) {
            run_set_error(scanner->run, cil_location(scanner),
                          "unknown kind of extended permission '%s'",
                          excerpt(scanner->run->arena, word));
            return NULL;
        }
        kind = span_is(word, "ioctl") ? EXTENDED_IOCTL : EXTENDED_NLMSG;
    }
    const Expr *class = cil_name(scanner);
    const Expr *permissions =
        class ? cil_expression(scanner, is_extended ? CIL_NUMBERS : CIL_NAMES) : NULL;
    if (!permissions || !cil_expect(scanner, ')'))
        return NULL;
    return access_new(scanner->pool, class, permissions, kind);
}

/* Tens of thousands of rules share a few hundred spellings, so each is parsed once. */
static const Access *read_access(Reader *reader, bool is_extended) {
    CilScanner *scanner = &reader->scanner;
    if (!cil_expect(scanner, '('))
        return NULL;
    const char *start = scanner->at;
    uint32_t line = scanner->line;
    if (!cil_skip_list(scanner))
        return NULL;
    size_t length = (size_t)(scanner->at - start);
    const Access *access = map_find(&reader->accesses_by_text, start, length);
    if (access && (access->extended != EXTENDED_NONE) == is_extended)
        return access;
    scanner->at = start;
    scanner->line = line;
    access = parse_access(scanner, is_extended);
    *map_slot(reader->arena, &reader->accesses_by_text, start, length) = (void *)access;
    return access;
}

static const Expr *special_target(Reader *reader, const Expr *source, const Expr *target) {
    ExprPool *pool = reader->scanner.pool;
    if (equal(target->name, "self"))
        return reader->self;
    /* Policies older than these two keywords may use them as names. */
    if (statements_lookup(reader->statements, target))
        return target;
    if (equal(target->name, "notself"))
        return expr_not(pool, reader->self);
    return equal(target->name, "other") ? expr_without(pool, source, reader->self) : target;
}

enum { IS_EXTENDED = 1, IS_ASSERTION = 2, IS_AUDIT = 4 };

static bool read_rule(Reader *reader, int flags) {
    CilScanner *scanner = &reader->scanner;
    Statements *statements = reader->statements;
    AccessStatement statement = {.where = reader->where};
    const Expr *access_name = NULL;
    if (!(statement.source = cil_name(scanner)) || !(statement.target = cil_name(scanner)))
        return false;
    if (cil_peek(scanner) == '(')
        statement.access = read_access(reader, flags & IS_EXTENDED);
    else
        access_name = cil_name(scanner);
    if ((!statement.access && !access_name) || !cil_expect(scanner, ')'))
        return false;
    statement.target = special_target(reader, statement.source, statement.target);
    note_use(reader, statement.source, flags & IS_ASSERTION ? ASSERTED : NEEDED);
    note_use(reader, statement.target, flags & IS_ASSERTION ? ASSERTED : NEEDED);

    if (statement.access && statement.access->extended == EXTENDED_NLMSG)
        statements_note_nlmsg(statements, statement_text(reader), reader->where);
    if (flags & IS_ASSERTION && reader->nesting == 0)
        PUSH(reader->arena, reader->assertion_texts, statement_text(reader));
    if (flags & IS_AUDIT)
        return true;
    AccessStatements *list = flags & IS_ASSERTION ? &statements->assertions : &statements->grants;
    if (access_name)
        PUSH(reader->arena, reader->named_rules, {statement, list, access_name});
    else
        PUSH(reader->arena, *list, statement);
    return true;
}

static bool read_opaque(Reader *reader, int flags) {
    (void)flags;
    Statements *statements = reader->statements;
    if (!statements->opaque_construct) {
        Span keyword = span_trim(statement_text(reader));
        statements->opaque_construct =
            span_copy(reader->arena, span_trim((Span){keyword.start + 1, keyword.length - 1}));
        statements->opaque_location = reader->where;
    }
    return skip_statement(reader);
}

static bool read_named_access(Reader *reader, int flags) {
    const Expr *name = cil_name(&reader->scanner);
    if (!name)
        return false;
    if (cil_peek(&reader->scanner) != '(')
        return read_opaque(reader, flags);
    const Access *access = read_access(reader, flags & IS_EXTENDED);
    if (!access)
        return false;
    void **slot =
        map_slot(reader->arena, &reader->accesses_by_name, name->name, strlen(name->name));
    if (!*slot)
        *slot = NEW(reader->arena, Accesses);
    PUSH(reader->arena, *(Accesses *)*slot, access);
    return cil_expect(&reader->scanner, ')');
}

static bool read_declaration(Reader *reader, int kind) {
    const Expr *name = cil_name(&reader->scanner);
    if (!name || !cil_expect(&reader->scanner, ')'))
        return false;
    Symbol *symbol = statements_declare(reader->statements, name, (SymbolKind)kind, reader->where);
    /* libsepol refuses this too, but gives the second position for both. */
    static const char *const kind_names[] = {"", "a type", "an attribute", "an alias"};
    if (symbol->kind != (SymbolKind)kind)
        return FAIL_AT(
            reader->scanner.run, reader->where,
            "two declarations clash, so the policy does not compile: %s is %s here, and %s at %s",
            name->name, kind_names[kind], kind_names[symbol->kind],
            location_string(reader->arena, symbol->declared));
    if (kind == SYMBOL_ATTRIBUTE && is_generated(name))
        PUSH(reader->arena, symbol->definition, statement_text(reader));
    return true;
}

static bool read_members(Reader *reader, int flags) {
    (void)flags;
    const Expr *name = cil_name(&reader->scanner);
    const Expr *members = name ? cil_expression(&reader->scanner, CIL_NAMES) : NULL;
    if (!members || !cil_expect(&reader->scanner, ')'))
        return false;
    statements_add_members(reader->statements, name, members, reader->where);
    note_use(reader, name, MENTIONED);
    note_use(reader, members, is_generated(name) ? MENTIONED : NEEDED);
    if (is_generated(name))
        PUSH(reader->arena, statements_symbol(reader->statements, name)->definition,
             statement_text(reader));
    return true;
}

static bool read_expansion(Reader *reader, int flags) {
    (void)flags;
    Span value;
    const Expr *attributes = cil_expression(&reader->scanner, CIL_NAMES);
    if (!attributes || !cil_word(&reader->scanner, &value))
        return false;
    note_use(reader, attributes, NEEDED);
    Exprs names = {0};
    expr_collect_names(reader->arena, attributes, &names);
    EACH (name, names)
        statements_symbol(reader->statements, *name)->is_expanded = span_is(value, "true");
    return cil_expect(&reader->scanner, ')');
}

static bool read_capability(Reader *reader, int flags) {
    (void)flags;
    const Expr *name = cil_name(&reader->scanner);
    if (!name || !cil_expect(&reader->scanner, ')'))
        return false;
    if (!policy_knows_capability(name->name))
        statements_set_aside_capability(reader->statements, name->name, statement_text(reader),
                                        reader->where);
    return true;
}

static bool read_boolean(Reader *reader, int flags) {
    (void)flags;
    Span name;
    if (!cil_word(&reader->scanner, &name))
        return false;
    PUSH(reader->arena, reader->statements->booleans,
         {span_copy(reader->arena, name), reader->where});
    return skip_statement(reader);
}

/* Some versions of libsepol refuse a second label for a path, and others keep the first. It is a
 * finding under all of them, so the compiler is not given it. */
static void add_genfs_label(Reader *reader, GenfsLabel label) {
    const char *place = format(reader->arena, "%s %s", label.file_system, label.path);
    const Expr *first = map_get(&reader->genfs_types, place);
    if (!first) {
        map_put(reader->arena, &reader->genfs_types, place, label.type);
    } else if (first != label.type) {
        note_use(reader, label.type, NEEDED);
        PUSH(reader->arena, reader->statements->omitted, statement_text(reader));
    }
    PUSH(reader->arena, reader->statements->genfs_labels, label);
}

/* A form that Android's build never writes, such as a named context, gives no position. */
static bool read_genfs_label(Reader *reader, int flags) {
    (void)flags;
    CilScanner *scanner = &reader->scanner;
    Span file_system;
    Span path;
    Span word;
    if (!cil_word(scanner, &file_system) || !cil_word(scanner, &path))
        return false;
    if (cil_peek(scanner) != '(')
        return skip_statement(reader);
    const Expr *type =
        cil_expect(scanner, '(') && cil_word(scanner, &word) && cil_word(scanner, &word)
            ? cil_name(scanner)
            : NULL;
    if (!type || !cil_skip_list(scanner) || !skip_statement(reader))
        return false;
    add_genfs_label(reader, (GenfsLabel){span_copy(reader->arena, file_system),
                                         span_copy(reader->arena, path), type, reader->where});
    return true;
}

static bool read_transition(Reader *reader, int flags) {
    (void)flags;
    CilScanner *scanner = &reader->scanner;
    Transition transition = {.where = reader->where};
    if (!(transition.source = cil_name(scanner)) || !(transition.target = cil_name(scanner)) ||
        !(transition.classes = cil_name(scanner)))
        return false;
    if (equal(transition.classes->name, "process")) {
        if (!(transition.result = cil_name(scanner)))
            return false;
        PUSH(reader->arena, reader->statements->transitions, transition);
    }
    return skip_statement(reader);
}

static bool read_permissive(Reader *reader, int flags) {
    (void)flags;
    const Expr *type = cil_name(&reader->scanner);
    if (type)
        PUSH(reader->arena, reader->statements->permissive, {type, reader->where});
    return type && cil_expect(&reader->scanner, ')');
}

enum { HAS_CONDITION = 1 };

static bool read_branches(Reader *reader, int flags) {
    CilScanner *scanner = &reader->scanner;
    Span boolean;
    if (reader->nesting > LIMIT_NESTING)
        return FAIL_AT(scanner->run, reader->where, "nested deeper than the limit of %d levels",
                       LIMIT_NESTING);
    if (flags & HAS_CONDITION &&
        !(cil_peek(scanner) == '(' ? cil_expect(scanner, '(') && cil_skip_list(scanner)
                                   : cil_word(scanner, &boolean)))
        return false;
    reader->nesting++;
    while (cil_peek(scanner) != ')')
        if (!read_statement(reader))
            return false;
    reader->nesting--;
    return cil_expect(scanner, ')');
}

#define KEYWORD(word)                                                                              \
    { word, sizeof(word) - 1 }

static const struct {
    Span keyword;
    bool (*read)(Reader *reader, int flags);
    int flags;
} STATEMENT_READERS[] = {
    {KEYWORD("allow"), read_rule, 0},
    {KEYWORD("neverallow"), read_rule, IS_ASSERTION},
    {KEYWORD("type"), read_declaration, SYMBOL_TYPE},
    {KEYWORD("typeattribute"), read_declaration, SYMBOL_ATTRIBUTE},
    {KEYWORD("typeattributeset"), read_members, 0},
    {KEYWORD("expandtypeattribute"), read_expansion, 0},
    {KEYWORD("typealias"), read_declaration, SYMBOL_ALIAS},
    {KEYWORD("typealiasactual"), read_members, 0},
    {KEYWORD("allowx"), read_rule, IS_EXTENDED},
    {KEYWORD("neverallowx"), read_rule, IS_EXTENDED | IS_ASSERTION},
    {KEYWORD("auditallowx"), read_rule, IS_EXTENDED | IS_AUDIT},
    {KEYWORD("dontauditx"), read_rule, IS_EXTENDED | IS_AUDIT},
    {KEYWORD("classpermissionset"), read_named_access, 0},
    {KEYWORD("permissionx"), read_named_access, IS_EXTENDED},
    {KEYWORD("genfscon"), read_genfs_label, 0},
    {KEYWORD("typetransition"), read_transition, 0},
    {KEYWORD("typepermissive"), read_permissive, 0},
    {KEYWORD("policycap"), read_capability, 0},
    {KEYWORD("boolean"), read_boolean, 0},
    {KEYWORD("booleanif"), read_branches, HAS_CONDITION},
    {KEYWORD("true"), read_branches, 0},
    {KEYWORD("false"), read_branches, 0},
    {KEYWORD("block"), read_opaque, 0},
    {KEYWORD("call"), read_opaque, 0},
    {KEYWORD("classmap"), read_opaque, 0},
    {KEYWORD("in"), read_opaque, 0},
    {KEYWORD("optional"), read_opaque, 0},
    {KEYWORD("tunableif"), read_opaque, 0},
};

static bool read_statement(Reader *reader) {
    CilScanner *scanner = &reader->scanner;
    Span keyword;
    cil_peek(scanner);
    reader->statement_start = scanner->at;
    reader->where = cil_location(scanner);
    if (!cil_expect(scanner, '(') || !cil_word(scanner, &keyword))
        return false;
    for (size_t i = 0; i < COUNT_OF(STATEMENT_READERS); i++)
        if (span_equal(STATEMENT_READERS[i].keyword, keyword))
            return STATEMENT_READERS[i].read(reader, STATEMENT_READERS[i].flags);
    return skip_statement(reader);
}

static bool read_file(Reader *reader, const File *file) {
    CilScanner *scanner = &reader->scanner;
    if (encoding_has_utf8_mark(file) || memchr(file->data, 0, file->size))
        return FAIL_AT(scanner->run, location_at(file, 1),
                       "not valid CIL: the file %s, which Android's compiler refuses",
                       encoding_fault(file));
    scanner->file = file;
    scanner->at = file->data;
    scanner->line = 1;
    scanner->marks.count = 0;
    while (cil_peek(scanner))
        if (!read_statement(reader))
            return false;
    return !scanner->marks.count || FAIL_AT(scanner->run, location_at(file, scanner->line),
                                            "a line mark has no ';;* lme'; is the file truncated?");
}

static bool resolve_named_rules(Reader *reader) {
    EACH (rule, reader->named_rules) {
        const Accesses *accesses = map_get(&reader->accesses_by_name, rule->name->name);
        if (!accesses && reader->statements->opaque_construct)
            continue;
        if (!accesses)
            return FAIL_AT(reader->scanner.run, rule->statement.where,
                           "unknown permission set '%s'", rule->name->name);
        EACH (access, *accesses) {
            rule->statement.access = *access;
            PUSH(reader->arena, *rule->list, rule->statement);
        }
    }
    return true;
}

Statements *cil_read(Run *run, ExprPool *pool, const Files *files) {
    Reader reader = {
        .scanner = {.run = run, .pool = pool},
        .arena = run->arena,
        .statements = statements_new(pool),
        .self = expr_leaf(pool, EXPR_SELF),
    };
    EACH (file, *files)
        if (!read_file(&reader, *file))
            return NULL;
    if (!resolve_named_rules(&reader))
        return NULL;
    if (!policy_knows_nlmsg())
        statements_set_aside_nlmsg(reader.statements);
    cil_prune(reader.statements, &reader.assertion_texts);
    return reader.statements;
}

bool cil_check_names(Run *run, const Statements *statements) {
    if (statements->opaque_construct)
        return true;
    EACH (symbol, statements->symbols)
        if ((*symbol)->kind == SYMBOL_UNDECLARED && (*symbol)->first_use.file)
            return FAIL_AT(run, (*symbol)->first_use,
                           "no CIL file declares '%s'; is one missing or truncated?",
                           (*symbol)->name->name);
    return true;
}
