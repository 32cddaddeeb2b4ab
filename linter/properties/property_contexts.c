#include "properties/property_contexts.h"

#include "base/encoding.h"
#include "base/line_marks.h"

PropertyContexts *contexts_new(Arena *arena, bool is_strict) {
    PropertyContexts *contexts = NEW(arena, PropertyContexts);
    contexts->arena = arena;
    contexts->is_strict = is_strict;
    contexts->root = name_trie_new(arena);
    return contexts;
}

const char *context_type(Arena *arena, Span context) {
    Strings fields = split(arena, span_copy(arena, context), ':');
    return fields.count >= 3 ? fields.items[2] : span_copy(arena, context);
}

static bool is_value_type(const Strings *words) {
    static const char *const simple[] = {"string", "bool", "int", "uint", "double", "size", NULL};
    if (equal(words->items[0], "enum"))
        return words->count > 1;
    return words->count == 1 && table_index(simple, words->items[0]) >= 0;
}

static ContextFault word_fault(Arena *arena, Span line, Span word, const char *cause,
                               const char *fix) {
    if (span_contains(line, " #") || span_contains(line, "\t#"))
        return (ContextFault){.cause = "it has a trailing comment, which this format lacks",
                              .fix = "move the comment to a line of its own"};
    return (ContextFault){.cause = format(arena, "'%s' %s", excerpt(arena, word), cause),
                          .fix = fix};
}

/* Fills in the entry, or gives the reason why init skips the line. */
static ContextFault parse_line(const PropertyContexts *contexts, Span line, ContextEntry *entry) {
    Arena *arena = contexts->arena;
    Span rest = line;
    Span word;
    entry->is_indented = is_space(line.start[0]);
    span_next_word(&rest, &word);
    entry->name = span_copy(arena, word);
    if (!span_next_word(&rest, &word))
        return (ContextFault){.cause = "it has no context", .fix = "write NAME u:object_r:TYPE:s0"};
    entry->context = span_copy(arena, word);
    entry->type = context_type(arena, word);
    if (!span_next_word(&rest, &word))
        return (ContextFault){0};
    entry->is_exact = span_is(word, "exact");
    if (!entry->is_exact && !span_is(word, "prefix") && contexts->is_strict)
        return word_fault(arena, line, word, "stands where 'exact' or 'prefix' must",
                          "write 'exact' or 'prefix' after the context, then the value type");
    Span value_type = span_trim(rest);
    Strings words = {0};
    while (span_next_word(&rest, &word))
        PUSH(arena, words, span_copy(arena, word));
    if (words.count && !is_value_type(&words))
        return word_fault(arena, line, value_type, "is not a value type",
                          "use string, bool, int, uint, double, size, or enum with its words");
    entry->value_type = words.count ? join(arena, &words, " ") : NULL;
    return (ContextFault){0};
}

void contexts_add_entry(PropertyContexts *contexts, const ContextEntry *entry) {
    PUSH(contexts->arena, contexts->entries, entry);
    void **same_type =
        map_slot(contexts->arena, &contexts->entries_by_type, entry->type, strlen(entry->type));
    if (!*same_type)
        *same_type = NEW(contexts->arena, ContextEntries);
    PUSH(contexts->arena, *(ContextEntries *)*same_type, entry);
    const ContextEntry *earlier = name_trie_add(contexts->arena, contexts->root, entry);
    if (earlier)
        PUSH(contexts->arena, contexts->duplicates, {earlier, entry});
}

bool contexts_check_encoding(PropertyContexts *contexts, const File *file) {
    const char *fault = encoding_fault(file);
    if (!fault)
        return true;
    bool spoils_first_line = encoding_has_utf8_mark(file);
    PUSH(contexts->arena, contexts->faults,
         {NULL,
          format(contexts->arena, "the file %s, so init misreads %s", fault,
                 spoils_first_line ? "its first line" : "it"),
          "save the file as UTF-8 with no byte-order mark and LF line endings",
          location_at(file, 1)});
    return spoils_first_line;
}

void contexts_note_running_on(PropertyContexts *contexts, const File *file) {
    PUSH(contexts->arena, contexts->faults,
         {NULL,
          "the file has no final newline, so up to Android 13 the build joins the next file to "
          "this line",
          "end the file with a newline", location_at(file, file_line_count(file))});
}

void contexts_add_file(PropertyContexts *contexts, const File *file, const Map *sources) {
    Arena *arena = contexts->arena;
    contexts->has_partition[file->partition] = true;
    if (!sources && !contexts_check_encoding(contexts, file))
        return;
    Span line;
    Location where;
    for (MarkedLines lines = marked_lines(arena, file, sources);
         marked_lines_next(&lines, &line, &where);) {
        if (where.line == 1 && encoding_has_utf8_mark(where.file))
            continue;
        ContextEntry *entry = NEW(arena, ContextEntry);
        entry->where = where;
        ContextFault fault = parse_line(contexts, line, entry);
        if (fault.cause)
            PUSH(arena, contexts->faults, {entry->name, fault.cause, fault.fix, where});
        else
            contexts_add_entry(contexts, entry);
    }
}

const ContextEntries *contexts_of_type(const PropertyContexts *contexts, const char *type) {
    static const ContextEntries none;
    const ContextEntries *entries = map_get(&contexts->entries_by_type, type);
    return entries ? entries : &none;
}

ContextMatch contexts_lookup(const PropertyContexts *contexts, const char *name) {
    return name_trie_find(contexts->root, name);
}

static int compare_specificity(const void *first, const void *second) {
    const ContextEntry *a = *(const ContextEntry *const *)first;
    const ContextEntry *b = *(const ContextEntry *const *)second;
    if (a->is_exact != b->is_exact)
        return a->is_exact ? -1 : 1;
    int by_length = COMPARE(strlen(b->name), strlen(a->name));
    return by_length ? by_length : location_compare(a->where, b->where);
}

ContextEntries contexts_matching(Arena *arena, const PropertyContexts *contexts, const char *name) {
    ContextEntries matching = {0};
    EACH (entry, contexts->entries) {
        Span written = span_of((*entry)->name);
        written.length -= ends_with(written.start, ".");
        if ((*entry)->is_exact ? span_is(written, name) : starts_with(name, written.start))
            PUSH(arena, matching, *entry);
    }
    SORT(matching, compare_specificity);
    return matching;
}
