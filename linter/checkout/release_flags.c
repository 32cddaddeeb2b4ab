#include "checkout/release_flags.h"

#include "base/map.h"
#include "checkout/source_words.h"

Strings release_flags_used(Arena *arena, const Files *sources) {
    static const char *const calls[] = {"is_flag_enabled", "is_flag_disabled"};
    Strings flags = {0};
    Map seen = {0};
    EACH (file, *sources) {
        for (size_t i = 0; i < COUNT_OF(calls); i++) {
            for (const char *at = (*file)->data; (at = next_word(*file, at, calls[i]));) {
                at += strlen(calls[i]);
                Span name = {at + strspn(at, "( \t\n`"), 0};
                while (*at == '(' && is_word_character(name.start[name.length]))
                    name.length++;
                const char *flag = span_copy(arena, name);
                if (*flag && map_add(arena, &seen, flag))
                    PUSH(arena, flags, flag);
            }
        }
    }
    strings_sort(&flags);
    return flags;
}

bool release_flag_guards(const Files *sources, const char *flag, const char *word) {
    EACH (file, *sources) {
        for (const char *at = (*file)->data; (at = next_word(*file, at, flag));) {
            const char *use = next_word(*file, at, word);
            at = end_of_call(at);
            if (use && use < at)
                return true;
        }
    }
    return false;
}
