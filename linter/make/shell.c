/* The script is computed while it is read, by recursive descent: lists, `&&` and `||`, pipes, `if`,
 * brackets, quotes, patterns and substitutions. A part that the shell would skip is read with
 * `is_active` off, so it may name any command: `test -d .repo && repo manifest` is known where
 * there is no .repo.
 *
 * The answer is right, or there is none. Any other syntax, command or option, a variable of the
 * shell, or a write to a file makes the whole script unknown. */
#include "make/shell.h"

#include "base/limits.h"
#include "make/arithmetic.h"
#include "make/path_commands.h"
#include "make/regex_commands.h"
#include "make/text_commands.h"

#include <inttypes.h>

#define WORD_ENDS " \t\n;&|<>()"

typedef struct {
    Make *make;
    Arena *arena;
    const char *at;
    int status; /* of the last command */
    int depth;
    bool is_active, is_in_backticks, is_unknown;
} Shell;

/* A command's words, while they are put together. */
typedef struct {
    Strings done;
    Text word;
    bool has_word; /* even an empty one, from quotes */
    bool is_pattern, has_quoted_pattern;
} Words;

static void run_list(Shell *shell, Text *out);

static bool goes_on(Shell *shell) {
    shell->is_unknown |= !make_spend(shell->make, 4);
    return !shell->is_unknown;
}

static bool take(Shell *shell, const char *text) {
    shell->at += strspn(shell->at, " \t");
    bool is_there = starts_with(shell->at, text);
    shell->at += is_there ? strlen(text) : 0;
    return is_there;
}

static bool ends_word(const Shell *shell, char c) {
    return !c || strchr(WORD_ENDS, c) || (c == '`' && shell->is_in_backticks);
}

static bool is_at_word(Shell *shell, const char *word) {
    shell->at += strspn(shell->at, " \t");
    return starts_with(shell->at, word) && ends_word(shell, shell->at[strlen(word)]);
}

static bool take_word(Shell *shell, const char *word) {
    return is_at_word(shell, word) && take(shell, word);
}

static void add_character(Words *words, char c, bool is_quoted) {
    text_append(&words->word, &c, 1);
    words->has_word = true;
    words->is_pattern |=
        !is_quoted && (c == '*' || c == '?' || (c == ']' && strchr(words->word.data, '[')));
    words->has_quoted_pattern |= is_quoted && strchr("*?[\\", c);
}

static void end_word(Shell *shell, Words *words) {
    const char *word = text_string(&words->word);
    Strings names = {0};
    if (words->is_pattern && shell->is_active) {
        bool is_outside =
            (*word == '/' && !starts_with(word, shell->make->host.folder)) || strstr(word, "..");
        shell->is_unknown |= words->has_quoted_pattern || is_outside;
        names = shell->make->host.glob(shell->make, word);
    }
    if (words->has_word && !names.count)
        PUSH(shell->arena, words->done, word);
    strings_extend(shell->arena, &words->done, &names);
    *words = (Words){words->done, .word.arena = shell->arena};
}

static const char *read_arithmetic(Shell *shell) {
    size_t length = 0;
    for (size_t open = 0; shell->at[length] && (open || shell->at[length] != ')'); length++)
        open += (size_t)(shell->at[length] == '(') - (size_t)(shell->at[length] == ')');
    const char *text = arena_strndup(shell->arena, shell->at, length);
    int64_t result = 0;
    shell->at += length;
    shell->is_unknown |=
        !take(shell, "))") ||
        !arithmetic_compute(&(ShellCommand){.make = shell->make, .arena = shell->arena}, text,
                            &result);
    return format(shell->arena, "%" PRId64, result);
}

/* What follows a `$` or a backtick, computed. */
static const char *read_substitution(Shell *shell) {
    if (take(shell, "$(("))
        return read_arithmetic(shell);
    if (take(shell, "$?"))
        return format(shell->arena, "%d", shell->status);
    bool was_in_backticks = shell->is_in_backticks;
    bool is_backtick = take(shell, "`");
    if (!is_backtick && !take(shell, "$(")) {
        shell->is_unknown = true;
        return "";
    }
    const char *start = shell->at;
    Text out = {.arena = shell->arena};
    shell->is_in_backticks |= is_backtick;
    run_list(shell, &out);
    shell->is_in_backticks = was_in_backticks;
    /* Between backticks, a backslash is read twice. */
    shell->is_unknown |= !take(shell, is_backtick ? "`" : ")") ||
                         (is_backtick && memmem(start, (size_t)(shell->at - start), "\\\\", 2));
    while (out.length && out.data[out.length - 1] == '\n')
        out.data[--out.length] = '\0';
    return text_string(&out);
}

static bool starts_substitution(const char *at, bool is_quoted) {
    return *at == '`' || (*at == '$' && at[1] && !strchr(is_quoted ? " \"/" : " /|;", at[1]));
}

static void read_word(Shell *shell, Words *words) {
    char quote = '\0';
    shell->is_unknown |= *shell->at == '~' || *shell->at == '#';
    while (goes_on(shell) && *shell->at && (quote || !ends_word(shell, *shell->at))) {
        char c = *shell->at;
        if (quote ? c == quote : c == '\'' || c == '"') {
            quote = (char)(quote ? '\0' : c);
            words->has_word = true;
            shell->at++;
        } else if (quote != '\'' && starts_substitution(shell->at, quote)) {
            for (const char *at = read_substitution(shell); *at && goes_on(shell); at++)
                if (!quote && strchr(" \t\n", *at))
                    end_word(shell, words);
                else
                    add_character(words, *at, quote);
        } else {
            bool escapes = c == '\\' && quote != '\'' && shell->at[1] &&
                           (!quote || strchr("$`\"\\\n", shell->at[1]));
            shell->at += escapes;
            shell->is_unknown |= escapes ? *shell->at == '\n' : !quote && c == '{';
            add_character(words, *shell->at++, quote || escapes);
        }
    }
    shell->is_unknown |= quote != '\0';
    end_word(shell, words);
}

