/* What one evaluation holds: its variables, its place, its doubts and its bounds. */
#pragma once

#include "files/tree.h"
#include "make/syntax.h"

typedef struct Make Make;

typedef enum {
    GAP_COMMAND,     /* a $(shell) that we cannot compute */
    GAP_ABSENT_FILE, /* as it may be in the real build too */
    GAP_OTHER,
} GapKind;

/* Something that the real build knows, and that was empty here. */
typedef struct {
    const MakeStatement *site;
    const char *what;
    GapKind kind;
} Gap;

/* The first gaps on which a value depends. Absent files are common, and must not hide the rest. */
typedef struct {
    const Gap *unknown, *absent;
} Doubt;

/* A function's arguments, expanded. Each ends with a NUL. */
typedef struct {
    Make *make;
    const Span *arguments;
    size_t count;
    Text *out;
    Doubt guard; /* whether the function is called at all depends on this */
} MakeCall;

typedef void MakeApply(const MakeCall *call);

/* The forms after the first decide for themselves what to expand. */
typedef enum { MAKE_PLAIN, MAKE_IF, MAKE_AND, MAKE_OR, MAKE_FOREACH, MAKE_CALL } MakeForm;

struct MakeFunction {
    const char *name;
    size_t least, most; /* arguments; the last takes in further commas. 0: any number */
    MakeApply *apply;
    MakeForm form;
};

typedef enum { MAKE_UNDEFINED, MAKE_SIMPLE, MAKE_RECURSIVE } MakeFlavor;
typedef enum { MAKE_FROM_FILE, MAKE_FROM_OVERRIDE, MAKE_FROM_CALL } MakeOrigin;

typedef struct {
    const MakeExpr *expr;
    const MakeStatement *site;
} MakePart;

typedef struct {
    MakeFlavor flavor;
    MakeOrigin origin;
    Span text;            /* a simple value, or how a recursive one was first written */
    Text storage;         /* that `text` may lie in; it is used again for the next value */
    LIST(MakePart) parts; /* of a recursive value: one for each `+=` */
    MakeApply *native;    /* for a function that the host has written in C */
    Doubt doubt;          /* an undefined variable has one if a skipped line might have set it */
    bool is_read_only;
    const char *obsolete; /* the message, if it may not be used */
} MakeValue;

typedef struct {
    const char *name;
    MakeValue value;
    bool is_expanding;
} MakeVariable;

/* A statement that was run, or was skipped under a condition that is in doubt. */
typedef struct {
    const MakeStatement *statement;
    bool was_run;
    MakeVariable *assigned; /* or NULL */
    Span added;             /* to it, if that was expanded at once */
} MakeNote;

typedef enum {
    MAKE_STOP_ASKED, /* by $(error) */
    MAKE_STOP_UNSET, /* a variable must be defined, and is not */
    MAKE_STOP_INVALID,
} MakeStop;

/* What the evaluation may see of the world. Names are as makefiles spell them. */
typedef struct {
    const char *folder; /* absolute: where make would run */
    Strings (*glob)(Make *make, const char *pattern);
    Strings (*list)(Make *make, const char *folder);
    EntryKind (*kind)(Make *make, const char *name, bool follows_links);
    const File *(*read)(Make *make, const char *name); /* NULL if there is none to be read */
    void (*include)(Make *make, const char *pattern, bool is_optional);
    void (*read_unset)(Make *make, Span name);
    void (*note)(Make *make, const MakeNote *note);
    /* Sets the run's error, unless it has a reason to go on. */
    void (*refuse)(Make *make, const char *message, Doubt doubt, MakeStop kind);
} MakeHost;

struct Make {
    Run *run;
    MakeHost host;
    void *context; /* the host's */
    void (*eval)(Make *make, Span text);

    Arena arena;   /* freed with the evaluation */
    Arena scratch; /* for the time of one plain function */
    Map variables;
    LIST(MakeVariable *) known;
    LIST(Text *) buffers;
    size_t buffers_used;

    const MakeStatement *site; /* the line of the checkout that is being run, or NULL */
    Doubt doubt;               /* of all that the current statement has read, and its conditions */
    bool is_in_rule;
    int depth;
    size_t steps, entries_searched, run_memory_before;
};

/* Ends the evaluation, with an error at the current line. */
void make_fail(Make *make, const char *format, ...) PRINTF_LIKE(2, 3);

/* For an error that comes from a value. That may be in doubt, so the host decides. */
void make_refuse(Make *make, const char *format, ...) PRINTF_LIKE(2, 3);

/* These count against the bounds, and are false once the run has an error. */
bool make_spend(Make *make, size_t steps);
bool make_enter(Make *make); /* if true, undo it with `make->depth--` */

bool make_may_parse(Make *make, Span text);

void make_put(Make *make, Text *out, Span text);

/* An empty buffer. To give buffers back, set `buffers_used` to what it was. */
Text *make_buffer(Make *make);

static inline Span make_span(const Text *text) {
    return (Span){text_string(text), text->length};
}

void make_add_gap(Make *make, GapKind kind, const char *format, ...) PRINTF_LIKE(3, 4);
void doubt_add(Doubt *doubt, Doubt more);

/* The first makes the variable if it is new, and the second then returns NULL. */
MakeVariable *make_variable(Make *make, Span name);
MakeVariable *make_find(const Make *make, Span name);

/* Reading a variable takes on its doubt. NULL if it is undefined. */
MakeVariable *make_read(Make *make, Span name);

/* Gives a simple value, whatever the variable's protection. `text` must not lie in the old one. */
void make_set(Make *make, MakeVariable *variable, Span text);

/* Adds a space and `text` to a simple value. */
void make_append(Make *make, MakeVariable *variable, Span text);
