/* We know no scopes. A name counts only if every place that declares or assigns it, in the file
 * of its use, makes it a constant with one and the same value. If that file has no such place, the
 * module's other files are asked in the same way. */
#include "code/constants.h"

enum { MOST_DEPTH = 8, MOST_STEPS = 50000000, LONGEST_VALUE = 1024 };

typedef struct {
    const char *value;
    bool is_bound, is_unsure;
} Binding;

static const char *take_sum(ModuleSources *module, SourceFile *source, const Token **at, int depth);

const Tokens *source_tokens(const ModuleSources *module, SourceFile *source) {
    if (!source->tokens.items)
        source->tokens = tokens_read(module->arena, source->file, &module->flags);
    return &source->tokens;
}

bool source_mentions(const SourceFile *source, Span word) {
    const char *data = source->file->data;
    const char *end = data + source->file->size;
    for (const char *at = data; (at = memmem(at, (size_t)(end - at), word.start, word.length));
         at++)
        if ((at == data || !is_name_character(at[-1])) && !is_name_character(at[word.length]))
            return true;
    return false;
}

bool token_is_declared(const Token *name) {
    static const char *const before_use[] = {"return", "else", "do",    "case",  "throw",
                                             "in",     "to",   "using", "until", NULL};
    const Token *type = name - 1;
    if (token_is(type, "*") || token_is(type, "&"))
        type--;
    return type->kind == TOKEN_DEFINE ||
           (type->kind == TOKEN_WORD && !token_is_any(type, before_use));
}

static bool is_declared_constant(const Token *name) {
    static const char *const words[] = {"const", "constexpr", "final", "val", NULL};
    for (const Token *at = name - 1; at > name - TOKEN_MARGIN; at--) {
        if (token_is_any(at, words))
            return true;
        if (token_is(at, "var") || (at->kind != TOKEN_WORD && !token_is(at, "::") &&
                                    !token_is(at, "*") && !token_is(at, "&")))
            break;
    }
    return false;
}

/* The first token of the value that a declaration gives, or NULL. */
static const Token *initializer_of(const Token *name) {
    if (name[-1].kind == TOKEN_DEFINE)
        return name + 1;
    const Token *at = name + 1;
    if (token_is(at, "["))
        at += token_is(at + 1, "]") ? 2 : 3;
    else if (token_is(at, ":") && token_is(at + 1, "String"))
        at += 2;
    bool has_value = token_is(at, "=") || token_is(at, "(") || token_is(at, "{");
    return has_value && is_declared_constant(name) ? at + 1 : NULL;
}

static bool binds(const SourceFile *source, const Token *name) {
    static const char *const of_kotlin[] = {"val", "var", NULL};
    if (token_is(name + 1, "=") || token_is(name + 1, "+="))
        return true;
    if (language_of(source->file->path) != LANGUAGE_KOTLIN)
        return token_is_declared(name);
    return token_is_any(name - 1, of_kotlin) || token_is(name + 1, ":") ||
           token_is(name + 1, "in") || (token_is(name + 1, "->") && token_is(name - 1, "{"));
}

static bool ends_statement(const SourceFile *source, const Token *at) {
    static const char *const ends[] = {";", ",", ")", "}", "@", NULL};
    return token_is_any(at, ends) || at->kind == TOKEN_NONE ||
           (at->kind == TOKEN_WORD && language_of(source->file->path) == LANGUAGE_KOTLIN);
}

static void add_bindings(ModuleSources *module, SourceFile *source, Span name, int depth,
                         Binding *binding) {
    const Tokens *tokens = source_tokens(module, source);
    binding->is_unsure |= (module->steps += tokens->count) > MOST_STEPS;
    for (size_t i = 0; i < tokens->count && !binding->is_unsure; i++) {
        const Token *token = &tokens->items[i];
        if (token->kind != TOKEN_WORD || !span_equal(token->text, name) || !binds(source, token))
            continue;
        const Token *at = initializer_of(token);
        const char *value = at ? take_sum(module, source, &at, depth + 1) : NULL;
        binding->is_unsure = !value || !ends_statement(source, at) ||
                             (binding->is_bound && !equal(value, binding->value));
        binding->value = value;
        binding->is_bound = source->has_mattered = true;
    }
}

static bool declares_scope(ModuleSources *module, SourceFile *source, Span scope) {
    static const char *const kinds[] = {"class",  "object", "interface", "namespace",
                                        "struct", "::",     NULL};
    const Tokens *tokens = source_tokens(module, source);
    EACH (token, *tokens)
        if (span_equal(token->text, scope) && token_is_any(token - 1, kinds))
            return true;
    return false;
}

/* `scope` is the word before the name's dot or `::`, or empty. */
static const char *value_of(ModuleSources *module, SourceFile *source, Span scope, Span name,
                            int depth) {
    Binding binding = {0};
    if (!scope.length)
        add_bindings(module, source, name, depth, &binding);
    bool is_local = binding.is_bound;
    EACH (other, module->files)
        if (!is_local && !binding.is_unsure && source_mentions(other, name) &&
            (!scope.length || declares_scope(module, other, scope)))
            add_bindings(module, other, name, depth, &binding);
    return binding.is_unsure ? NULL : binding.value;
}

static bool is_text_view(const Token *dot) {
    return token_is(dot, ".") && (token_is(dot + 1, "c_str") || token_is(dot + 1, "data")) &&
           token_is(dot + 2, "(") && token_is(dot + 3, ")");
}

static const char *take_term(ModuleSources *module, SourceFile *source, const Token **at,
                             int depth) {
    const Token *token = *at;
    if (token->kind == TOKEN_STRING) {
        *at += 1 + token_is(token + 1, "s");
        return span_contains(token->text, "$") || span_contains(token->text, "\\")
                   ? NULL
                   : span_copy(module->arena, token->text);
    }
    Span scope = {0};
    for (; token->kind == TOKEN_WORD && !is_text_view(token + 1) &&
           (token_is(token + 1, ".") || token_is(token + 1, "::"));
         token += 2)
        scope = token_is(token, "this") || token_is(token, "Companion") ? scope : token->text;
    if (token_is(token, "string") && token_is(token + 1, "("))
        token++;
    if (token_is(token, "(")) {
        *at = token + 1;
        const char *value = take_sum(module, source, at, depth + 1);
        return value && token_is((*at)++, ")") ? value : NULL;
    }
    if (token->kind != TOKEN_WORD)
        return NULL;
    *at = token + 1 + (is_text_view(token + 1) ? 4 : 0);
    return value_of(module, source, scope, token->text, depth);
}

/* Terms that `+` joins, or in C mere nearness. */
static const char *take_sum(ModuleSources *module, SourceFile *source, const Token **at,
                            int depth) {
    bool is_c = language_of(source->file->path) == LANGUAGE_C;
    Text sum = {.arena = module->arena};
    for (bool has_more = true; has_more;) {
        const char *term = depth < MOST_DEPTH ? take_term(module, source, at, depth) : NULL;
        if (!term || sum.length > LONGEST_VALUE)
            return NULL;
        text_add(&sum, term);
        has_more = token_is(*at, "+") ||
                   (is_c && ((*at)->kind == TOKEN_STRING || (*at)->kind == TOKEN_WORD));
        *at += token_is(*at, "+");
    }
    return text_string(&sum);
}

const char *constant_take(ModuleSources *module, SourceFile *source, const Token **at) {
    const char *value = take_sum(module, source, at, 0);
    return value && (token_is(*at, ",") || token_is(*at, ")")) ? value : NULL;
}