/* Errors are no part of the result, so `2>&1` is known only after output is thrown away. */
static bool take_redirection(Shell *shell, bool *is_discarded) {
    const char *start = shell->at;
    if (take(shell, "2>") &&
        (take_word(shell, "/dev/null") || (*is_discarded && take_word(shell, "&1"))))
        return true;
    shell->at = start;
    if ((take(shell, ">") || take(shell, "1>") || take(shell, "&>")) &&
        take_word(shell, "/dev/null"))
        return *is_discarded = true;
    shell->at = start;
    return false;
}

static int run_known(ShellCommand *command) {
    static const char *const fail_with_two[] = {"grep", "sed", "awk", "sort", NULL};
    const KnownCommand *const tables[] = {ARITHMETIC_COMMANDS, TEXT_COMMANDS, REGEX_COMMANDS,
                                          PATH_COMMANDS};
    int status = COMMAND_UNKNOWN;
    command->name = command_shift(command);
    for (size_t i = 0; i < COUNT_OF(tables); i++)
        for (const KnownCommand *known = tables[i]; command->name && known->name; known++)
            if (equal(known->name, command->name))
                status = known->run(command);
    return command->lacks_input ? 1 + (table_index(fail_with_two, command->name) >= 0) : status;
}

static void run_simple(Shell *shell, const Span *input, Text *out) {
    Words words = {.word.arena = shell->arena};
    bool is_discarded = false;
    const char *start = shell->at;
    while (goes_on(shell)) {
        shell->at += strspn(shell->at, " \t");
        if (take_redirection(shell, &is_discarded))
            continue;
        if (ends_word(shell, *shell->at))
            break;
        read_word(shell, &words);
    }
    shell->is_unknown |= shell->at == start || (*shell->at && strchr("<>(", *shell->at));
    if (!shell->is_active || shell->is_unknown)
        return;
    Text discarded = {.arena = shell->arena};
    shell->status = run_known(&(ShellCommand){shell->make, shell->arena, NULL, words.done, input,
                                              is_discarded ? &discarded : out, false});
    shell->is_unknown |= shell->status == COMMAND_UNKNOWN;
}

/* After the `if`. */
static void run_if(Shell *shell, Text *out) {
    bool was_active = shell->is_active;
    bool is_open = was_active; /* no branch has been taken */
    int status = was_active ? 0 : shell->status;
    for (bool has_condition = true, has_more = true; has_more && goes_on(shell);) {
        shell->is_active = is_open;
        if (has_condition) {
            run_list(shell, out);
            shell->is_unknown |= !take_word(shell, "then");
            shell->is_active = is_open && shell->status == 0;
        }
        run_list(shell, out);
        status = shell->is_active ? shell->status : status;
        is_open &= !shell->is_active;
        bool may_go_on = has_condition;
        has_condition = may_go_on && take_word(shell, "elif");
        has_more = has_condition || (may_go_on && take_word(shell, "else"));
    }
    shell->is_unknown |= !take_word(shell, "fi");
    shell->is_active = was_active;
    shell->status = status;
}

/* Only a simple command may read a pipe, since the commands of a group would share it. */
static void run_pipeline(Shell *shell, Text *out) {
    bool is_negated = take_word(shell, "!");
    Span input = {0};
    while (goes_on(shell)) {
        Text piped = {.arena = shell->arena};
        if (take_word(shell, "if")) {
            run_if(shell, &piped);
        } else if (take(shell, "(")) {
            shell->is_unknown |= *shell->at == '(';
            run_list(shell, &piped);
            shell->is_unknown |= !take(shell, ")");
        } else {
            run_simple(shell, input.start ? &input : NULL, &piped);
        }
        input = make_span(&piped);
        shell->at += strspn(shell->at, " \t");
        if (starts_with(shell->at, "||") || !take(shell, "|"))
            break;
    }
    make_put(shell->make, out, input);
    if (is_negated && shell->is_active)
        shell->status = !shell->status;
}

static bool ends_list(Shell *shell) {
    static const char *const words[] = {"then", "elif", "else", "fi"};
    shell->at += strspn(shell->at, " \t\n");
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (is_at_word(shell, words[i]))
            return true;
    return !*shell->at || *shell->at == ')' || (*shell->at == '`' && shell->is_in_backticks);
}

static void run_list(Shell *shell, Text *out) {
    bool was_active = shell->is_active;
    shell->is_unknown |= ++shell->depth > LIMIT_NESTING || ends_list(shell);
    while (goes_on(shell)) {
        run_pipeline(shell, out);
        bool is_and = take(shell, "&&");
        if (is_and || take(shell, "||")) {
            shell->is_active = was_active && is_and == (shell->status == 0);
            continue;
        }
        shell->is_active = was_active;
        if ((!take(shell, ";") && !take(shell, "\n")) || ends_list(shell))
            break;
    }
    shell->depth--;
}

int shell_compute(Make *make, const char *script, Text *out) {
    Shell shell = {make, &make->scratch, script, .is_active = true};
    if (!ends_list(&shell))
        run_list(&shell, out);
    return shell.is_unknown || *shell.at ? COMMAND_UNKNOWN : shell.status;
}
