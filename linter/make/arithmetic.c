#include "make/arithmetic.h"

#include "base/limits.h"

#include <inttypes.h>

/* From the loosest to the tightest. */
static const char *const SHELL_OPERATORS[] = {
    " || ", " && ", " == != ", " < <= > >= ", " << >> ", " + - ", " * / % ", NULL};
static const char *const EXPR_OPERATORS[] = {" = == != < <= > >= ", " + - ", " * / % ", NULL};

/* Values are kept as text, since expr also compares strings. NULL is one that we cannot give. */
typedef struct {
    ShellCommand *command; /* its arguments are the tokens that are left */
    const char *const *levels;
    int depth;
} Calculation;

static bool compare(const char *sign, int order) {
    return equal(sign, "!=") ? order != 0
                             : strchr(sign, order < 0   ? '<'
                                            : order > 0 ? '>'
                                                        : '=') != NULL;
}

static bool calculate(const char *sign, int64_t left, int64_t right, int64_t *result) {
    enum { BITS = 63 };
    if (equal(sign, "+"))
        return !__builtin_add_overflow(left, right, result);
    if (equal(sign, "-"))
        return !__builtin_sub_overflow(left, right, result);
    if (equal(sign, "*"))
        return !__builtin_mul_overflow(left, right, result);
    if (equal(sign, "/") || equal(sign, "%")) {
        if (!right || left == INT64_MIN)
            return false;
        *result = *sign == '/' ? left / right : left % right;
    } else if (equal(sign, "<<") || equal(sign, ">>")) {
        if (left < 0 || right < 0 || right >= BITS)
            return false;
        *result = left >> right;
        return *sign == '>' || !__builtin_mul_overflow(left, (int64_t)1 << right, result);
    } else if (equal(sign, "&&") || equal(sign, "||")) {
        *result = *sign == '&' ? left && right : left || right;
    } else {
        *result = compare(sign, COMPARE(left, right));
    }
    return true;
}

static bool is_all_digits(const char *text) {
    text += *text == '-';
    return *text && !text[strspn(text, "0123456789")];
}

static const char *apply(Arena *arena, const char *sign, const char *left, const char *right) {
    int64_t first = 0;
    int64_t second = 0;
    int64_t result = 0;
    if (!is_all_digits(left) || !is_all_digits(right))
        return !strchr("=!<>", *sign) ? NULL : compare(sign, strcmp(left, right)) ? "1" : "0";
    return command_number(left, &first) && command_number(right, &second) &&
                   calculate(sign, first, second, &result)
               ? format(arena, "%" PRId64, result)
               : NULL;
}

static const char *take_sign(ShellCommand *command, const char *signs) {
    const char *token = command->arguments.count ? command->arguments.items[0] : "";
    return *token && !strchr(token, ' ') && strstr(signs, format(command->arena, " %s ", token))
               ? command_shift(command)
               : NULL;
}

static const char *parse_level(Calculation *calculation, size_t level);

static const char *parse_operand(Calculation *calculation) {
    ShellCommand *command = calculation->command;
    bool is_expr = calculation->levels == EXPR_OPERATORS;
    const char *sign = take_sign(command, is_expr ? " ( " : " ( - ! ");
    if (!sign) {
        const char *token = command_shift(command);
        bool is_keyword = token && table_index((const char *[]){"+", ")", "length", "match",
                                                                "index", "substr", NULL},
                                               token) >= 0;
        return !token || (is_expr ? is_keyword || starts_with(token, "--") : !is_digit(*token))
                   ? NULL
                   : token;
    }
    if (calculation->depth == LIMIT_NESTING)
        return NULL;
    calculation->depth++;
    const char *value = *sign == '(' ? parse_level(calculation, 0) : parse_operand(calculation);
    calculation->depth--;
    if (*sign == '(')
        return take_sign(command, " ) ") ? value : NULL;
    return value ? apply(command->arena, *sign == '-' ? "-" : "==", "0", value) : NULL;
}

static const char *parse_level(Calculation *calculation, size_t level) {
    if (!calculation->levels[level])
        return parse_operand(calculation);
    ShellCommand *command = calculation->command;
    const char *value = parse_level(calculation, level + 1);
    for (const char *sign; value && make_spend(command->make, 16) &&
                           (sign = take_sign(command, calculation->levels[level]));) {
        const char *right = parse_level(calculation, level + 1);
        value = right ? apply(command->arena, sign, value, right) : NULL;
    }
    return value;
}

