#include "makefiles/message.h"

static bool take(Span *text, const char *prefix) {
    if (!span_starts_with(*text, prefix))
        return false;
    *text = (Span){text->start + strlen(prefix), text->length - strlen(prefix)};
    return true;
}

/* "FILE:LINE: " */
static bool take_position(Span *text, MakeMessage *message) {
    enum { MOST_DIGITS = 9 };
    const char *colon = memchr(text->start, ':', text->length);
    if (!colon)
        return false;
    Span file = {text->start, (size_t)(colon - text->start)};
    Span rest = {colon + 1, text->length - file.length - 1};
    uint32_t line = 0;
    for (int digits = 0; rest.length && is_digit(*rest.start) && digits < MOST_DIGITS; digits++) {
        line = line * 10 + (uint32_t)(*rest.start - '0');
        rest = (Span){rest.start + 1, rest.length - 1};
    }
    if (!line || !take(&rest, ": "))
        return false;
    message->file = file;
    message->line = line;
    *text = rest;
    return true;
}

MakeMessage make_message_read(Span line) {
    static const char ending[] = ".  Stop.";
    MakeMessage message = {.file = span_of(""), .verb = span_of("")};
    if (!take_position(&line, &message) && take(&line, "make: "))
        message.kind = MESSAGE_TROUBLE;
    if (take(&line, "@treble-lint ") && span_next_word(&line, &message.verb)) {
        message.kind = MESSAGE_PRELUDE;
    } else if (take(&line, "*** ")) {
        message.kind = MESSAGE_FATAL;
        size_t length = strlen(ending);
        if (line.length >= length &&
            span_is((Span){line.start + line.length - length, length}, ending))
            line.length -= length;
    }
    message.text = span_trim(line);
    return message;
}
