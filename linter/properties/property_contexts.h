/* property_contexts, parsed and searched as init does it. */
#pragma once

#include "base/map.h"
#include "properties/name_trie.h"

/* A line, or a whole file, that init skips or misreads. */
typedef struct {
    const char *name;
    const char *cause;
    const char *fix;
    Location where;
} ContextFault;

typedef struct {
    const ContextEntry *first, *second;
} ContextDuplicate;

typedef struct {
    Arena *arena;
    bool is_strict; /* a third field must be `exact` or `prefix` */
    ContextEntries entries;
    LIST(ContextFault) faults;
    LIST(ContextDuplicate) duplicates;
    Map entries_by_type;
    ContextNode *root;
    bool has_partition[PARTITION_COUNT];
} PropertyContexts;

PropertyContexts *contexts_new(Arena *arena, bool is_strict);

/* For a file that m4 made, `sources` maps the names in its marks to files, and entries are placed
 * in those. Otherwise it is NULL, and the marks become origins. */
void contexts_add_file(PropertyContexts *contexts, const File *file, const Map *sources);

/* Notes one fault for the file, in place of one for each garbled line. False if none of it is
 * readable. `contexts_add_file` does this itself, except for sources. */
bool contexts_check_encoding(PropertyContexts *contexts, const File *file);

/* Notes a source file whose last line the build joins to the next file. */
void contexts_note_running_on(PropertyContexts *contexts, const File *file);

void contexts_add_entry(PropertyContexts *contexts, const ContextEntry *entry);

ContextMatch contexts_lookup(const PropertyContexts *contexts, const char *name);
const ContextEntries *contexts_of_type(const PropertyContexts *contexts, const char *type);

/* The entries that match a name, the most specific first. */
ContextEntries contexts_matching(Arena *arena, const PropertyContexts *contexts, const char *name);

const char *context_type(Arena *arena, Span context);
