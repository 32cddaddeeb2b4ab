#include "code/source_calls.h"

static const char *const C_FUNCTIONS[] = {"property_set",
                                          "__system_property_set",
                                          "SetProperty",
                                          "property_get",
                                          "property_get_bool",
                                          "property_get_int32",
                                          "property_get_int64",
                                          "__system_property_get",
                                          "__system_property_find",
                                          "GetProperty",
                                          "GetBoolProperty",
                                          "GetIntProperty",
                                          "GetUintProperty",
                                          "WaitForProperty",
                                          "WaitForPropertyCreation",
                                          NULL};
static const char *const SETTERS[] = {"property_set", "__system_property_set", "SetProperty", "set",
                                      NULL};
static const char *const METHODS[] = {"set",        "get",  "getInt", "getLong",
                                      "getBoolean", "find", NULL};

/* Most files end here, and are never split into tokens. */
static bool may_hold_calls(const File *file) {
    for (const char *at = file->data; (at = strstr(at, "ropert"));) {
        Token word = {{at, 0}, TOKEN_WORD, false};
        while (word.text.start > file->data && is_name_character(word.text.start[-1]))
            word.text.start--;
        while (is_name_character(*at))
            at++;
        word.text.length = (size_t)(at - word.text.start);
        if (token_is_any(&word, C_FUNCTIONS) || token_is(&word, "SystemProperties"))
            return true;
    }
    return false;
}

/* The `(` after a function's name and its template arguments, or NULL. */
static const Token *opening_of(const Token *name) {
    const Token *at = name + 1;
    if (token_is(at, "<")) {
        for (at++; at->kind == TOKEN_WORD || token_is(at, "::");)
            at++;
        at += token_is(at, ">");
    }
    return token_is(at, "(") ? at : NULL;
}

static bool is_in_other_scope(const Token *name) {
    return token_is(name - 1, "::") && name[-2].kind == TOKEN_WORD && !token_is(name - 2, "base") &&
           !token_is(name - 2, "return");
}

/* Not so in `return scale * property_get_int32(NAME, 1)`. */
static bool declares_function(const Token *name) {
    const Token *first = opening_of(name) + 1;
    return first->kind != TOKEN_STRING && !token_is(first + 1, ",") &&
           name[-2].kind != TOKEN_DEFINE &&
           token_is_declared(is_in_other_scope(name) ? name - 2 : name);
}

/* Many classes have a SetProperty of their own, which a bare name then means. */
static bool has_own_function(ModuleSources *module, SourceFile *source, const Token *name) {
    if (*name->text.start == 'p' || *name->text.start == '_')
        return false;
    EACH (other, module->files) {
        if ((other != source && !other->includer) || !source_mentions(other, name->text))
            continue;
        const Tokens *tokens = source_tokens(module, other);
        if ((module->steps += tokens->count) > MODULE_MOST_STEPS)
            return true;
        EACH (token, *tokens)
            if (span_equal(token->text, name->text) && opening_of(token) &&
                declares_function(token))
                return true;
    }
    return false;
}

static bool is_method_call(Arena *arena, const File *file, const Token *name) {
    if (!token_is_any(name, METHODS))
        return false;
    if (token_is(name - 1, "."))
        return token_is(name - 2, "SystemProperties");
    return !declares_function(name) &&
           strstr(file->data, format(arena, "import static android.os.SystemProperties.%s;",
                                     span_copy(arena, name->text)));
}

static bool is_call(ModuleSources *module, SourceFile *source, const Token *name) {
    if (language_of(source->file->path) != LANGUAGE_C)
        return is_method_call(module->arena, source->file, name);
    return token_is_any(name, C_FUNCTIONS) && !token_is(name - 1, ".") &&
           !token_is(name - 1, "->") && !is_in_other_scope(name) && name[-1].kind != TOKEN_DEFINE &&
           !declares_function(name) &&
           (token_is(name - 1, "::") || !has_own_function(module, source, name));
}

static bool names_variant(const Token *token) {
    static const char *const signs[] = {"UserBuild", "user_build", "serdebug", "serDebug",
                                        "ebuggable", "DEBUGGABLE", "IS_USER",  "IS_ENG"};
    for (size_t i = 0; i < COUNT_OF(signs) && token->text.length >= strlen("IS_ENG"); i++)
        if (span_contains(token->text, signs[i]))
            return true;
    return token->kind == TOKEN_STRING &&
           (span_is(token->text, "user") || span_is(token->text, "eng"));
}

static bool tests_variant(const Token *keyword) {
    enum { LONGEST_CONDITION = 40 };
    for (const Token *at = keyword; at < keyword + LONGEST_CONDITION && at->kind != TOKEN_NONE &&
                                    !token_is(at, "{") && !token_is(at, ";");
         at++)
        if (names_variant(at))
            return true;
    return false;
}

/* Follows braces, to tell the function that a token lies in. An `if` that tests the build's variant
 * may return, so it puts all the rest of its own block in doubt. */
typedef struct {
    const Token *candidate, *function;
    size_t depth, function_depth, variant_depth;
} Nesting;

static void nesting_step(Nesting *nesting, const Token *token) {
    if (token_is(token, "{")) {
        nesting->depth++;
        if (!nesting->function && (nesting->function = nesting->candidate))
            nesting->function_depth = nesting->depth;
    } else if (token_is(token, "}") && nesting->depth) {
        if (nesting->depth == nesting->function_depth)
            nesting->function = NULL;
        if (nesting->depth-- == nesting->variant_depth)
            nesting->variant_depth = 0;
    } else if (token->kind == TOKEN_WORD && token_is(token, "if") && !nesting->variant_depth &&
               tests_variant(token)) {
        nesting->variant_depth = nesting->depth;
    }
    if (token_is(token, ";") || token_is(token, "}"))
        nesting->candidate = NULL;
    else if (!nesting->candidate && token->kind == TOKEN_WORD && token_is(token + 1, "("))
        nesting->candidate = token;
}

static void add_calls(ModuleSources *module, SourceFile *source, PropertyCalls *calls) {
    Nesting nesting = {0};
    bool is_conditional = source_is_conditional(module, source);
    const Tokens *tokens = source_tokens(module, source);
    EACH (token, *tokens) {
        nesting_step(&nesting, token);
        const Token *at = token->kind == TOKEN_WORD ? opening_of(token) : NULL;
        if (!at || !is_call(module, source, token))
            continue;
        PropertyCall call = {.is_set = token_is_any(token, SETTERS),
                             .is_conditional =
                                 is_conditional || token->is_conditional || nesting.variant_depth,
                             .where = location_of(source->file, token->text.start),
                             .offset = (size_t)(token->text.start - source->file->data)};
        at++;
        call.name = constant_take(module, source, &at);
        if (call.name && starts_with(call.name, "ctl.") && token_is(at++, ","))
            call.value = constant_take(module, source, &at);
        if (nesting.function)
            call.function = span_copy(module->arena, nesting.function->text);
        if (nesting.function && is_in_other_scope(nesting.function))
            call.owner = span_copy(module->arena, nesting.function[-2].text);
        source->has_mattered = true;
        PUSH(module->arena, *calls, call);
    }
}

PropertyCalls source_calls(ModuleSources *module) {
    PropertyCalls calls = {0};
    EACH (source, module->files)
        if (may_hold_calls(source->file))
            add_calls(module, source, &calls);
    return calls;
}