bool arithmetic_compute(ShellCommand *command, const char *text, int64_t *result) {
    static const char *const pairs[] = {
        "||", "&&", "==", "!=", "<=", ">=", "<<", ">>", "--", "++", NULL};
    Arena *arena = command->arena;
    ShellCommand tokens = {.make = command->make, .arena = arena};
    for (const char *at = text; *(at += strspn(at, " \t\n")) && make_spend(command->make, 16);) {
        char *end = NULL;
        if (is_digit(*at)) {
            int64_t number = strtoll(at, &end, 0);
            if (number == INT64_MAX)
                return false;
            PUSH(arena, tokens.arguments, format(arena, "%" PRId64, number));
            at = end;
            continue;
        }
        size_t length = table_index(pairs, (char[]){at[0], at[1], '\0'}) >= 0 ? 2 : 1;
        PUSH(arena, tokens.arguments, arena_strndup(arena, at, length));
        at += length;
    }
    const char *value = parse_level(&(Calculation){&tokens, .levels = SHELL_OPERATORS}, 0);
    return value && !tokens.arguments.count && command_number(value, result);
}

/* With an unset variable, `expr $(X) \>= 4` lacks an operand. It prints nothing, and boards count
 * on that. */
static bool lacks_operand(const Strings *arguments) {
    static const char *const signs[] = {"=", "==", "!=", "<", "<=", ">", ">=", "*", "/", "-", NULL};
    return arguments->count == 2 &&
           (table_index(signs, arguments->items[0]) >= 0 ||
            table_index(signs, arguments->items[1]) >= 0) &&
           (is_all_digits(arguments->items[0]) || is_all_digits(arguments->items[1]));
}

static int run_expr(ShellCommand *command) {
    if (lacks_operand(&command->arguments))
        return 2;
    const char *value = parse_level(&(Calculation){command, .levels = EXPR_OPERATORS}, 0);
    if (!value || command->arguments.count)
        return COMMAND_UNKNOWN;
    command_put_line(command, span_of(value));
    return !*value || (is_all_digits(value) && !value[strspn(value, "-0")]);
}

static int test_file(ShellCommand *command, char letter, const char *path) {
    EntryKind kind = ENTRY_NONE;
    bool is_link_test = letter == 'L' || letter == 'h';
    if (!strchr("edfsLh", letter) || !command_kind(command, path, !is_link_test, &kind))
        return COMMAND_UNKNOWN;
    if (letter == 's' && kind == ENTRY_FILE) {
        const File *file = command->make->host.read(command->make, path);
        return file ? !file->size : COMMAND_UNKNOWN;
    }
    if (is_link_test)
        return kind != ENTRY_LINK;
    return letter == 'd' ? kind != ENTRY_FOLDER : letter == 'f' ? kind != ENTRY_FILE : !kind;
}

static int test_pair(const char *left, const char *sign, const char *right) {
    static const char *const words[] = {"-eq", "-ne", "-lt", "-le", "-gt", "-ge", NULL};
    static const char *const signs[] = {"=", "!=", "<", "<=", ">", ">="};
    int64_t first = 0;
    int64_t second = 0;
    if (equal(sign, "=") || equal(sign, "==") || equal(sign, "!="))
        return !compare(sign, strcmp(left, right));
    int row = table_index(words, sign);
    if (row >= 0 && command_number(left, &first) && command_number(right, &second))
        return !compare(signs[row], COMPARE(first, second));
    return row >= 0 && (!*left || !*right) ? 2 : COMMAND_UNKNOWN;
}

/* POSIX decides by the number of arguments. */
static int test(ShellCommand *command, const char **words, size_t count) {
    enum { MOST_WORDS = 64 };
    if (count < 2)
        return !count || !*words[0];
    if (count > MOST_WORDS)
        return COMMAND_UNKNOWN;
    int status = count == 3 ? test_pair(words[0], words[1], words[2]) : COMMAND_UNKNOWN;
    if (status != COMMAND_UNKNOWN)
        return status;
    for (const char *joint = "-o"; joint && count > 4; joint = joint[1] == 'o' ? "-a" : NULL) {
        for (size_t i = 2; i + 2 < count; i++) {
            if (!equal(words[i], joint))
                continue;
            int left = test(command, words, i);
            int right = test(command, words + i + 1, count - i - 1);
            if ((left | right) & ~1)
                return COMMAND_UNKNOWN;
            return joint[1] == 'o' ? left && right : left || right;
        }
    }
    if (equal(words[0], "!") && count <= 4) {
        status = test(command, words + 1, count - 1);
        return status == 0 || status == 1 ? !status : status;
    }
    if (count == 2 && (equal(words[0], "-z") || equal(words[0], "-n")))
        return (*words[1] != '\0') == (words[0][1] == 'z');
    if (count == 2 && words[0][0] == '-' && strlen(words[0]) == 2)
        return test_file(command, words[0][1], words[1]);
    return count == 2 ? 2 : COMMAND_UNKNOWN;
}

static int run_test(ShellCommand *command) {
    Strings words = command->arguments;
    if (equal(command->name, "[") && (!words.count || !equal(words.items[--words.count], "]")))
        return 2;
    return test(command, words.items, words.count);
}

const KnownCommand ARITHMETIC_COMMANDS[] = {
    {"expr", run_expr}, {"test", run_test}, {"[", run_test}, {0}};
