/* POSIX patterns are rewritten for PCRE2, because its work can be bounded. The two differ in which
 * branch of a `|` they prefer, so a pattern with one is known only where any match will do. */
#include "make/regex_commands.h"

#include "base/limits.h"
#include "make/scan.h"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

enum { MOST_GROUPS = 10, STEPS_FOR_A_MATCH = 100 };

typedef struct {
    Make *make;
    pcre2_code *code;
    pcre2_match_data *match;
    pcre2_match_context *context;
    bool has_branches, has_failed;
} Regex;

/* `at` is on the `[`. Returns the place of the `]`, or NULL. */
static const char *copy_bracket(const char *at, Text *out) {
    const char *first = at + 1 + (at[1] == '^');
    text_append(out, at, (size_t)(first - at));
    for (at = first; *at && (*at != ']' || at == first); at++) {
        const char *end = starts_with(at, "[:") ? strstr(at, ":]") : NULL;
        if (!end && (starts_with(at, "[.") || starts_with(at, "[=") || *at == '\\'))
            return NULL;
        text_append(out, at, end ? (size_t)(end - at) + 2 : 1);
        at = end ? end + 1 : at;
    }
    text_add(out, "]");
    return *at ? at : NULL;
}

static bool translate(const char *at, bool is_extended, Regex *regex, Text *out) {
    for (char last = '('; *at && make_spend(regex->make, 16); at++) {
        bool is_escaped = *at == '\\';
        char c = *(at += is_escaped);
        bool is_operator = c && (strchr("(){}|+?", c) ? is_escaped != is_extended
                                                      : !is_escaped && strchr(".*[^$", c));
        bool is_at_start = last == '(' || last == '|';
        if (!c || (is_escaped &&
                   (is_digit(c) || strchr("<>`'", c) || (is_letter(c) && !strchr("swSWb", c)))))
            return false;
        if (is_operator && strchr("*+?{", c) && (is_at_start || strchr("*+?}^", last)))
            return false;
        if (!is_extended && c == '^')
            is_operator &= is_at_start;
        if (!is_extended && c == '$')
            is_operator &= !at[1] || starts_with(at + 1, "\\)") || starts_with(at + 1, "\\|");
        if (is_operator && c == '{' && !is_digit(at[1]))
            return false;
        regex->has_branches |= is_operator && c == '|';
        last = (char)(is_operator ? c : 'a');
        if (last == '[' && !(at = copy_bracket(at, out)))
            return false;
        if (!is_operator && (is_escaped || strchr("(){}|+?^$", c)))
            text_add(out, "\\");
        text_append(out, &c, last != '[');
    }
    return true;
}

/* Each item that the match tries is a step. */
static int count_step(pcre2_callout_block *block, void *make) {
    size_t moved = block->current_position - (block->start_match < block->current_position
                                                  ? block->start_match
                                                  : block->current_position);
    return make_spend(make, 1 + moved / 16) ? 0 : PCRE2_ERROR_CALLOUT;
}

static void release(void *object) {
    Regex *regex = object;
    pcre2_match_context_free(regex->context);
    pcre2_match_data_free(regex->match);
    pcre2_code_free(regex->code);
}

static Regex *compile(const ShellCommand *command, const char *source,
                      const CommandOptions *options) {
    Regex *regex = NEW(command->arena, Regex);
    regex->make = command->make;
    Text text = {.arena = command->arena};
    if (options->has['F'] && !strstr(source, "\\E"))
        text_printf(&text, "\\Q%s\\E", source);
    else if (options->has['F'] ||
             !translate(source, options->has['E'] || options->has['r'], regex, &text))
        return NULL;
    const char *shape = options->has['x']   ? "^(?:%s)$"
                        : options->has['w'] ? "(?<!\\w)(?:%s)(?!\\w)"
                                            : "%s";
    int error = 0;
    PCRE2_SIZE offset = 0;
    regex->code = pcre2_compile(
        (PCRE2_SPTR)format(command->arena, shape, text_string(&text)), PCRE2_ZERO_TERMINATED,
        PCRE2_AUTO_CALLOUT | (options->has['i'] ? PCRE2_CASELESS : 0), &error, &offset, NULL);
    regex->match = pcre2_match_data_create(MOST_GROUPS, NULL);
    regex->context = pcre2_match_context_create(NULL);
    arena_on_free(command->arena, release, regex);
    if (!regex->match || !regex->context)
        out_of_memory();
    pcre2_set_match_limit(regex->context, LIMIT_PATTERN_STEPS);
    pcre2_set_heap_limit(regex->context, LIMIT_MAKE_MEMORY / 8 / 1024);
    pcre2_set_callout(regex->context, count_step, command->make);
    return regex->code ? regex : NULL;
}

/* Fills in the whole match and its groups. */
static bool search(Regex *regex, Span line, size_t from, Span groups[MOST_GROUPS]) {
    if (regex->has_failed || !make_spend(regex->make, STEPS_FOR_A_MATCH))
        return false;
    int count = pcre2_match(regex->code, (PCRE2_SPTR)line.start, line.length, from, 0, regex->match,
                            regex->context);
    regex->has_failed = count <= 0 && count != PCRE2_ERROR_NOMATCH;
    const PCRE2_SIZE *at = pcre2_get_ovector_pointer(regex->match);
    for (int i = 0; i < MOST_GROUPS; i++, at += 2)
        groups[i] = i < count && *at != PCRE2_UNSET ? (Span){line.start + at[0], at[1] - at[0]}
                                                    : make_before(line, 0);
    return count > 0;
}

