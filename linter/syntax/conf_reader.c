/* checkpolicy is the judge of the whole syntax. The keywords that we look for are reserved, so we
 * can pick out their statements and pass over the rest. */
#include "syntax/conf_reader.h"

#include "policy/libsepol.h"
#include "syntax/language.h"
#include "syntax/line_notes.h"
#include "syntax/usual_forms.h"

typedef struct {
    Language language;
    Arena *arena;
    Statements *statements;
    const Map *sources;
    Map unknown_sources;
    const File *latest_source;
    LineNote note;
    WrittenPolicy *written;
    Map genfs_by_path;
    LIST(uint8_t) guards; /* those that are open */
    Exprs names;          /* the types and attributes of the statement being read */
    const char *keyword;
    const char *statement_start;
    const char *previous_end; /* of the token before the statement */
    const char *end_of_label; /* of the latest genfscon in the usual form */
    const char *labelled_system;
    uint32_t newest_access;
    Location where;
} Reader;

/* A source may hold a mark of its own. The file that it names belongs where that source does. */
static const File *unknown_source(Reader *reader, const char *path) {
    File *file = map_get(&reader->unknown_sources, path);
    if (!file) {
        file = file_new(reader->arena, path, "", 0);
        file->partition = reader->latest_source->partition;
        file->is_public = reader->latest_source->is_public;
        map_put(reader->arena, &reader->unknown_sources, path, file);
    }
    return file;
}

static const File *source_of(Reader *reader, const char *path) {
    const File *source = path ? map_get(reader->sources, path) : NULL;
    if (source)
        reader->latest_source = source;
    return source || !path || !reader->latest_source ? source : unknown_source(reader, path);
}

static void note_guard(Reader *reader, Span comment) {
    if (comment.length > strlen(GUARD_MARK))
        PUSH(reader->arena, reader->guards,
             (uint8_t)strtoul(comment.start + strlen(GUARD_MARK), NULL, 10));
    else if (reader->guards.count)
        reader->guards.count--;
}

