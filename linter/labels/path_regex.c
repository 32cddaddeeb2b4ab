/* A real regex is nearly always a row of simple parts (a literal, a dot, or a group of plain
 * alternatives) and then a tail such as "any path below". Each function walks the simple parts and
 * answers from them if it can. A quantifier can take back the part before it, and a `|` outside a
 * group all that came before, so at either the answer is "maybe", and PCRE2 decides. The shortcuts
 * must never differ from PCRE2: the fuzz target file_contexts compares the two. */
#include "labels/path_regex.h"

#include "base/android.h"
#include "base/limits.h"
#include "base/pattern.h"

static bool is_quantifier(char c) {
    return c == '?' || c == '*' || c == '+' || c == '{';
}

static bool is_plain(char c) {
    return is_letter(c) || c == '/' || (c && !strchr(REGEX_METACHARACTERS "\\)", c));
}

/* The length of the one literal character that starts here, or 0. */
static size_t literal_length(const char *at) {
    if (*at != '\\')
        return is_plain(*at);
    return at[1] && !is_letter(at[1]) && !is_digit(at[1]) ? 2 : 0;
}

/* The `)` of a group that holds only plain alternatives, such as (vendor|odm); else NULL. */
static const char *plain_group_end(const char *at) {
    if (*at != '(')
        return NULL;
    do
        at++;
    while (is_plain(*at) || *at == '|');
    return *at == ')' ? at : NULL;
}

/* Past the literal, the dot or the plain group that starts here; else NULL. */
static const char *skip_simple_part(const char *at) {
    const char *end = plain_group_end(at);
    if (end)
        return end + 1;
    size_t length = *at == '.' ? 1 : literal_length(at);
    return length ? at + length : NULL;
}

static const char *skip_simple_parts(const char *at) {
    for (const char *next; (next = skip_simple_part(at));)
        at = next;
    return at;
}

/* The length of a class of letters and digits, such as [a-f0-9], or 0. */
static size_t plain_class_length(const char *at) {
    size_t length = 1;
    while (*at == '[' && (is_letter(at[length]) || is_digit(at[length]) || at[length] == '-'))
        length++;
    return length > 1 && at[length] == ']' ? length + 1 : 0;
}

/* May say yes for a `|` inside a group, which only costs time. */
static bool may_branch(const char *regex) {
    const char *last = strrchr(regex, '|');
    const char *rest = regex;
    for (const char *next; last && rest <= last && (next = skip_simple_part(rest));)
        rest = next;
    if (!last || rest > last)
        return false;
    int depth = 0;
    for (; *rest; rest++) {
        if (*rest == '\\' && rest[1] && rest[1] != 'Q')
            rest++;
        else if (plain_class_length(rest))
            rest += plain_class_length(rest) - 1;
        else if (*rest == '\\' || *rest == '[' || (*rest == '|' && depth <= 0))
            return strchr(rest, '|') != NULL;
        else
            depth += (*rest == '(') - (*rest == ')');
    }
    return false;
}

const char *path_regex_fault(Arena *arena, const char *regex) {
    const char *rest = skip_simple_parts(regex);
    if (!*rest || equal(rest, "(/.*)?"))
        return NULL;
    return pattern_fault(arena, format(arena, "^%s$", regex));
}

const char *path_regex_required_text(Arena *arena, const char *regex) {
    if (may_branch(regex))
        return "";
    char *literals = arena_alloc(arena, strlen(regex) + 1);
    Span longest = {literals, 0};
    Span current = longest;
    for (const char *at = regex, *next; (next = skip_simple_part(at)); at = next) {
        if (literal_length(at) && !is_quantifier(*next)) {
            *literals++ = next[-1];
            current.length++;
        } else {
            current = (Span){literals, 0};
            next += *next == '?';
        }
        if (current.length > longest.length)
            longest = current;
    }
    return span_copy(arena, longest);
}

typedef enum { REACHES_NOT, REACHES_MAYBE, REACHES } Reach;

static Reach reach_by_text(const char *at, const char *prefix, int *groups_left);

static Reach reach_through_group(const char *at, const char *end, const char *prefix,
                                 int *groups_left) {
    Reach best = REACHES_NOT;
    if (is_quantifier(end[1]) || --*groups_left < 0)
        return REACHES_MAYBE;
    while (at++ < end) {
        size_t length = strcspn(at, "|)");
        Reach reach = strncmp(at, prefix, length) == 0
                          ? reach_by_text(end + 1, prefix + length, groups_left)
                          : REACHES_NOT;
        best = reach > best ? reach : best;
        at += length;
    }
    return best;
}

static Reach reach_by_text(const char *at, const char *prefix, int *groups_left) {
    for (; *prefix; prefix++) {
        const char *next = skip_simple_part(at);
        if (!next)
            return *at ? REACHES_MAYBE : REACHES_NOT;
        if (*at == '(')
            return reach_through_group(at, next - 1, prefix, groups_left);
        if (*at != '.' && next[-1] != *prefix)
            return is_quantifier(*next) ? REACHES_MAYBE : REACHES_NOT;
        at = next;
    }
    return REACHES;
}

static bool differs_at_once(const char *regex, const char *prefix) {
    for (; *prefix && is_plain(*regex); regex++, prefix++)
        if (*regex != *prefix)
            return true;
    return false;
}

bool path_regex_reaches(Run *run, const char *regex, const char *prefix, int sdk, Location where) {
    int groups_left = LIMIT_NESTING;
    if (sdk >= ANDROID_15 && differs_at_once(regex, prefix))
        return false;
    Reach reach = reach_by_text(regex, prefix, &groups_left);
    if (reach == REACHES || (reach == REACHES_NOT && !may_branch(regex)))
        return reach == REACHES;
    for (Span piece = {regex, 1}; regex[piece.length - 1] && !run->error; piece.length++)
        if (pattern_matches_once_from_start(run, piece, prefix, where))
            return true;
    return false;
}
