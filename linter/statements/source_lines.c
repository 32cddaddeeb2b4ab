#include "statements/source_lines.h"

static Span code_of(Span line) {
    const char *comment = memchr(line.start, '#', line.length);
    return span_trim((Span){line.start, comment ? (size_t)(comment - line.start) : line.length});
}

/* A chunk is one statement or inner call: it ends with a line that leaves no brace open and ends
 * as those do. */
static void split_call(SourceLines *lines) {
    const File *file = lines->call.file;
    int parentheses = 0;
    int braces = 0;
    bool is_chunk_open = false;
    for (uint32_t number = lines->call.line; number <= file_line_count(file); number++) {
        Span code = code_of(file_line(file, number));
        for (size_t i = 0; i < code.length; i++) {
            parentheses += (code.start[i] == '(') - (code.start[i] == ')');
            braces += (code.start[i] == '{') - (code.start[i] == '}');
        }
        if (code.length) {
            if (!is_chunk_open)
                PUSH(lines->arena, lines->chunks, {code, number});
            Span *chunk = &lines->chunks.items[lines->chunks.count - 1].text;
            chunk->length = (size_t)(code.start + code.length - chunk->start);
            is_chunk_open = braces > 0 || !strchr(";)`'", code.start[code.length - 1]);
        }
        if (parentheses <= 0)
            return;
    }
}

bool source_lines_open(SourceLines *lines, Location call) {
    if (call.file != lines->call.file || call.line != lines->call.line) {
        lines->call = call;
        lines->chunks.count = 0;
        split_call(lines);
    }
    return lines->chunks.count > 1;
}

static bool is_word_character(char c) {
    return is_letter(c) || is_digit(c) || c == '_';
}

static bool has_word(Span text, const char *word) {
    size_t length = strlen(word);
    const char *end = text.start + text.length;
    for (const char *at = text.start;
         at < end && (at = memmem(at, (size_t)(end - at), word, length)); at++)
        if ((at == text.start || !is_word_character(at[-1])) && !is_word_character(at[length]))
            return true;
    return false;
}

static bool starts_with_other_keyword(Span text, const char *keyword) {
    static const char *const keywords[] = {"allow",     "allowxperm",     "auditallow",
                                           "dontaudit", "neverallow",     "typeattribute",
                                           "type",      "type_transition"};
    Span first;
    span_next_word(&text, &first);
    for (size_t i = 0; i < COUNT_OF(keywords); i++)
        if (span_is(first, keywords[i]))
            return !equal(keywords[i], keyword);
    return false;
}

/* Types tell most; classes and permissions only choose between chunks that name the same types. */
static long score(Span text, const StatementWords *words) {
    enum { TYPE_WEIGHT = 100 };
    if (starts_with_other_keyword(text, words->keyword))
        return 0;
    long total = 0;
    EACH (type, *words->types)
        total += has_word(text, *type) ? TYPE_WEIGHT : 0;
    if (!total)
        return 0;
    long details = 0;
    EACH (detail, *words->details)
        details += has_word(text, *detail);
    bool is_set = strings_contain(words->details, "property_service");
    if (has_word(text, "set_prop") || (has_word(text, "get_prop") && !is_set))
        details += is_set || strings_contain(words->details, "file");
    /* `typeattribute` in a macro's expansion loses to one that is written out. */
    return total + details * 2 +
           (details || !words->details->count ? has_word(text, words->keyword) : 0);
}

Location source_lines_best(const SourceLines *lines, const StatementWords *words) {
    Location best = lines->call;
    long best_score = 0;
    EACH (chunk, lines->chunks) {
        long chunk_score = score(chunk->text, words);
        if (chunk_score > best_score) {
            best_score = chunk_score;
            best.line = chunk->line;
        }
    }
    return best;
}
