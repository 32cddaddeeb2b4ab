#include "denials/failure_reader.h"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

enum { MOST_GROUPS = 12 };

/* White space, with what a mail, a forum or a CI server puts before each line. */
static const char GAP[] = "\\s++(?:(?<=\\n)(?:[>#]++|\\[?\\d[\\d:.T-]{7,}+Z?\\]?)\\s*+)*+";

typedef struct {
    const FailureWords *words;
    pcre2_code *head, *item;
} Row;

typedef LIST(Row) Rows;

struct FailureReader {
    Arena *arena;
    Arena scratch;
    Rows rows;
    pcre2_match_data *match;
    Failures failures;
    Map by_key;
    bool has_other_failure;
};

static void release(void *object) {
    FailureReader *reader = object;
    pcre2_match_data_free(reader->match);
    arena_free(&reader->scratch);
}

static pcre2_code *compile(Arena *arena, const char *pattern, uint32_t options) {
    Text spelt = {.arena = arena};
    for (; *pattern; pattern++)
        if (*pattern == ' ')
            text_add(&spelt, GAP);
        else
            text_append(&spelt, pattern, 1);
    int error = 0;
    PCRE2_SIZE offset = 0;
    pcre2_code *code = pcre2_compile((PCRE2_SPTR)spelt.data, PCRE2_ZERO_TERMINATED, options, &error,
                                     &offset, NULL);
    if (!code)
        out_of_memory();
    pcre2_jit_compile(code, PCRE2_JIT_COMPLETE);
    return code;
}

/* Compiling takes far longer than reading a short log, so a process does it once. */
static Rows compiled_rows(void) {
    static Arena arena;
    static Rows rows;
    if (rows.count)
        return rows;
    for (const FailureWords *words = FAILURE_WORDS; words->head; words++)
        PUSH(&arena, rows,
             {words, compile(&arena, words->head, 0),
              words->item ? compile(&arena, words->item, PCRE2_ANCHORED) : NULL});
    return rows;
}

FailureReader *failure_reader_new(Arena *arena) {
    FailureReader *reader = NEW(arena, FailureReader);
    *reader = (FailureReader){.arena = arena, .match = pcre2_match_data_create(MOST_GROUPS, NULL)};
    if (!reader->match)
        out_of_memory();
    arena_on_free(arena, release, reader);
    reader->rows = compiled_rows();
    return reader;
}

/* vendor_foo_31_0 and vendor_foo_202404 are what the vendor's CIL calls a public type. */
static char *without_version(char *name) {
    enum { DATE_DIGITS = 6 };
    char *last = strrchr(name, '_');
    if (!last || last[1 + strspn(last + 1, "0123456789")] || starts_with(name, "base_typeattr"))
        return name;
    if (strlen(last + 1) == DATE_DIGITS && starts_with(last, "_20")) {
        *last = '\0';
    } else if (equal(last, "_0")) {
        char *number = last;
        while (number > name && is_digit(number[-1]))
            number--;
        if (last - number >= 2 && number > name && number[-1] == '_')
            number[-1] = '\0';
    }
    return name;
}

static bool is_group(const pcre2_code *code, int number, const char *name) {
    return pcre2_substring_number_from_name(code, (PCRE2_SPTR)name) == number;
}

