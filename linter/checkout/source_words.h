/* Looks for words in sources that m4 has not expanded yet. Comments do not count. */
#pragma once

#include "base/file.h"

static inline bool is_word_character(char c) {
    return is_letter(c) || is_digit(c) || c == '_';
}

/* The next whole `word` in the file, at or after `from`; or NULL. */
const char *next_word(const File *file, const char *from, const char *word);

/* The first line that has the word, or nowhere. */
Location find_word(const Files *files, const char *word);

/* For a place among a macro's arguments: just past the `)` that ends them. */
const char *end_of_call(const char *at);