static size_t end_in(Span line, Span part) {
    return (size_t)(part.start - line.start) + part.length;
}

static void put_matches(const ShellCommand *command, Regex *regex, Span line) {
    Span groups[MOST_GROUPS];
    for (size_t at = 0; at < line.length && search(regex, line, at, groups);
         at = end_in(line, *groups) + !groups->length)
        if (groups->length)
            command_put_line(command, *groups);
}

static int run_grep(ShellCommand *command) {
    CommandOptions options;
    if (!command_options(command, "EFchioqsvwxe:", &options))
        return COMMAND_UNKNOWN;
    const char *source = options.has['e'] ? options.value['e'] : command_shift(command);
    Regex *regex = source && !strchr(source, '\n') ? compile(command, source, &options) : NULL;
    Span rest;
    if (!regex || (options.has['o'] && (regex->has_branches || options.has['v'])) ||
        command->arguments.count > 1 || !command_input(command, &rest))
        return COMMAND_UNKNOWN;
    size_t count = 0;
    Span groups[MOST_GROUPS];
    for (Span line; command_next_line(command, &rest, &line);) {
        if (search(regex, line, 0, groups) == options.has['v'])
            continue;
        count++;
        if (options.has['q'] || options.has['c'])
            continue;
        if (options.has['o'])
            put_matches(command, regex, line);
        else
            command_put_line(command, line);
    }
    if (options.has['c'] && !options.has['q'])
        command_put_line(command, span_of(format(command->arena, "%zu", count)));
    return regex->has_failed ? COMMAND_UNKNOWN : !count;
}

/* s/PATTERN/REPLACEMENT/FLAGS. An escaped delimiter is known only if it is a slash. */
static bool split_script(Arena *arena, const char *script, const char *parts[3]) {
    if (script[0] != 's' || !script[1] || strchr("\\\n", script[1]) || strchr(script, '\n'))
        return false;
    const char *at = script + 2;
    for (size_t i = 0; i < 2; i++) {
        const char *start = at;
        for (; *at != script[1]; at += 1 + (*at == '\\'))
            if (!*at || (*at == '\\' && (!at[1] || (at[1] == script[1] && at[1] != '/'))))
                return false;
        parts[i] = arena_strndup(arena, start, (size_t)(at++ - start));
    }
    parts[2] = at;
    return *parts[0] && table_index((const char *[]){"", "g", "p", "gp", NULL}, at) >= 0;
}

static bool put_replacement(Make *make, Text *out, const char *at, const Span *groups) {
    for (; *at && make_spend(make, 1); at++) {
        bool is_escaped = *at == '\\';
        at += is_escaped;
        if (is_escaped && is_letter(*at))
            return false;
        make_put(make, out,
                 is_escaped && is_digit(*at) ? groups[*at - '0']
                 : !is_escaped && *at == '&' ? groups[0]
                                             : (Span){at, 1});
    }
    return true;
}

/* False if nothing matched. An empty match right after another does not count. */
static bool substitute(Regex *regex, Span line, const char *const parts[3], Text *out) {
    Span groups[MOST_GROUPS];
    size_t copied = 0;
    bool has_matched = false;
    for (size_t at = 0;
         at <= line.length && (!has_matched || *parts[2] == 'g') && search(regex, line, at, groups);
         at = end_in(line, *groups) + !groups->length) {
        if (has_matched && end_in(line, *groups) == copied)
            continue;
        make_put(regex->make, out,
                 make_after(make_before(line, (size_t)(groups->start - line.start)), copied));
        regex->has_failed |= !put_replacement(regex->make, out, parts[1], groups);
        copied = end_in(line, *groups);
        has_matched = true;
    }
    make_put(regex->make, out, make_after(line, copied));
    return has_matched;
}

static int run_sed(ShellCommand *command) {
    CommandOptions options;
    if (!command_options(command, "Enre:", &options))
        return COMMAND_UNKNOWN;
    const char *script = options.has['e'] ? options.value['e'] : command_shift(command);
    const char *parts[3];
    Regex *regex = script && split_script(command->arena, script, parts)
                       ? compile(command, parts[0], &options)
                       : NULL;
    Span rest;
    if (!regex || regex->has_branches || options.has['n'] != ends_with(parts[2], "p") ||
        !command_input(command, &rest))
        return COMMAND_UNKNOWN;
    for (Span line; command_next_line(command, &rest, &line);) {
        Text changed = {.arena = command->arena};
        if (!substitute(regex, line, parts, &changed) && options.has['n'])
            continue;
        command_put(command, make_span(&changed));
        command_put(command, span_of(rest.start > line.start + line.length ? "\n" : ""));
    }
    return regex->has_failed ? COMMAND_UNKNOWN : 0;
}

const KnownCommand REGEX_COMMANDS[] = {{"grep", run_grep}, {"sed", run_sed}, {0}};
