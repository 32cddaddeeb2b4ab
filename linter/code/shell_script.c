/* One pass splits the text into commands, also inside `...` and $(...), and keeps the few that
 * matter. Their words are expanded afterwards, once it is known which variables have only one
 * value in the whole script. */
#include "code/shell_script.h"

#include "base/limits.h"
#include "base/map.h"
#include "code/tokens.h"

enum { MOST_WORDS = 4 };

typedef struct {
    Span words[MOST_WORDS]; /* as written, from the command's name on */
    size_t count;
    bool is_conditional;
} Command;

typedef struct {
    Arena *arena;
    const char *at;
    LIST(Command) commands;
    Map variables;         /* by name: the value as written; with no start if there are several */
    Span here_end;         /* the word that ends a here-document which starts on the next line */
    size_t depth, nesting; /* of `if` and `case`; of substitutions */
    size_t variant_depth;  /* of the outermost `if` or `case` that tests the build's variant */
    bool line_tests_variant;
    bool may_have_ended; /* for some variants */
    size_t unended_documents;
} Shell;

static void read_commands(Shell *shell, char closer);

static bool is_any(Span word, const char *const *words) {
    return token_is_any(&(Token){word, TOKEN_WORD, false}, words);
}

static void skip_past(Shell *shell, const char *closer) {
    const char *end = strstr(shell->at, closer);
    shell->at = end ? end + strlen(closer) : strchr(shell->at, '\0');
}

/* $'...' */
static void skip_escaped_text(Shell *shell) {
    for (shell->at++; *shell->at && *shell->at != '\''; shell->at++)
        shell->at += *shell->at == '\\' && shell->at[1];
    shell->at += *shell->at != '\0';
}

static Span unquoted(Span word) {
    bool is_quoted = word.length > 1 && strchr("'\"", *word.start);
    return is_quoted ? (Span){word.start + 1, word.length - 2} : word;
}

static Span read_word(Shell *shell, char closer) {
    const char *start = shell->at;
    for (bool is_quoted = false;;) {
        shell->at += strcspn(shell->at, is_quoted ? "\"\\`$" : "\"\\`$' \t\r\n;&|()<>");
        char c = *shell->at;
        if (!c || !strchr("\"\\`$'", c) || (c == closer && !is_quoted))
            return (Span){start, (size_t)(shell->at - start)};
        char next = *++shell->at;
        if (c == '"')
            is_quoted = !is_quoted;
        else if (c == '\\')
            shell->at += next != '\0';
        else if (c == '\'')
            skip_past(shell, "'");
        else if (c == '`')
            read_commands(shell, '`');
        else if (next == '(')
            shell->at++, read_commands(shell, ')');
        else if (next == '\'' && !is_quoted)
            skip_escaped_text(shell);
    }
}

static Span leading_name(Span word) {
    size_t length = 0;
    while (length < word.length && is_name_character(word.start[length]))
        length++;
    return (Span){word.start, length};
}

static void assign(Shell *shell, Span name, Span value) {
    void **slot = map_slot(shell->arena, &shell->variables, name.start, name.length);
    Span *known = *slot;
    if (!known)
        *slot = arena_copy(shell->arena, &value, sizeof value);
    else if (!span_equal(*known, value))
        *known = (Span){0};
}

static bool take_assignment(Shell *shell, Span word) {
    Span name = leading_name(word);
    const char *sign = name.start + name.length;
    if (!name.length || (*sign != '=' && !starts_with(sign, "+=")))
        return false;
    /* A number is likely a counter. */
    assign(shell, name,
           *sign == '=' && !is_digit(sign[1]) ? (Span){sign + 1, word.length - name.length - 1}
                                              : (Span){0});
    return true;
}

static bool depends_on_variant(const Shell *shell) {
    return shell->variant_depth || shell->line_tests_variant || shell->may_have_ended;
}

/* In a test, or as a pattern of a `case`. */
static void note_variant(Shell *shell, const Command *command, Span word) {
    static const char *const variants[] = {"user", "userdebug", "eng", NULL};
    static const char *const tests[] = {"[", "[[", "test", "case", NULL};
    if (command->count > 1 && !is_any(command->words[0], tests))
        return;
    if (!is_any(unquoted(word), variants) && !span_contains(word, "debuggable"))
        return;
    shell->line_tests_variant = true;
    shell->variant_depth = shell->variant_depth ? shell->variant_depth : shell->depth;
}

/* False if the word is not yet the command's name. */
static bool start_command(Shell *shell, Span word) {
    static const char *const leaders[] = {"if",    "then",     "else",    "elif",   "do",
                                          "while", "until",    "!",       "{",      "exec",
                                          "eval",  "command",  "toolbox", "toybox", "export",
                                          "local", "readonly", "typeset", NULL};
    shell->depth += span_is(word, "if") || span_is(word, "case");
    if (shell->depth && (span_is(word, "fi") || span_is(word, "esac")) &&
        shell->depth-- == shell->variant_depth)
        shell->variant_depth = 0;
    shell->may_have_ended |= span_is(word, "exit") && depends_on_variant(shell);
    bool is_descriptor = is_digit(*word.start) && word.start[word.length] == '>';
    return !is_descriptor && !is_any(word, leaders) && !take_assignment(shell, word);
}

static void add_word(Shell *shell, Command *command, Span word) {
    Span name = command->count ? command->words[0] : word;
    /* Most of a chip's script is these, and they tell nothing. */
    if (span_is(name, "echo")) {
        command->words[0] = name;
        command->count = 1;
        return;
    }
    if (!command->count && !start_command(shell, word))
        return;
    if (command->count && (span_is(name, "read") || span_is(name, "getopts") ||
                           (span_is(name, "for") && command->count == 1)))
        assign(shell, word, (Span){0});
    if (command->count < MOST_WORDS)
        command->words[command->count++] = word;
    if (span_is(name, "function") && span_is(word, "{"))
        command->count = 0;
    note_variant(shell, command, word);
}

