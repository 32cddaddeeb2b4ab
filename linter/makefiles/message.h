/* One line that make wrote to its standard error. */
#pragma once

#include "base/text.h"

typedef enum {
    MESSAGE_OTHER,   /* such as a makefile's own warning */
    MESSAGE_PRELUDE, /* from tl.tell */
    MESSAGE_FATAL,
    MESSAGE_TROUBLE, /* make's own complaint, after which it goes on */
} MessageKind;

typedef struct {
    MessageKind kind;
    Span file; /* empty if the line names none */
    uint32_t line;
    Span verb; /* of the prelude's message */
    Span text;
} MakeMessage;

MakeMessage make_message_read(Span line);
