#include "fixes/te_text.h"

#include "checkout/source_words.h"
#include "fixes/edit.h"

static Span word_at(const char *at) {
    Span word = {at, 0};
    while (is_word_character(at[word.length]) || at[word.length] == '$')
        word.length++;
    return word;
}

/* Gives the place where it stopped. The text stays empty if a quote comes before the end. */
static const char *read_statement(Arena *arena, const char *start, TeStatement *statement) {
    const char *at = start;
    int open = 0;
    bool has_colon = false;
    statement->is_call = start[word_at(start).length] == '(';
    while (*at && *at != '`' && *at != '\'') {
        Span word = word_at(at);
        if (word.length) {
            PUSH(arena, statement->words, word);
            statement->before_colon += !has_colon;
            at += word.length;
            continue;
        }
        has_colon |= *at == ':';
        open += (*at == '(') - (*at == ')');
        if (statement->is_call ? !open : *at == ';') {
            at += 1 + (statement->is_call && at[1] == ';');
            statement->text = (Span){start, (size_t)(at - start)};
            break;
        }
        at += *at == '#' ? strcspn(at, "\n") : 1;
    }
    return at;
}

TeStatements te_statements(Arena *arena, const File *file) {
    TeStatements statements = {0};
    Span wrapper = {"", 0};
    int depth = 0;
    for (const char *at = file->data; *at;) {
        if (!word_at(at).length) {
            depth += (*at == '`') - (*at == '\'' && depth);
            at += *at == '#' ? strcspn(at, "\n") : 1;
            continue;
        }
        TeStatement statement = {.file = file, .depth = depth, .wrapper = wrapper};
        Span first_word = word_at(at);
        at = read_statement(arena, at, &statement);
        if (statement.text.length)
            PUSH(arena, statements, statement);
        else if (!depth)
            wrapper = first_word;
    }
    return statements;
}

const TeStatement *te_statement_with(Arena *arena, Location where, const char *name,
                                     const char *word) {
    TeStatements statements = te_statements(arena, where.file);
    EACH (statement, statements) {
        Span text = statement->text;
        if (statement->words.count > 1 && span_is(statement->words.items[1], name) &&
            te_find_word(statement, word) && line_at(where.file, text.start) <= where.line &&
            where.line <= line_at(where.file, text.start + text.length - 1))
            return statement;
    }
    return NULL;
}

const Span *te_find_word(const TeStatement *statement, const char *word) {
    EACH (written, statement->words)
        if (span_is(*written, word))
            return written;
    return NULL;
}

bool te_is_plain(const TeStatement *statement, const char *keyword) {
    return statement && span_is(statement->words.items[0], keyword) &&
           !te_find_word(statement, "alias") && !span_contains(statement->text, "#") &&
           !span_contains(statement->text, "(");
}

const char *te_next_mention(const File *file, const char *from, const char *type) {
    for (const char *at = from; (at = next_word(file, at, type)); at++) {
        const char *end = at + strlen(type);
        bool continues = at > file->data &&
                         (strchr("./\"", at[-1]) ||
                          (at[-1] == '-' && at - 1 > file->data && is_word_character(at[-2])));
        bool goes_on = (*end && strchr("./\"", *end)) || (*end == '-' && is_word_character(end[1]));
        if (!continues && !goes_on)
            return at;
    }
    return NULL;
}