static bool read_comment(Language *language, Span comment) {
    Reader *reader = language->owner;
    if (span_starts_with(comment, GUARD_MARK))
        note_guard(reader, comment);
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
            PUSH(reader->arena, reader->written->uses, {symbol, reader->where});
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

static bool note_form(Reader *reader, bool is_plain) {
    if (is_plain)
        stretches_add(reader->arena, &reader->written->plain_statements, reader->previous_end,
                      statement_text(reader));
    reader->written->has_rare_statement |= !is_plain;
    return true;
}

static void note_rule_text(Reader *reader, const AccessStatement *rule, bool is_assertion) {
    WrittenPolicy *written = reader->written;
    const char *access = reader->language.access_start;
    if (rule->access->index > reader->newest_access) {
        reader->newest_access = rule->access->index;
        PUSH(reader->arena, written->accesses,
             {{access, (size_t)(reader->language.previous_end - access)},
              rule->access,
              reader->where});
    }
    if (rule->access->extended == EXTENDED_NLMSG)
        statements_note_nlmsg(reader->statements, statement_text(reader), reader->where);
    if (is_assertion && expr_excludes_self(rule->target))
        PUSH(reader->arena, written->other_than_self, statement_text(reader));
    note_form(reader, is_usual_rule(rule, is_assertion));
}

static bool read_rule(Reader *reader, int flags) {
    Statements *statements = reader->statements;
    AccessStatement statement = {.where = reader->where};
    EACH (guard, reader->guards) {
        statement.is_build_test |= *guard == BUILD_TEST_GUARD;
        statement.guard = *guard == BUILD_TEST_GUARD ? statement.guard : *guard;
    }
    if (!language_access_rule(&reader->language, flags & IS_EXTENDED, &statement))
        return false;
    if (!statement.access)
        return true;
    expr_collect_names(reader->arena, statement.source, &reader->names);
    expr_collect_names(reader->arena, statement.target, &reader->names);
    if (!finish_statement(reader))
        return false;
    note_rule_text(reader, &statement, flags & IS_ASSERTION);
    AccessStatements *list = flags & IS_ASSERTION ? &statements->assertions : &statements->grants;
    if (!(flags & IS_AUDIT))
        PUSH(reader->arena, *list, statement);
    return true;
}

static const Expr *read_set_of_names(Reader *reader) {
    const Expr *set = language_set(&reader->language);
    if (set)
        expr_collect_names(reader->arena, set, &reader->names);
    return set;
}

static bool read_name(Reader *reader) {
    if (span_is(reader->language.token, "self"))
        return FAIL_AT(reader->language.run, reader->where, "'self' is a reserved name");
    const Expr *name = language_name(&reader->language);
    if (name)
        PUSH(reader->arena, reader->names, name);
    return name != NULL;
}

static void note_unversionable(Reader *reader, const Expr *name) {
    PUSH(reader->arena, reader->written->unversionable,
         {reader->keyword, name->name, reader->where});
}

/* The statement's attributes, from `first_attribute` on, without its declaration. */
static const char *memberships_alone(const Reader *reader, size_t first_attribute) {
    Text text = {.arena = reader->arena};
    for (size_t i = first_attribute; i < reader->names.count; i++)
        text_printf(&text, "typeattribute %s %s; ", reader->names.items[0]->name,
                    reader->names.items[i]->name);
    return text_string(&text);
}

static void declare(Reader *reader, const Expr *name, SymbolKind kind, size_t first_attribute) {
    const Symbol *earlier = statements_lookup(reader->statements, name);
    bool agrees = earlier && earlier->kind == kind && first_attribute == 1;
    if (earlier)
        PUSH(reader->arena, reader->written->repeats,
             {name->name, earlier->declared, reader->where, statement_text(reader),
              agrees ? memberships_alone(reader, first_attribute) : NULL});
    Symbol *symbol = statements_declare(reader->statements, name, kind, reader->where);
    reader->written->has_rare_statement |= !is_usual_name(name->name);
    /* A vendor that declares a private name again can see it. */
    symbol->is_public |= agrees && is_vendor_side(reader->where.file->partition);
}

enum { DECLARES_TYPE = 1, DECLARES_ATTRIBUTE = 2, STARTS_WITH_ATTRIBUTE = 4 };

/* NAME [alias NAMES] [, ATTRIBUTE]...: the shape of type, attribute, typealias and typeattribute.
 */
static bool read_declaration(Reader *reader, int flags) {
    Language *language = &reader->language;
    const Expr *aliases = NULL;
    if (!read_name(reader) ||
        (language_accept(language, "alias") && !(aliases = read_set_of_names(reader))))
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
        declare(reader, names[0], flags & DECLARES_TYPE ? SYMBOL_TYPE : SYMBOL_ATTRIBUTE,
                first_attribute);
    for (size_t i = flags & (DECLARES_TYPE | DECLARES_ATTRIBUTE) ? first_attribute : 0;
         i < reader->names.count; i++)
        if ((i == 0 || i >= first_attribute) && !statements_lookup(reader->statements, names[i]))
            PUSH(reader->arena, reader->written->early_uses,
                 {statements_symbol(reader->statements, names[i]), reader->where});
    if (first_attribute > 1) {
        reader->keyword = "typealias";
        note_unversionable(reader, names[0]);
    }
    for (size_t i = 1; i < reader->names.count; i++) {
        if (i < first_attribute)
            declare(reader, names[i], SYMBOL_ALIAS, first_attribute);
        statements_add_members(reader->statements, names[i], names[0], reader->where);
    }
    bool has_attributes = reader->names.count > first_attribute;
    if (aliases)
        return note_form(reader, is_list_of_names(aliases) &&
                                     (flags == DECLARES_TYPE || (!flags && !has_attributes)));
    return note_form(reader, flags && !(flags == DECLARES_ATTRIBUTE && has_attributes));
}

enum { IS_TRANSITION = 1 };

static bool read_type_rule(Reader *reader, int flags) {
    Language *language = &reader->language;
    Transition rule = {.where = reader->where};
    if (!(rule.source = language_set(language)) || !(rule.target = language_set(language)) ||
        !language_expect(language, ":") || !(rule.classes = language_set(language)) ||
        !read_name(reader))
        return false;
    rule.result = reader->names.items[0];
    expr_collect_names(reader->arena, rule.source, &reader->names);
    expr_collect_names(reader->arena, rule.target, &reader->names);
    if (*language->token.start == '"') {
        rule.file_name = span_copy(reader->arena, language->token);
        language_advance(language);
    }
    if (flags & IS_TRANSITION)
        PUSH(reader->arena, reader->statements->transitions, rule);
    note_unversionable(reader, rule.result);
    return finish_statement(reader) &&
           note_form(reader, flags & IS_TRANSITION && is_usual_transition(&rule));
}

static bool read_permissive(Reader *reader, int flags) {
    (void)flags;
    if (!read_name(reader))
        return false;
    PUSH(reader->arena, reader->statements->permissive, {reader->names.items[0], reader->where});
    note_unversionable(reader, reader->names.items[0]);
    return finish_statement(reader) && note_form(reader, true);
}

static bool read_expansion(Reader *reader, int flags) {
    (void)flags;
    const Expr *set = read_set_of_names(reader);
    if (!set)
        return false;
    bool is_plain = is_list_of_names(set);
    bool is_true = language_accept(&reader->language, "true");
    if ((!is_true && !language_expect(&reader->language, "false")) || !finish_statement(reader))
        return false;
    EACH (name, reader->names) {
        Symbol *attribute = statements_symbol(reader->statements, *name);
        is_plain &= attribute->kind == SYMBOL_ATTRIBUTE;
        attribute->is_never_expanded |= !is_true;
        attribute->is_expanded = !attribute->is_never_expanded;
    }
    return note_form(reader, is_plain);
}

/* The type in a context, such as fs_use's u:object_r:TYPE:s0. */
static bool read_context(Reader *reader, int flags) {
    (void)flags;
    if (!language_accept(&reader->language, ":"))
        return true;
    if (!read_name(reader))
        return false;
    note_uses(reader);
    return true;
}

static void add_genfs_label(Reader *reader, GenfsLabel label, const char *file_kind) {
    Arena *arena = reader->arena;
    Statements *statements = reader->statements;
    const char *name = format(arena, "genfscon %s %s%s", label.file_system, label.path, file_kind);
    const GenfsLabel *earlier = map_get(&reader->genfs_by_path, name);
    if (!earlier) {
        map_put(arena, &reader->genfs_by_path, name, arena_copy(arena, &label, sizeof label));
        PUSH(arena, statements->genfs_labels, label);
        return;
    }
    Span text = statement_text(reader);
    text.length += strcspn(text.start + text.length, " \t\r\n#"); /* the level */
    PUSH(arena, reader->written->repeats,
         {name, earlier->where, label.where, text, earlier->type == label.type ? "" : NULL});
}

/* The first of each run for one file system is not noted, so that a compiler sees that one. Nor is
 * a short type, which between two colons can look like an IPv6 address. */
static void note_label_form(Reader *reader, const GenfsLabel *label, const char *context) {
    Language *language = &reader->language;
    const char *type = label->type->name;
    if (*label->path != '/' || strlen(type) <= strlen("abcd") ||
        !starts_with(context, "u:object_r:") || !language_accept(language, ":") ||
        !span_is(language->token, "s0"))
        return;
    language_advance(language);
    if (reader->previous_end == reader->end_of_label &&
        equal(label->file_system, reader->labelled_system))
        stretches_add(reader->arena, &reader->written->plain_labels, reader->previous_end,
                      statement_text(reader));
    reader->end_of_label = language->previous_end;
    reader->labelled_system = label->file_system;
}

/* FILE_SYSTEM PATH [-KIND] CONTEXT. What does not fit that is left for checkpolicy to refuse. */
static bool read_genfs(Reader *reader, int flags) {
    Language *language = &reader->language;
    GenfsLabel label = {span_copy(reader->arena, language->token), .where = reader->where};
    language_advance(language);
    Span path = language->token;
    if (path.length >= 2 && path.start[0] == '"' && path.start[path.length - 1] == '"')
        path = (Span){path.start + 1, path.length - 2};
    label.path = span_copy(reader->arena, path);
    language_advance(language);
    const char *file_kind = "";
    if (language_accept(language, "-")) {
        file_kind = format(reader->arena, " -%s", span_copy(reader->arena, language->token));
        language_advance(language);
    }
    const char *context = language->token.start;
    if (!language_accept(language, "u") || !language_accept(language, ":") ||
        !language_accept(language, "object_r"))
        return note_form(reader, false);
    if (!read_context(reader, flags))
        return false;
    if (!reader->names.count)
        return true;
    label.type = reader->names.items[0];
    add_genfs_label(reader, label, file_kind);
    if (*file_kind || !is_usual_path(label.path))
        return note_form(reader, false);
    note_label_form(reader, &label, context);
    return true;
}

static bool read_capability(Reader *reader, int flags) {
    (void)flags;
    const char *name = span_copy(reader->arena, reader->language.token);
    if (!language_name(&reader->language) || !finish_statement(reader))
        return false;
    /* checkpolicy may be older than our libsepol, so it is given only the `;`. It takes that
     * empty statement in the same places as a capability. */
    Span text = statement_text(reader);
    text.length--;
    if (policy_knows_capability(name))
        PUSH(reader->arena, reader->statements->omitted, text);
    else
        statements_set_aside_capability(reader->statements, name, text, reader->where);
    return note_form(reader, true);
}

enum { IS_RARE = 1, IS_SYSTEM_ONLY = 2, IS_BOOLEAN = 4 };

/* The rest of such a statement is left to checkpolicy. */
static bool read_keyword(Reader *reader, int flags) {
    const char *next_word = span_copy(reader->arena, reader->language.token);
    reader->written->has_rare_statement |= (flags & IS_RARE) != 0;
    if (flags & IS_SYSTEM_ONLY)
        PUSH(reader->arena, reader->written->system_only,
             {reader->keyword, next_word, reader->where});
    if (flags & IS_BOOLEAN)
        PUSH(reader->arena, reader->statements->booleans, {next_word, reader->where});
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
    {"type_transition", read_type_rule, IS_TRANSITION},
    {"type_change", read_type_rule, 0},
    {"type_member", read_type_rule, 0},
    {"permissive", read_permissive, 0},
    {"expandattribute", read_expansion, 0},
    {"genfscon", read_genfs, 0},
    {"object_r", read_context, 0},
    {"policycap", read_capability, 0},
    {"bool", read_keyword, IS_RARE | IS_BOOLEAN},
    {"tunable", read_keyword, IS_RARE},
    {"typebounds", read_keyword, IS_RARE},
    {"auditdeny", read_keyword, IS_RARE},
    {"range_transition", read_keyword, IS_RARE},
    {"role_transition", read_keyword, IS_RARE},
    {"optional", read_keyword, IS_RARE | IS_SYSTEM_ONLY},
    {"portcon", read_keyword, IS_SYSTEM_ONLY},
    {"nodecon", read_keyword, IS_SYSTEM_ONLY},
    {"fs_use_xattr", read_keyword, IS_SYSTEM_ONLY},
    {"fs_use_task", read_keyword, IS_SYSTEM_ONLY},
    {"fs_use_trans", read_keyword, IS_SYSTEM_ONLY},
    {"constrain", read_keyword, IS_SYSTEM_ONLY},
    {"mlsconstrain", read_keyword, IS_SYSTEM_ONLY},
    {"validatetrans", read_keyword, IS_SYSTEM_ONLY},
    {"mlsvalidatetrans", read_keyword, IS_SYSTEM_ONLY},
};

/* A name with `(` right after it is a macro that m4 did not know, unless it is an operator. */
static bool skip_macro_call(Reader *reader) {
    static const char *const operators[] = {"if", "and", "or", "xor", "not", NULL};
    Language *language = &reader->language;
    if (!language_at_name(language) || *language->at != '(')
        return false;
    Mention call = {NULL, span_copy(reader->arena, language->token), language_location(language)};
    if (table_index(operators, call.name) >= 0 || ends_with(call.where.file->path, "/mls"))
        return false;
    PUSH(reader->arena, reader->written->macro_calls, call);
    language_advance(language);
    int depth = 0;
    do {
        depth += language_at(language, "(") - language_at(language, ")");
        language_advance(language);
    } while (depth && language->token.length);
    return true;
}

static bool read_next(Reader *reader) {
    Language *language = &reader->language;
    reader->statement_start = language->token.start;
    reader->previous_end = language->previous_end;
    for (size_t i = 0; language_at_name(language) && i < COUNT_OF(STATEMENT_READERS); i++) {
        if (!language_at(language, STATEMENT_READERS[i].keyword))
            continue;
        reader->keyword = STATEMENT_READERS[i].keyword;
        reader->where = language_location(language);
        reader->names.count = 0;
        language_advance(language);
        return STATEMENT_READERS[i].read(reader, STATEMENT_READERS[i].flags);
    }
    /* A macro call with a `;` after it leaves an empty statement. */
    if (stretches_end_at(&reader->written->plain_statements, reader->previous_end) &&
        language_accept(language, ";")) {
        note_form(reader, true);
    } else if (!skip_macro_call(reader))
        language_advance(language);
    return true;
}

static void start_reading(Reader *reader, Run *run, ExprPool *pool, const File *conf,
                          const Map *sources) {
    *reader = (Reader){
        .language = {.run = run,
                     .pool = pool,
                     .file = conf,
                     .on_comment = read_comment,
                     .relocate = source_location,
                     .owner = reader},
        .arena = run->arena,
        .statements = statements_new(pool),
        .written = NEW(run->arena, WrittenPolicy),
        .sources = sources,
    };
    reader->written->statements = reader->statements;
    language_start(&reader->language);
}

WrittenPolicy *conf_read(Run *run, ExprPool *pool, const File *conf, const Map *sources) {
    Reader reader;
    for (start_reading(&reader, run, pool, conf, sources); reader.language.token.length;)
        if (!read_next(&reader))
            return NULL;
    reader.statements->is_as_written = true;
    return reader.written;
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
