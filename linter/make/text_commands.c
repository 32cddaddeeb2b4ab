#include "make/text_commands.h"

#include "make/scan.h"

#include <ctype.h>

static int run_constant(ShellCommand *command) {
    return equal(command->name, "false");
}

static int run_echo(ShellCommand *command) {
    Strings *words = &command->arguments;
    bool ends_line = true;
    while (words->count && equal(words->items[0], "-n"))
        ends_line = !command_shift(command);
    const char *first = words->count ? words->items[0] : "";
    if (first[0] == '-' && first[1] && !first[1 + strspn(first + 1, "neE")])
        return COMMAND_UNKNOWN;
    command_put(command, span_of(join(command->arena, words, " ")));
    command_put(command, span_of(ends_line ? "\n" : ""));
    return 0;
}

static int run_cat(ShellCommand *command) {
    CommandOptions options;
    Span text;
    if (!command_options(command, "", &options) || !command_input(command, &text))
        return COMMAND_UNKNOWN;
    command_put(command, text);
    return 0;
}

/* Spells out the ranges and classes of one of tr's sets. */
static bool read_set(const ShellCommand *command, const char *at, Text *set) {
    static const char *const classes[][2] = {
        {"[:lower:]", "a-z"}, {"[:upper:]", "A-Z"}, {"[:digit:]", "0-9"}, {"[:space:]", "\t-\r "},
        {"\\n", "\n"},        {"\\r", "\r"},        {"\\t", "\t"}};
    while (*at && make_spend(command->make, 16)) {
        size_t row = 0;
        while (row < COUNT_OF(classes) && !starts_with(at, classes[row][0]))
            row++;
        if (row < COUNT_OF(classes)) {
            read_set(command, classes[row][1], set);
            at += strlen(classes[row][0]);
            continue;
        }
        bool is_range = at[1] == '-' && at[2];
        char last = at[is_range ? 2 : 0];
        if (!isascii(*at) || !isascii(last) || last < *at || *at == '\\' || last == '\\' ||
            (*at == '[' && strpbrk(at, ":=*")))
            return false;
        for (int c = (unsigned char)*at; c <= last; c++)
            text_append(set, &(char){(char)c}, 1);
        at += is_range ? 3 : 1;
    }
    return set->length > 0;
}

static int run_tr(ShellCommand *command) {
    CommandOptions options;
    Text sets[] = {{.arena = command->arena}, {.arena = command->arena}};
    if (!command_options(command, "d", &options) || !command->input ||
        command->arguments.count != (options.has['d'] ? 1 : 2))
        return COMMAND_UNKNOWN;
    for (size_t i = 0; i < command->arguments.count; i++)
        if (strstr(i ? command->arguments.items[i] : "", "[:digit:]") ||
            !read_set(command, command->arguments.items[i], &sets[i]))
            return COMMAND_UNKNOWN;
    Span replacements[256] = {0};
    for (size_t i = 0; i < sets[0].length; i++)
        replacements[(unsigned char)sets[0].data[i]] =
            options.has['d']
                ? span_of("")
                : (Span){sets[1].data + (i < sets[1].length ? i : sets[1].length - 1), 1};
    for (size_t i = 0; i < command->input->length; i++) {
        const char *at = command->input->start + i;
        Span replacement = replacements[(unsigned char)*at];
        command_put(command, replacement.start ? replacement : (Span){at, 1});
    }
    return 0;
}

/* N, N-, -M or N-M. */
static bool read_range(const char *text, size_t *first, size_t *last) {
    char *end = (char *)text;
    *first = is_digit(*end) ? strtoul(end, &end, 10) : 1;
    *last = *first;
    if (*end == '-')
        *last = is_digit(*++end) ? strtoul(end, &end, 10) : SIZE_MAX;
    return !*end && strpbrk(text, "0123456789") && *first && *first <= *last;
}

static Span fields_of(Span line, char delimiter, size_t first, size_t last) {
    size_t field = 1;
    size_t start = first == 1 ? 0 : line.length;
    for (size_t i = 0; i < line.length; i++) {
        if (line.start[i] != delimiter)
            continue;
        if (field == last)
            return make_after(make_before(line, i), start);
        if (++field == first)
            start = i + 1;
    }
    return field == 1 ? line : make_after(line, start);
}

