#include "properties/rc_file.h"

#include "base/encoding.h"

typedef struct {
    Arena *arena;
    const char *at;
    uint32_t line;
    uint32_t unclosed_quote_line;
    Text word;
} Tokenizer;

static void read_escape(Tokenizer *tokenizer) {
    const char *at = tokenizer->at + 1;
    at += *at == '\r';
    if (*at == '\n') {
        tokenizer->line++;
        at += 1 + strspn(at + 1, " \t");
    } else if (*at && at[-1] != '\r') {
        static const char letters[] = "nrt";
        const char *letter = strchr(letters, *at);
        text_append(&tokenizer->word, letter ? &"\n\r\t"[letter - letters] : at, 1);
        at++;
    }
    tokenizer->at = at;
}

static void read_quoted(Tokenizer *tokenizer) {
    const char *start = tokenizer->at + 1;
    const char *end = strchrnul(start, '"');
    if (!*end)
        tokenizer->unclosed_quote_line = tokenizer->line;
    for (const char *at = start; at < end; at++)
        tokenizer->line += *at == '\n';
    text_append(&tokenizer->word, start, (size_t)(end - start));
    tokenizer->at = end + (*end != '\0');
}

static const char *read_word(Tokenizer *tokenizer) {
    tokenizer->word.length = 0;
    for (;;) {
        size_t plain = strcspn(tokenizer->at, " \t\r\n\"\\");
        text_append(&tokenizer->word, tokenizer->at, plain);
        tokenizer->at += plain;
        if (*tokenizer->at == '"')
            read_quoted(tokenizer);
        else if (*tokenizer->at == '\\')
            read_escape(tokenizer);
        else
            return arena_strdup(tokenizer->arena, tokenizer->word.data);
    }
}

/* One logical line. A `#` starts a comment only at the start of a word. */
static void read_words(Tokenizer *tokenizer, Strings *words) {
    for (;;) {
        tokenizer->at += strspn(tokenizer->at, " \t\r");
        if (*tokenizer->at == '#')
            tokenizer->at = strchrnul(tokenizer->at, '\n');
        if (!*tokenizer->at)
            return;
        if (*tokenizer->at == '\n') {
            tokenizer->at++;
            tokenizer->line++;
            return;
        }
        PUSH(tokenizer->arena, *words, read_word(tokenizer));
    }
}

static const char *add_property_trigger(Arena *arena, RcAction *action, const char *trigger) {
    const char *equals = strchr(trigger, '=');
    const char *name = equals ? arena_strndup(arena, trigger, (size_t)(equals - trigger)) : trigger;
    bool is_repeated = strings_contain(&action->trigger_properties, name);
    PUSH(arena, action->trigger_properties, name);
    if (!equals)
        return format(arena, "the trigger on %s has no '='", name);
    return is_repeated ? format(arena, "it has two triggers on %s", name) : NULL;
}

RcAction rc_action_read(Arena *arena, const Strings *words, Location where) {
    enum { MOST_TRIGGER_WORDS = 1024 };
    RcAction action = {.where = where};
    for (size_t i = 1; i < words->count && i < MOST_TRIGGER_WORDS; i++) {
        const char *word = words->items[i];
        const char *fault = NULL;
        if (starts_with(word, PROPERTY_TRIGGER))
            fault = add_property_trigger(arena, &action, word + strlen(PROPERTY_TRIGGER));
        if (i % 2 == 0 && !equal(word, "&&")) {
            fault = format(arena, "'%s' stands where only '&&' may", excerpt(arena, span_of(word)));
        } else if (!*word) {
            fault = "it has an empty trigger";
        } else if (i % 2 && !starts_with(word, PROPERTY_TRIGGER)) {
            fault = action.event ? "it has more than one event trigger" : NULL;
            action.event = word;
        }
        if (!action.fault)
            action.fault = fault;
    }
    return action;
}

typedef enum { OUTSIDE, IN_ACTION, IN_SERVICE } Section;

static void read_command(Arena *arena, RcFile *script, Section section, const Strings *words,
                         Location where) {
    size_t at = section == IN_SERVICE;
    if (section == OUTSIDE || (at && !equal(words->items[0], "onrestart")) ||
        words->count < at + 2 || !equal(words->items[at], "setprop"))
        return;
    if (section == IN_SERVICE)
        PUSH(arena, script->actions, {.where = where});
    PUSH(arena, script->actions.items[script->actions.count - 1].setprops,
         {.name = words->items[at + 1],
          .value = words->count == at + 3 ? words->items[at + 2] : NULL,
          .where = where});
}

static Section read_service(Arena *arena, RcFile *script, const Strings *words, Location where) {
    RcService service = {.name = "", .where = where};
    if (words->count > 2) {
        service.name = words->items[1];
        service.path = words->items[2];
        /* On a Treble device this is always a link to /vendor. */
        service.path += starts_with(service.path, "/system/vendor/") ? strlen("/system") : 0;
    }
    PUSH(arena, script->services, service);
    return IN_SERVICE;
}

RcFile rc_file_read(Arena *arena, const File *file) {
    RcFile script = {.file = file};
    Tokenizer tokenizer = {.arena = arena, .at = file->data, .line = 1, .word = {.arena = arena}};
    Section section = OUTSIDE;
    while (*tokenizer.at) {
        Location where = location_at(file, tokenizer.line);
        Strings words = {0};
        read_words(&tokenizer, &words);
        if (!words.count || tokenizer.unclosed_quote_line)
            continue;
        PUSH(arena, script.lines, {words, where});
        if (equal(words.items[0], "on")) {
            section = words.count > 1 ? IN_ACTION : OUTSIDE;
            PUSH(arena, script.actions, rc_action_read(arena, &words, where));
        } else if (equal(words.items[0], "service")) {
            section = read_service(arena, &script, &words, where);
        } else if (section == IN_SERVICE && words.count == 2 && equal(words.items[0], "seclabel")) {
            RcService *service = &script.services.items[script.services.count - 1];
            service->seclabel = words.items[1];
            service->seclabel_location = where;
        } else if (equal(words.items[0], "import")) {
            section = OUTSIDE;
            if (words.count == 2)
                PUSH(arena, script.imports, words.items[1]);
        } else {
            read_command(arena, &script, section, &words, where);
        }
    }
    script.unclosed_quote_line = tokenizer.unclosed_quote_line;
    return script;
}
