#include "make/text_functions.h"

#include "base/encoding.h"
#include "make/scan.h"

#include <limits.h>

static void put(const MakeCall *call, Span text) {
    make_put(call->make, call->out, text);
}

void make_put_word(MakeWords *words, Span word) {
    if (words->has_any)
        put(words->call, (Span){" ", 1});
    words->has_any = true;
    put(words->call, word);
}

static bool next_word(const MakeCall *call, Span *rest, Span *word) {
    return make_spend(call->make, 1) && span_next_word(rest, word);
}

static bool has_suffix(Span text, Span suffix) {
    return text.length >= suffix.length &&
           span_equal(make_after(text, text.length - suffix.length), suffix);
}

/* What is before and after the first `%`. Unlike GNU make, kati has no escape for it. */
typedef struct {
    Span prefix, suffix;
    bool has_stem;
} WordPattern;

static WordPattern pattern_of(Span text) {
    const char *percent = memchr(text.start, '%', text.length);
    size_t at = percent ? (size_t)(percent - text.start) : text.length;
    return (WordPattern){make_before(text, at), make_after(text, at + 1), percent != NULL};
}

static bool matches(const WordPattern *pattern, Span word) {
    return pattern->has_stem
               ? span_equal(make_before(word, pattern->prefix.length), pattern->prefix) &&
                     has_suffix(word, pattern->suffix)
               : span_equal(word, pattern->prefix);
}

static void apply_patsubst(const MakeCall *call) {
    WordPattern from = pattern_of(call->arguments[0]);
    WordPattern to = pattern_of(call->arguments[1]);
    MakeWords words = {.call = call};
    Span word;
    for (Span rest = call->arguments[2]; next_word(call, &rest, &word);) {
        if (!matches(&from, word)) {
            make_put_word(&words, word);
        } else if (!from.has_stem || !to.has_stem) {
            make_put_word(&words, call->arguments[1]);
        } else {
            /* Prefix and suffix may overlap in the word. The stem is then all after the prefix. */
            Span stem = make_after(word, from.prefix.length);
            stem.length -= stem.length >= from.suffix.length ? from.suffix.length : 0;
            make_put_word(&words, to.prefix);
            put(call, stem);
            put(call, to.suffix);
        }
    }
}

/* Without a `%` on both sides, kati adds TO also to the words that do not end with FROM. */
void make_substitute(const MakeCall *call) {
    Span from = call->arguments[0];
    if (pattern_of(from).has_stem && pattern_of(call->arguments[1]).has_stem) {
        apply_patsubst(call);
        return;
    }
    MakeWords words = {.call = call};
    Span word;
    for (Span rest = call->arguments[2]; next_word(call, &rest, &word);) {
        word.length -= has_suffix(word, from) ? from.length : 0;
        make_put_word(&words, word);
        put(call, call->arguments[1]);
    }
}

static void apply_subst(const MakeCall *call) {
    Span from = call->arguments[0];
    Span rest = call->arguments[2];
    for (const char *at; from.length && make_spend(call->make, 1) &&
                         (at = memmem(rest.start, rest.length, from.start, from.length));) {
        put(call, make_before(rest, (size_t)(at - rest.start)));
        put(call, call->arguments[1]);
        rest = make_after(rest, (size_t)(at - rest.start) + from.length);
    }
    put(call, rest);
    if (!from.length)
        put(call, call->arguments[1]);
}

static void apply_findstring(const MakeCall *call) {
    if (strstr(call->arguments[1].start, call->arguments[0].start))
        put(call, call->arguments[0]);
}

/* Both lists can be long, so plain patterns are looked up and not tried in turn. */
static void filter(const MakeCall *call, bool keeps_matches) {
    Make *make = call->make;
    Map plain = {0};
    LIST(WordPattern) patterns = {0};
    Span word;
    for (Span rest = call->arguments[0]; next_word(call, &rest, &word);) {
        WordPattern pattern = pattern_of(word);
        if (pattern.has_stem)
            PUSH(&make->scratch, patterns, pattern);
        else
            *map_slot(&make->scratch, &plain, word.start, word.length) = make;
    }
    MakeWords words = {.call = call};
    for (Span rest = call->arguments[1]; next_word(call, &rest, &word);) {
        bool is_match = map_find(&plain, word.start, word.length);
        EACH (pattern, patterns)
            is_match = is_match || matches(pattern, word);
        make_spend(make, patterns.count * (1 + word.length / 256));
        if (is_match == keeps_matches)
            make_put_word(&words, word);
    }
}

static void apply_filter(const MakeCall *call) {
    filter(call, true);
}

static void apply_filter_out(const MakeCall *call) {
    filter(call, false);
}

static void apply_sort(const MakeCall *call) {
    enum { STEPS_FOR_A_WORD = 16 };
    Arena *scratch = &call->make->scratch;
    Strings sorted = {0};
    Span word;
    for (Span rest = call->arguments[0];
         make_spend(call->make, STEPS_FOR_A_WORD) && span_next_word(&rest, &word);)
        PUSH(scratch, sorted, span_copy(scratch, word));
    strings_sort(&sorted);
    MakeWords words = {.call = call};
    EACH (item, sorted)
        if (item == sorted.items || !equal(*item, item[-1]))
            make_put_word(&words, span_of(*item));
}

/* kati takes no digits at all for 0, but then a gap is the likelier cause. */
static bool read_position(const MakeCall *call, size_t index, const char *function, long least,
                          long *position) {
    Span text = make_trim_left(call->arguments[index]);
    char *end = NULL;
    *position = strtol(text.start, &end, 10);
    bool is_number = !*end && *position >= 0 && *position <= INT_MAX &&
                     (text.length || !call->make->doubt.unknown);
    if (!is_number || *position < least)
        make_refuse(call->make, "the %s argument of $(%s) must be a number%s, and is '%s'",
                    index ? "second" : "first", function, least ? " above 0" : "",
                    excerpt(&call->make->scratch, text));
    return is_number && *position >= least;
}

