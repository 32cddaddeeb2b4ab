#include "checkout/quick_compile.h"

#include "checkout/programs.h"
#include "checkout/technical_debt.h"
#include "policy/loader.h"

typedef LIST(TextEdit) TextEdits;

static int compare_edits(const void *first, const void *second) {
    const Span *a = &((const TextEdit *)first)->text;
    const Span *b = &((const TextEdit *)second)->text;
    return a->start != b->start ? COMPARE(a->start, b->start) : COMPARE(a->length, b->length);
}

/* checkpolicy spends much of its time on comments and line ends. Without them, the text is also
 * the same key for the cache when only a comment has changed. No line end may stay, as checkpolicy
 * limits the length of the line that follows one. */
static void add_code(Text *text, const char *at, const char *end) {
    char *out = text_reserve(text, (size_t)(end - at) + 1);
    while (at < end) {
        size_t length = 1;
        if (*at == '#' || is_space(*at)) {
            while (at < end && (*at == '#' || is_space(*at)))
                at += *at == '#' ? strcspn(at, "\n") : 1;
            *out++ = ' ';
            continue;
        }
        if (*at == '"')
            length += strcspn(at + 1, "\"\n") + 1;
        else if (*at == '/')
            length = strcspn(at, " \t\r\n\f");
        while (length-- && at < end)
            *out++ = *at++;
    }
    *out++ = ' ';
    *out = '\0';
    text->length = (size_t)(out - text->data);
}

static const char *any_type(const Statements *statements) {
    EACH (symbol, statements->symbols)
        if ((*symbol)->kind == SYMBOL_TYPE)
            return (*symbol)->name->name;
    return NULL;
}

/* checkpolicy must still judge each assertion's classes and permissions, so they stay, in a rule
 * that allows nothing. */
static void replace_assertions(Arena *arena, const WrittenPolicy *written, const char *type,
                               TextEdits *edits) {
    Map seen = {0};
    EACH (assertion, written->assertion_texts) {
        Text rule = {.arena = arena};
        text_printf(&rule, "%s %s %s", assertion->is_extended ? "dontauditxperm" : "dontaudit",
                    type, type);
        add_code(&rule, assertion->access, assertion->text.start + assertion->text.length);
        PUSH(arena, *edits, {assertion->text, map_add(arena, &seen, rule.data) ? rule.data : ""});
    }
}

static Span text_to_compile(Arena *arena, const ExpandedSources *sources, const char *type,
                            const char *debt) {
    const WrittenPolicy *written = sources->written;
    TextEdits edits = {0};
    EACH (edit, written->edits)
        PUSH(arena, edits, *edit);
    EACH (span, written->statements->omitted)
        PUSH(arena, edits, {*span, ""});
    /* An attribute that is expanded would be missing from the binary policy. */
    EACH (span, written->expansions)
        PUSH(arena, edits, {*span, ""});
    replace_assertions(arena, written, type, &edits);
    PUSH(arena, edits, {{written->end_of_rules, 0}, debt});
    SORT(edits, compare_edits);
    Text text = {.arena = arena};
    text_reserve(&text, sources->conf->size);
    const char *copied = sources->conf->data;
    EACH (edit, edits) {
        add_code(&text, copied, edit->text.start);
        add_code(&text, edit->replacement, strchr(edit->replacement, '\0'));
        copied = edit->text.start + edit->text.length;
    }
    add_code(&text, copied, sources->conf->data + sources->conf->size);
    return (Span){text.data, text.length};
}

static const File *compile(Run *run, Cache *cache, const Program *program, Span text) {
    Hasher hasher;
    bool has_key = cache_start_key(cache, program->name, &hasher);
    Digest key = {0};
    if (has_key) {
        hasher_add(&hasher, text);
        key = hasher_finish(&hasher);
    }
    Span binary;
    if (!has_key || !cache_get(cache, key, &binary)) {
        File *made = NULL;
        const char *errors = NULL;
        if (!checkpolicy_run(run, program, text, false, &made, &errors) || !made)
            return NULL;
        binary = file_span(made);
        if (has_key)
            cache_put(cache, key, binary);
    }
    return file_new(run->arena, "(the sources, compiled)", binary.start, binary.length);
}

/* Versions of checkpolicy differ on these, and so it must see them. */
static bool has_rare_set(const Expr *expr, bool is_inside) {
    for (uint32_t i = 0; i < expr->count; i++)
        if (has_rare_set(expr->items[i], true) || (expr->kind == EXPR_NOT && expr_has_self(expr)))
            return true;
    return is_inside && expr->kind == EXPR_ALL;
}

bool sources_compile_quickly(Run *run, Cache *cache, const ExpandedSources *sources,
                             DevicePolicy *loaded) {
    Arena *arena = run->arena;
    const Statements *statements = sources->written->statements;
    const char *type = any_type(statements);
    const char *debt =
        sources->technical_debt
            ? technical_debt_as_statements(arena, sources->technical_debt, statements)
            : "";
    if (!type || !debt || statements->nlmsg_rules.count)
        return false;
    EACH (assertion, statements->assertions)
        if (has_rare_set(assertion->source, false) || has_rare_set(assertion->target, false))
            return false;
    Run *trial = arena_copy(arena, &(Run){.arena = arena}, sizeof(Run));
    const File *binary =
        compile(trial, cache, sources->checkpolicy, text_to_compile(arena, sources, type, debt));
    const char *refusal = NULL;
    const Policy *policy =
        binary ? policy_finish(trial, policy_start_binary(trial, binary), &refusal) : NULL;
    if (!policy)
        return false;
    *loaded = (DevicePolicy){.compiled = policy,
                             .statements = statements,
                             .definitions = statements,
                             .resolver = resolver_new(run, statements->pool, policy, statements),
                             .kind = "sources",
                             .file = binary,
                             .was_compiled = true};
    return true;
}