/* Adds what the next match says to the failure. `match` is where it lies in the text. */
static bool find(FailureReader *reader, const pcre2_code *code, Span text, size_t from,
                 Failure *failure, size_t match[2]) {
    Arena *arena = &reader->scratch;
    int groups =
        pcre2_match(code, (PCRE2_SPTR)text.start, text.length, from, 0, reader->match, NULL);
    if (groups <= 0)
        return false;
    const PCRE2_SIZE *ends = pcre2_get_ovector_pointer(reader->match);
    match[0] = ends[0];
    match[1] = ends[1];
    COPY_ON_PUSH(failure->names);
    for (int group = 1; group < groups; group++) {
        ends += 2;
        if (ends[0] == PCRE2_UNSET)
            continue;
        char *value = arena_strndup(arena, text.start + ends[0], ends[1] - ends[0]);
        if (is_group(code, group, "file") || is_group(code, group, "folder"))
            failure->file = failure->file ? format(arena, "%s/%s", failure->file, value) : value;
        else if (is_group(code, group, "line"))
            failure->line = (uint32_t)strtoul(value, NULL, 10);
        else if (is_group(code, group, "permissions"))
            failure->permissions = value;
        else
            PUSH(arena, failure->names,
                 failure->words->kind == FAILURE_OF_ACCESS ? without_version(value) : value);
    }
    return true;
}

static void keep(FailureReader *reader, Failure failure) {
    Arena *arena = reader->arena;
    if (failure.words->attribute) {
        COPY_ON_PUSH(failure.names);
        PUSH(&reader->scratch, failure.names, failure.words->attribute);
    }
    const char *names = join(&reader->scratch, &failure.names, " ");
    const char *key = format(&reader->scratch, "%s|%s|%s:%u", failure.words->title, names,
                             or_empty(failure.file), failure.line);
    Failure *known = map_get(&reader->by_key, key);
    if (!known) {
        failure.names = *names ? split(arena, names, ' ') : (Strings){0};
        failure.file = failure.file ? arena_strdup(arena, failure.file) : NULL;
        failure.permissions = failure.permissions ? arena_strdup(arena, failure.permissions) : NULL;
        known = arena_copy(arena, &failure, sizeof failure);
        map_put(arena, &reader->by_key, arena_strdup(arena, key), known);
        PUSH(arena, reader->failures, known);
    }
    known->count++;
}

static void read_items(FailureReader *reader, const Row *row, Span text, size_t at, Failure head) {
    size_t match[2] = {at, at};
    Failure item = head;
    for (; row->item && find(reader, row->item, text, match[1], &item, match); item = head) {
        item.offset += match[1] - at;
        keep(reader, item);
    }
    if (match[1] == at)
        keep(reader, head);
}

void failure_reader_scan(FailureReader *reader, Span text, size_t from, size_t until,
                         size_t offset) {
    Map taken = {0};
    EACH (row, reader->rows) {
        size_t match[2] = {from, from};
        for (Failure head = {.words = row->words};
             find(reader, row->head, text, match[1], &head, match) && match[0] < until;
             head = (Failure){.words = row->words}) {
            if (row->words->kind == FAILURE_OF_ANY_KIND) {
                reader->has_other_failure = true;
                break;
            }
            head.offset = offset + match[0];
            if (map_add(&reader->scratch, &taken, format(&reader->scratch, "%zu", match[0])))
                read_items(reader, row, text, match[1], head);
        }
    }
    arena_free(&reader->scratch);
}

static bool is_vague(const Failure *failure) {
    return !failure->names.count && !failure->file;
}

static bool says_more(const Failure *other, const Failure *vague) {
    const FailureWords *words = vague->words;
    return !is_vague(other) &&
           (equal(other->words->title, words->title) ||
            (*words->rule_ids && equal(other->words->rule_ids, words->rule_ids)));
}

static int compare_offsets(const void *a, const void *b) {
    return COMPARE((*(Failure *const *)a)->offset, (*(Failure *const *)b)->offset);
}

Failures failure_reader_finish(FailureReader *reader, bool *has_other_failure) {
    Failures failures = {0};
    EACH (failure, reader->failures) {
        bool is_needless = false;
        if (is_vague(*failure))
            EACH (other, reader->failures)
                is_needless |= says_more(*other, *failure);
        if (!is_needless)
            PUSH(reader->arena, failures, *failure);
    }
    SORT(failures, compare_offsets);
    *has_other_failure = reader->has_other_failure;
    return failures;
}
