#include "checkout/quick_compile.h"

#include "checkout/programs.h"
#include "checkout/technical_debt.h"
#include "policy/loader.h"
#include "statements/granted_rules.h"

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
            if (out > text->data && out[-1] != ' ')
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
    if (out > text->data && out[-1] != ' ')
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

/* checkpolicy must still judge the classes and permissions, so each way of writing them comes once,
 * in a rule that allows nothing. They are sorted, as the text is a key of the cache. */
static const char *rules_for_accesses(Arena *arena, const WrittenPolicy *written,
                                      const char *type) {
    Strings rules = {0};
    Map seen = {0};
    EACH (each, written->accesses) {
        ExtendedKind kind = each->access->extended;
        Text rule = {.arena = arena};
        text_printf(&rule, "%s %s %s", kind == EXTENDED_IOCTL ? "dontauditxperm" : "dontaudit",
                    type, type);
        size_t start = rule.length;
        add_code(&rule, each->text.start, each->text.start + each->text.length);
        /* Few versions know nlmsg rules, but there must be a permission of that name. */
        const char *word = kind == EXTENDED_NLMSG ? strstr(rule.data + start, "nlmsg") : NULL;
        const char *text =
            word ? format(arena, "%.*snlmsg; ", (int)(word - rule.data), rule.data) : rule.data;
        if (map_add(arena, &seen, text))
            PUSH(arena, rules, text);
    }
    strings_sort(&rules);
    return join(arena, &rules, "");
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
    EACH (span, written->plain_rules)
        PUSH(arena, edits, {*span, ""});
    PUSH(arena, edits,
         {{written->end_of_rules, 0},
          format(arena, "%s%s", debt, rules_for_accesses(arena, written, type))});
    SORT(edits, compare_edits);
    Text text = {.arena = arena};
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
    Span binary = {0};
    int claim = has_key ? cache_claim(cache, key) : -1;
    File *made = NULL;
    if ((!has_key || !cache_get(cache, key, &binary)) &&
        checkpolicy_run(run, program, text, false, &made, &(const char *){NULL}) && made) {
        binary = file_span(made);
        if (has_key)
            cache_put(cache, key, binary);
    }
    cache_release(claim);
    if (!binary.start)
        return NULL;
    return file_new(run->arena, "(the sources, compiled)", binary.start, binary.length);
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
    if (!type || !debt || sources->written->has_rare_statement)
        return false;
    Run *trial = arena_copy(arena, &(Run){.arena = arena}, sizeof(Run));
    const File *binary =
        compile(trial, cache, sources->checkpolicy, text_to_compile(arena, sources, type, debt));
    const char *refusal = NULL;
    Policy *policy =
        binary ? policy_finish(trial, policy_start_binary(trial, binary), &refusal) : NULL;
    if (!policy)
        return false;
    policy_take_grants(run, policy, statements);
    *loaded = (DevicePolicy){.compiled = policy,
                             .statements = statements,
                             .definitions = statements,
                             .resolver = resolver_new(run, statements->pool, policy, statements),
                             .kind = "sources",
                             .file = binary,
                             .was_compiled = true};
    return true;
}