static int run_cut(ShellCommand *command) {
    CommandOptions options;
    Span rest;
    size_t first = 0;
    size_t last = 0;
    if (!command_options(command, "d:f:c:", &options) || !command_input(command, &rest))
        return COMMAND_UNKNOWN;
    bool by_field = options.has['f'];
    const char *delimiter = options.has['d'] ? options.value['d'] : "\t";
    if (by_field == options.has['c'] || (options.has['d'] && !by_field) || strlen(delimiter) != 1 ||
        !read_range(options.value[by_field ? 'f' : 'c'], &first, &last))
        return COMMAND_UNKNOWN;
    for (Span line; command_next_line(command, &rest, &line);)
        command_put_line(command, by_field ? fields_of(line, *delimiter, first, last)
                                           : make_after(make_before(line, last), first - 1));
    return 0;
}

static size_t count_lines(Span text) {
    size_t count = 0;
    for (Span line; span_next_line(&text, &line);)
        count++;
    return count;
}

/* head and tail. */
static int run_end(ShellCommand *command) {
    Strings *words = &command->arguments;
    if (words->count && words->items[0][0] == '-' && is_digit(words->items[0][1]))
        words->items[0] = format(command->arena, "-n%s", words->items[0] + 1);
    CommandOptions options;
    int count = 0;
    Span text;
    if (!command_options(command, "n:", &options) || words->count > 1 ||
        !parse_count(options.has['n'] ? options.value['n'] : "10", &count) ||
        !command_input(command, &text))
        return COMMAND_UNKNOWN;
    bool is_head = equal(command->name, "head");
    size_t lines = count_lines(text);
    size_t kept = (size_t)count < lines ? (size_t)count : lines;
    Span rest = text;
    Span line;
    for (size_t i = is_head ? kept : lines - kept; i; i--)
        span_next_line(&rest, &line);
    command_put(command, is_head ? make_before(text, text.length - rest.length) : rest);
    return 0;
}

static int run_sort(ShellCommand *command) {
    CommandOptions options;
    Span rest;
    if (!command_options(command, "u", &options) || !command_input(command, &rest))
        return COMMAND_UNKNOWN;
    Strings lines = {0};
    for (Span line; make_spend(command->make, 16) && span_next_line(&rest, &line);)
        PUSH(command->arena, lines, span_copy(command->arena, line));
    strings_sort(&lines);
    EACH (line, lines)
        if (!options.has['u'] || line == lines.items || !equal(*line, line[-1]))
            command_put_line(command, span_of(*line));
    return 0;
}

static int run_wc(ShellCommand *command) {
    CommandOptions options;
    if (!command_options(command, "lw", &options) || options.has['l'] == options.has['w'] ||
        command->arguments.count || !command->input)
        return COMMAND_UNKNOWN;
    Span rest = *command->input;
    size_t count = 0;
    for (size_t i = 0; options.has['l'] && i < rest.length; i++)
        count += rest.start[i] == '\n';
    for (Span word; options.has['w'] && span_next_word(&rest, &word);)
        count++;
    command_put_line(command, span_of(format(command->arena, "%zu", count)));
    return 0;
}

/* Only the program `{ print $N }`. */
static int run_awk(ShellCommand *command) {
    CommandOptions options;
    const char *program = command_options(command, "F:", &options) ? command_shift(command) : NULL;
    Strings parts = split(command->arena, or_empty(program), ' ');
    const char *plain = join(command->arena, &parts, "");
    const char *delimiter = options.value['F'];
    char *end = NULL;
    size_t wanted = starts_with(plain, "{print$") ? strtoul(strchr(plain, '$') + 1, &end, 10) : 0;
    Span rest;
    if (!wanted || !equal(end, "}") || !is_digit(strchr(plain, '$')[1]) ||
        (delimiter && (strlen(delimiter) != 1 || strchr(" t\\", *delimiter))) ||
        !command_input(command, &rest))
        return COMMAND_UNKNOWN;
    for (Span line; command_next_line(command, &rest, &line);) {
        Span field = make_before(line, 0);
        if (delimiter && (wanted == 1 || memchr(line.start, *delimiter, line.length)))
            field = fields_of(line, *delimiter, wanted, wanted);
        for (size_t i = 0; !delimiter && i < wanted && span_next_word(&line, &field);)
            i++;
        command_put_line(command, field);
    }
    return 0;
}

const KnownCommand TEXT_COMMANDS[] = {
    {"true", run_constant},
    {"false", run_constant},
    {":", run_constant},
    {"echo", run_echo},
    {"cat", run_cat},
    {"tr", run_tr},
    {"cut", run_cut},
    {"head", run_end},
    {"tail", run_end},
    {"sort", run_sort},
    {"wc", run_wc},
    {"awk", run_awk},
    {0},
};
