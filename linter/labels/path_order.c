#include "labels/path_order.h"

#include "base/pattern.h"
#include "labels/path_regex.h"

typedef struct {
    size_t ranks[5]; /* the earlier ones decide */
    const Label *label;
} Ranked;

/* fc_sort counts kinds of metacharacters, so one escaped dot hides all the other dots. */
static Ranked rank(const Label *label, bool counts_length, size_t position) {
    unsigned present = 0;
    unsigned escaped = 0;
    size_t length = 0;
    size_t stem = 0;
    bool is_in_stem = true;
    for (const char *at = label->name; *at; at++) {
        const char *meta = strchr(REGEX_METACHARACTERS, *at);
        bool is_escaped = at > label->name && at[-1] == '\\';
        unsigned bit = meta ? 1U << (strlen(meta) - 1) : 0;
        present |= bit;
        escaped |= is_escaped ? bit : 0;
        is_in_stem &= !meta || is_escaped;
        length += *at != '\\';
        stem += is_in_stem && *at != '\\';
    }
    return (Ranked){
        {present == escaped, stem, counts_length ? length : 0, label->file_kind != NULL, position},
        label};
}

static int compare_ranked(const void *first, const void *second) {
    const Ranked *a = first;
    const Ranked *b = second;
    int order = 0;
    for (size_t i = 0; !order && i < COUNT_OF(a->ranks); i++)
        order = COMPARE(a->ranks[i], b->ranks[i]);
    return order;
}

Labels labels_sorted(Arena *arena, const Labels *labels, bool counts_length) {
    LIST(Ranked) ranked = {NEW_ARRAY(arena, Ranked, labels->count + 1), 0, labels->count + 1};
    EACH (label, *labels)
        if (!(*label)->fault.cause)
            PUSH(arena, ranked, rank(*label, counts_length, ranked.count));
    SORT(ranked, compare_ranked);
    Labels sorted = {0};
    EACH (item, ranked)
        PUSH(arena, sorted, item->label);
    return sorted;
}

bool label_matches(Run *run, const Label *label, const char *path) {
    return !label->fault.cause && strstr(path, label->required_text) &&
           pattern_matches_once(run, span_of(label->name), path, label->where);
}

size_t labels_anchor(Run *run, const Labels *sorted, const char *path) {
    for (size_t i = sorted->count; i-- > 0;)
        if (label_matches(run, sorted->items[i], path))
            return i;
    return 0;
}

static bool has_metacharacter(const char *regex) {
    for (; *regex; regex++) {
        if (strchr(REGEX_METACHARACTERS, *regex))
            return true;
        regex += *regex == '\\' && regex[1];
    }
    return false;
}

/* An entry that spells out the path beats every pattern. Among equals the later line wins. */
Labels labels_matching(Run *run, const Labels *labels, const char *path, const char *file_kind,
                       size_t most) {
    Labels exact = {0};
    Labels patterns = {0};
    for (size_t i = labels->count; i-- > 0 && exact.count < most;) {
        const Label *label = labels->items[i];
        if (!strstr(path, label->required_text) ||
            (file_kind && label->file_kind && !equal(file_kind, label->file_kind)))
            continue;
        Labels *found = has_metacharacter(label->name) ? &patterns : &exact;
        if (found->count < most && label_matches(run, label, path))
            PUSH(run->arena, *found, label);
    }
    EACH (label, patterns)
        if (exact.count < most)
            PUSH(run->arena, exact, *label);
    return exact;
}