static void put_range(const MakeCall *call, Span rest, long first, long last) {
    MakeWords words = {.call = call};
    Span word;
    for (long position = 1; position <= last && next_word(call, &rest, &word); position++)
        if (position >= first)
            make_put_word(&words, word);
}

static void apply_word(const MakeCall *call) {
    long position = 0;
    if (read_position(call, 0, "word", 1, &position))
        put_range(call, call->arguments[1], position, position);
}

static void apply_wordlist(const MakeCall *call) {
    long first = 0;
    long last = 0;
    if (read_position(call, 0, "wordlist", 1, &first) &&
        read_position(call, 1, "wordlist", 0, &last))
        put_range(call, call->arguments[2], first, last);
}

static void apply_strip(const MakeCall *call) {
    put_range(call, call->arguments[0], 1, INT_MAX);
}

static void apply_firstword(const MakeCall *call) {
    put_range(call, call->arguments[0], 1, 1);
}

static void apply_lastword(const MakeCall *call) {
    Span text = span_trim(call->arguments[0]);
    size_t start = text.length;
    while (start && !is_space(text.start[start - 1]))
        start--;
    put(call, make_after(text, start));
}

static void apply_words(const MakeCall *call) {
    size_t count = 0;
    Span word;
    for (Span rest = call->arguments[0]; next_word(call, &rest, &word);)
        count++;
    put(call, span_of(format(&call->make->scratch, "%zu", count)));
}

static void apply_join(const MakeCall *call) {
    MakeWords words = {.call = call};
    Span rests[] = {call->arguments[0], call->arguments[1]};
    for (Span first, second;;) {
        bool has_first = next_word(call, &rests[0], &first);
        bool has_second = next_word(call, &rests[1], &second);
        if (!has_first && !has_second)
            return;
        make_put_word(&words, has_first ? first : second);
        if (has_first && has_second)
            put(call, second);
    }
}

static void surround(const MakeCall *call, Span prefix, Span suffix) {
    MakeWords words = {.call = call};
    Span word;
    for (Span rest = call->arguments[1]; next_word(call, &rest, &word);) {
        make_put_word(&words, prefix);
        put(call, word);
        put(call, suffix);
    }
}

static void apply_addprefix(const MakeCall *call) {
    surround(call, call->arguments[0], span_of(""));
}

static void apply_addsuffix(const MakeCall *call) {
    surround(call, span_of(""), call->arguments[0]);
}

/* The length of the word up to and with the last `c`; 0 if it has none. */
static size_t through_last(Span word, char c) {
    const char *at = memrchr(word.start, c, word.length);
    return at ? (size_t)(at - word.start) + 1 : 0;
}

typedef enum { PART_DIR, PART_NOTDIR, PART_SUFFIX, PART_BASENAME } PathPart;

static void put_parts(const MakeCall *call, PathPart part) {
    MakeWords words = {.call = call};
    Span word;
    for (Span rest = call->arguments[0]; next_word(call, &rest, &word);) {
        size_t slash = through_last(word, '/');
        size_t dot = through_last(word, '.');
        if (part == PART_DIR)
            make_put_word(&words, slash ? make_before(word, slash) : span_of("./"));
        else if (part == PART_NOTDIR) /* kati leaves "/name" as it is */
            make_put_word(&words, slash == 1 && word.length > 1 ? word : make_after(word, slash));
        else if (part == PART_BASENAME)
            make_put_word(&words, dot > slash ? make_before(word, dot - 1) : word);
        else if (dot)
            make_put_word(&words, make_after(word, dot - 1));
    }
}

static void apply_dir(const MakeCall *call) {
    put_parts(call, PART_DIR);
}

static void apply_notdir(const MakeCall *call) {
    put_parts(call, PART_NOTDIR);
}

static void apply_suffix(const MakeCall *call) {
    put_parts(call, PART_SUFFIX);
}

static void apply_basename(const MakeCall *call) {
    put_parts(call, PART_BASENAME);
}

const MakeFunction MAKE_TEXT_FUNCTIONS[] = {
    {"patsubst", 3, 3, apply_patsubst, MAKE_PLAIN},
    {"subst", 3, 3, apply_subst, MAKE_PLAIN},
    {"findstring", 2, 2, apply_findstring, MAKE_PLAIN},
    {"filter", 2, 2, apply_filter, MAKE_PLAIN},
    {"filter-out", 2, 2, apply_filter_out, MAKE_PLAIN},
    {"sort", 1, 1, apply_sort, MAKE_PLAIN},
    {"word", 2, 2, apply_word, MAKE_PLAIN},
    {"wordlist", 3, 3, apply_wordlist, MAKE_PLAIN},
    {"strip", 1, 1, apply_strip, MAKE_PLAIN},
    {"firstword", 1, 1, apply_firstword, MAKE_PLAIN},
    {"lastword", 1, 1, apply_lastword, MAKE_PLAIN},
    {"words", 1, 1, apply_words, MAKE_PLAIN},
    {"join", 2, 2, apply_join, MAKE_PLAIN},
    {"addprefix", 2, 2, apply_addprefix, MAKE_PLAIN},
    {"addsuffix", 2, 2, apply_addsuffix, MAKE_PLAIN},
    {"dir", 1, 1, apply_dir, MAKE_PLAIN},
    {"notdir", 1, 1, apply_notdir, MAKE_PLAIN},
    {"suffix", 1, 1, apply_suffix, MAKE_PLAIN},
    {"basename", 1, 1, apply_basename, MAKE_PLAIN},
    {0},
};
