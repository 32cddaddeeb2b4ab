/* What a file does to m4 cannot be told from its text: a macro can define another, and can put a
 * builtin's name together from pieces. So we do not guess, and m4 itself reports it.
 *
 * All of m4's state is changed or read by builtins, and m4 traces each call of those that can do
 * so, under whatever macro it happens. A builtin can also be reached under another name, by `defn`,
 * `builtin` or `indir`, and the trace can be turned off. These are traced too, and count as
 * reaching out. If the trace lacks a file's end, every file counts so. `divert` needs no trace:
 * m4.c sees when a file ends inside one, or leaves text in one. */
#include "checkout/m4_effects.h"

static const struct {
    const char *name;
    M4Effect effect;
} BUILTINS[] = {
    {"define", M4_DEFINES},         {"undefine", M4_DEFINES},        {"pushdef", M4_DEFINES},
    {"popdef", M4_DEFINES},         {"defn", M4_REACHES_OUT},        {"builtin", M4_REACHES_OUT},
    {"indir", M4_REACHES_OUT},      {"changequote", M4_REACHES_OUT}, {"changecom", M4_REACHES_OUT},
    {"changeword", M4_REACHES_OUT}, {"include", M4_REACHES_OUT},     {"sinclude", M4_REACHES_OUT},
    {"undivert", M4_REACHES_OUT},   {"m4wrap", M4_REACHES_OUT},      {"mkstemp", M4_REACHES_OUT},
    {"maketemp", M4_REACHES_OUT},   {"__file__", M4_REACHES_OUT},    {"traceon", M4_REACHES_OUT},
    {"traceoff", M4_REACHES_OUT},   {"debugmode", M4_REACHES_OUT},   {"debugfile", M4_REACHES_OUT},
    {"syscmd", M4_RUNS_COMMAND},    {"esyscmd", M4_RUNS_COMMAND},
};

const char *m4_effects_prelude(Arena *arena, const char *trace_path) {
    Text text = {.arena = arena};
    text_printf(&text, "define(`" M4_END_OF_FILE "')debugmode(`-V')debugfile(`%s')traceon(",
                trace_path);
    for (size_t i = 0; i < COUNT_OF(BUILTINS); i++)
        text_printf(&text, "`%s', ", BUILTINS[i].name);
    text_add(&text, "`" M4_END_OF_FILE "')");
    return text_string(&text);
}

static M4Effect effect_of(Span name) {
    for (size_t i = 0; i < COUNT_OF(BUILTINS); i++)
        if (span_is(name, BUILTINS[i].name))
            return BUILTINS[i].effect;
    return M4_REACHES_OUT;
}

/* A line is "m4trace: -DEPTH- NAME". */
M4Effect *m4_effects_read(Arena *arena, Span trace, size_t count) {
    M4Effect *effects = NEW_ARRAY(arena, M4Effect, count + 1);
    size_t ended = 0;
    for (Span line; span_next_line(&trace, &line);) {
        Span name = {"", 0};
        for (Span word; span_next_word(&line, &word);)
            name = word;
        M4Effect *effect = &effects[ended < count ? ended : count];
        if (span_is(name, M4_END_OF_FILE))
            ended++;
        else if (effect_of(name) > *effect)
            *effect = effect_of(name);
    }
    for (size_t i = 0; i < count && (ended != count || effects[count]); i++)
        if (effects[i] < M4_REACHES_OUT)
            effects[i] = M4_REACHES_OUT;
    return effects;
}
