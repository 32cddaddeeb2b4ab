/* We know no scopes. A name counts only if every place that declares or assigns it, in the file
 * of its use, makes it a constant with one and the same value. If that file has no such place, the
 * module's other files are asked in the same way. */
#include "code/constants.h"

enum { MOST_DEPTH = 8, LONGEST_VALUE = 1024 };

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

bool source_is_conditional(const ModuleSources *module, const SourceFile *source) {
    while (source->includer) {
        SourceFile *includer = &module->files.items[source->includer - 1];
        const Tokens *tokens = source_tokens(module, includer);
        bool is_sure = false;
        EACH (token, *tokens)
            is_sure |= token->text.start == source->included_at && !token->is_conditional;
        if (!is_sure)
            return true;
        source = includer;
    }
    return false;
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
    static const char *const before_use[] = {"return", "else", "do",  "case", "throw", "in",
                                             "using",  "not",  "and", "or",   NULL};
    const Token *type = name - 1;
    if (token_is(type, "*") || token_is(type, "&"))
        type--;
    return type->kind == TOKEN_DEFINE ||
           (type->kind == TOKEN_WORD && !token_is_any(type, before_use));
}

/* Among the words before a name that is being declared. */
static bool has_modifier(const Token *name, const char *const *words) {
    for (const Token *at = name - 1;
         at > name - TOKEN_MARGIN &&
         (at->kind == TOKEN_WORD || token_is(at, "::") || token_is(at, "*") || token_is(at, "&"));
         at--)
        if (token_is_any(at, words))
            return true;
    return false;
}

/* The fields of a Java interface need no `final`. */
static bool is_declared_constant(const SourceFile *source, const Token *name) {
    static const char *const constant[] = {"const", "constexpr", "final", "val", NULL};
    static const char *const changeable[] = {"var", "open", NULL};
    if (has_modifier(name, constant))
        return !has_modifier(name, changeable);
    return language_of(source->file->path) == LANGUAGE_JAVA &&
           source_mentions(source, span_of("interface")) &&
           !source_mentions(source, span_of("class"));
}

/* The first token of the value that a declaration gives, or NULL. */
static const Token *initializer_of(const SourceFile *source, const Token *name) {
    if (name[-1].kind == TOKEN_DEFINE)
        return name + 1;
    const Token *at = name + 1;
    if (token_is(at, "["))
        at += token_is(at + 1, "]") ? 2 : 3;
    else if (token_is(at, ":") && token_is(at + 1, "String"))
        at += 2;
    bool has_value = token_is(at, "=") || token_is(at, "(") || token_is(at, "{");
    return has_value && is_declared_constant(source, name) ? at + 1 : NULL;
}

static bool is_lambda_parameter(const Token *name) {
    const Token *at = name + 1;
    while (token_is(at, ",") && at[1].kind == TOKEN_WORD && at < name + TOKEN_MARGIN)
        at += 2;
    return token_is(at + token_is(at, ")"), "->");
}

static bool binds(const SourceFile *source, const Token *name) {
    static const char *const of_kotlin[] = {"val", "var", NULL};
    Language language = language_of(source->file->path);
    if (token_is(name + 1, "=") || token_is(name + 1, "+=") ||
        (language != LANGUAGE_C && is_lambda_parameter(name)))
        return true;
    if (language != LANGUAGE_KOTLIN)
        return token_is_declared(name);
    return token_is_any(name - 1, of_kotlin) || token_is(name + 1, ":") || token_is(name + 1, "in");
}

/* What `=` gives before a `,` or a `)` is only a parameter's default. */
static bool ends_statement(const SourceFile *source, const Token *first, const Token *at) {
    if (token_is(at, ";") || token_is(at, "}") || at->kind == TOKEN_NONE)
        return true;
    if (language_of(source->file->path) == LANGUAGE_KOTLIN)
        return at->kind == TOKEN_WORD || token_is(at, "@");
    return token_is(at, ")") && token_is(first - 1, "(");
}

static void add_bindings(ModuleSources *module, SourceFile *source, Span name, int depth,
                         bool is_other, Binding *binding) {
    const Tokens *tokens = source_tokens(module, source);
    binding->is_unsure |= (module->steps += tokens->count) > MODULE_MOST_STEPS;
    for (size_t i = 0; i < tokens->count && !binding->is_unsure; i++) {
        const Token *token = &tokens->items[i];
        if (token->kind != TOKEN_WORD || !span_equal(token->text, name) || !binds(source, token))
            continue;
        if (is_other && has_modifier(token, (const char *[]){"private", NULL}))
            continue;
        const Token *first = initializer_of(source, token);
        const Token *at = first;
        const char *value = at ? take_sum(module, source, &at, depth + 1) : NULL;
        binding->is_unsure = !value || token[-1].is_conditional ||
                             !ends_statement(source, first, at) ||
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

/* The class that an `import` takes the name from, or an empty span. */
static Span imported_from(ModuleSources *module, SourceFile *source, Span name) {
    const Tokens *tokens = source_tokens(module, source);
    EACH (token, *tokens) {
        if (!token_is(token, "import"))
            continue;
        const Token *at = token + 1 + token_is(token + 1, "static");
        while (token_is(at + 1, "."))
            at += 2;
        if (span_equal(at->text, name))
            return at[-2].text;
    }
    return (Span){0};
}

/* `scope` is the word before the name's dot or `::`, or empty. */
static const char *value_of(ModuleSources *module, SourceFile *source, Span scope, Span name,
                            int depth) {
    Binding binding = {0};
    if (!scope.length)
        add_bindings(module, source, name, depth, false, &binding);
    if (binding.is_bound || binding.is_unsure)
        return binding.is_unsure ? NULL : binding.value;
    bool is_c = language_of(source->file->path) == LANGUAGE_C;
    scope = scope.length || is_c ? scope : imported_from(module, source, name);
    EACH (other, module->files)
        if (!binding.is_unsure && (other == source || other->includer || !is_c) &&
            source_mentions(other, name) && (!scope.length || declares_scope(module, other, scope)))
            add_bindings(module, other, name, depth, other != source, &binding);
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
