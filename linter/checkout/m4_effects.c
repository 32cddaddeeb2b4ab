#include "checkout/m4_effects.h"

#include "checkout/source_words.h"

#define BUILTIN(name, effect)                                                                      \
    { {name, sizeof(name) - 1}, effect }

static M4Effect effect_of_word(Span word) {
    static const struct {
        Span name;
        M4Effect effect;
    } builtins[] = {
        BUILTIN("define", M4_DEFINES),
        BUILTIN("undefine", M4_DEFINES),
        BUILTIN("pushdef", M4_DEFINES),
        BUILTIN("popdef", M4_DEFINES),
        BUILTIN("changequote", M4_REACHES_OUT),
        BUILTIN("changecom", M4_REACHES_OUT),
        BUILTIN("divert", M4_REACHES_OUT),
        BUILTIN("undivert", M4_REACHES_OUT),
        BUILTIN("include", M4_REACHES_OUT),
        BUILTIN("sinclude", M4_REACHES_OUT),
        BUILTIN("builtin", M4_REACHES_OUT),
        BUILTIN("indir", M4_REACHES_OUT),
        BUILTIN("defn", M4_DEFINES),
        BUILTIN("syscmd", M4_REACHES_OUT),
        BUILTIN("esyscmd", M4_REACHES_OUT),
        BUILTIN("m4wrap", M4_REACHES_OUT),
    };
    enum { SHORTEST = 4, LONGEST = 11 };
    for (size_t i = 0; word.length >= SHORTEST && word.length <= LONGEST && i < COUNT_OF(builtins);
         i++)
        if (span_equal(builtins[i].name, word))
            return builtins[i].effect;
    return M4_NO_EFFECT;
}

M4Effect m4_effect_of(Span text) {
    M4Effect strongest = M4_NO_EFFECT;
    long depth = 0;
    long definition_depth = -1; /* at which the definition that we are in began */
    const char *end = text.start + text.length;
    for (const char *at = text.start; at < end;) {
        Span word = {at, 0};
        while (at < end && is_word_character(*at))
            at++;
        word.length = (size_t)(at - word.start);
        M4Effect effect = effect_of_word(word);
        if (effect == M4_DEFINES && !span_is(word, "defn")) {
            effect = definition_depth < 0 ? M4_DEFINES : M4_DEFINES_LATER;
            definition_depth = definition_depth < 0 ? depth : definition_depth;
        }
        strongest = effect > strongest ? effect : strongest;
        if (word.length)
            continue;
        depth += (*at == '(') - (*at == ')');
        if (*at == ')' && depth <= definition_depth)
            definition_depth = -1;
        const char *line_end = *at == '#' ? memchr(at, '\n', (size_t)(end - at)) : at;
        at = line_end ? line_end + 1 : end;
    }
    return strongest;
}

bool *m4_find_definers(Arena *arena, const Files *files, M4Effect *strongest) {
    bool *defines = NEW_ARRAY(arena, bool, files->count);
    *strongest = M4_NO_EFFECT;
    for (size_t i = 0; i < files->count; i++) {
        M4Effect effect = m4_effect_of(file_span(files->items[i]));
        defines[i] = effect != M4_NO_EFFECT;
        *strongest = effect > *strongest ? effect : *strongest;
    }
    for (size_t i = 0; *strongest >= M4_DEFINES_LATER && i < files->count; i++)
        defines[i] = true;
    return defines;
}