static Span base_of(Span word) {
    const char *slash = memrchr(word.start, '/', word.length);
    return slash ? (Span){slash + 1, word.length - (size_t)(slash + 1 - word.start)} : word;
}

static void end_command(Shell *shell, Command *command) {
    static const char *const wanted[] = {"setprop", "getprop", ".", "source", "sh", NULL};
    Span first = command->words[0];
    command->is_conditional = depends_on_variant(shell);
    if (command->count && !span_is(first, "echo") &&
        (is_any(base_of(first), wanted) || span_contains(first, ".sh")))
        PUSH(shell->arena, shell->commands, *command);
    command->count = 0;
}

/* If no line ends it, the `<<` was a shift. */
static void skip_here_document(Shell *shell) {
    enum { MOST_UNENDED = 32 };
    Span end = shell->here_end;
    shell->here_end.length = 0;
    if (!end.length || shell->unended_documents > MOST_UNENDED)
        return;
    for (const char *at = shell->at; *at;) {
        Span line = {at, strcspn(at, "\n")};
        at += line.length + (at[line.length] != '\0');
        if (span_equal(span_trim(line), end)) {
            shell->at = at;
            return;
        }
    }
    shell->unended_documents++;
}

static void read_redirection(Shell *shell, char closer) {
    bool is_here = starts_with(shell->at, "<<") && shell->at[2] != '<';
    shell->at += strspn(shell->at, "<>&-");
    shell->at += strspn(shell->at, " \t\\");
    Span word = read_word(shell, closer);
    if (is_here)
        shell->here_end = unquoted(word);
}

static void read_commands(Shell *shell, char closer) {
    Command command = {0};
    if (++shell->nesting > LIMIT_NESTING)
        shell->at = strchr(shell->at, '\0');
    for (char c; (c = *(shell->at += strspn(shell->at, " \t\r"))) && c != closer;) {
        if (c == '#') {
            shell->at = strchrnul(shell->at, '\n');
        } else if (c == '\\' && (shell->at[1] == '\n' || starts_with(shell->at + 1, "\r\n"))) {
            skip_past(shell, "\n");
        } else if (c == '<' || c == '>') {
            read_redirection(shell, closer);
        } else if (strchr("\n;&|()", c)) {
            shell->at++;
            end_command(shell, &command);
            shell->line_tests_variant &= c != '\n' && c != ';';
            if (c == '\n')
                skip_here_document(shell);
            if (c == '(')
                read_commands(shell, ')');
        } else {
            add_word(shell, &command, read_word(shell, closer));
        }
    }
    end_command(shell, &command);
    shell->at += *shell->at != '\0';
    shell->nesting--;
}

/* False if the word's value is not certain. */
static bool expand(const Shell *shell, Span word, int depth, Text *value) {
    enum { MOST_DEPTH = 4, LONGEST = 256 };
    if (!word.start || !word.length || word.length > LONGEST || depth > MOST_DEPTH)
        return false;
    for (const char *at = word.start, *end = at + word.length; at < end; at++) {
        if (*at != '$') {
            text_append(value, at, !strchr("\"'", *at));
            continue;
        }
        bool has_braces = at + 1 < end && at[1] == '{';
        at += 1 + has_braces;
        Span name = leading_name((Span){at, (size_t)(end - at)});
        const Span *known = map_find(&shell->variables, name.start, name.length);
        at += name.length + has_braces;
        at--;
        if (!known || (has_braces && *at != '}') || *word.start == '\'' ||
            !expand(shell, *known, depth + 1, value))
            return false;
    }
    return value->length && value->length <= LONGEST && !strpbrk(value->data, "`\\*?");
}

static const char *argument(const Shell *shell, const Command *command, size_t index) {
    Text value = {.arena = shell->arena};
    return index < command->count && expand(shell, command->words[index], 0, &value) ? value.data
                                                                                     : NULL;
}

static void add_command(const Shell *shell, const Command *command, const File *file,
                        const char *module, CodeProgram *program) {
    Arena *arena = shell->arena;
    Span name = base_of(command->words[0]);
    if (span_is(name, "setprop") || span_is(name, "getprop")) {
        PropertyCall call = {.name = argument(shell, command, 1),
                             .value = argument(shell, command, 2),
                             .is_set = *name.start == 's',
                             .is_conditional = command->is_conditional,
                             .where = location_of(file, name.start),
                             .offset = (size_t)(name.start - file->data)};
        if (command->count > 1 && *command->words[1].start != '-')
            PUSH(arena, program->calls, {arena_copy(arena, &call, sizeof call), .module = module});
        return;
    }
    bool is_direct = span_contains(command->words[0], ".sh");
    const char *path = argument(shell, command, !is_direct);
    Strings *paths = is_direct ? &program->started : &program->sourced;
    if (path && *path == '/' && !command->is_conditional)
        PUSH(arena, *paths, path);
}

bool shell_script_add(Arena *arena, const File *file, const char *module, const char *path,
                      Code *code) {
    Shell shell = {.arena = arena, .at = file->data};
    CodeProgram program = {.path = path};
    if (strstr(file->data, "etprop") || strstr(file->data, ".sh"))
        read_commands(&shell, '\0');
    EACH (command, shell.commands)
        add_command(&shell, command, file, module, &program);
    bool adds = program.calls.count || program.sourced.count || program.started.count;
    if (adds)
        PUSH(arena, code->programs, program);
    return adds;
}
