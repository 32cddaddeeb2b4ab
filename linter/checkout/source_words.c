#include "checkout/source_words.h"

static bool is_in_comment(const File *file, const char *at) {
    while (at > file->data && at[-1] != '\n' && at[-1] != '#')
        at--;
    return at > file->data && at[-1] == '#';
}

const char *next_word(const File *file, const char *from, const char *word) {
    for (const char *at = from; *word && (at = strstr(at, word)); at++)
        if ((at == file->data || !is_word_character(at[-1])) &&
            !is_word_character(at[strlen(word)]) && !is_in_comment(file, at))
            return at;
    return NULL;
}

Location find_word(const Files *files, const char *word) {
    EACH (file, *files) {
        const char *at = next_word(*file, (*file)->data, word);
        if (at)
            return location_of(*file, at);
    }
    return (Location){0};
}

const char *end_of_call(const char *at) {
    for (int depth = 1; *at && depth; at++)
        depth += (*at == '(') - (*at == ')');
    return at;
}
