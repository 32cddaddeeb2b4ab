/* Tells what a file is from its first bytes, to refuse the wrong kind with advice. */
#pragma once

#include "base/run.h"

typedef struct {
    bool is_zip;
    const char *advice; /* for an image or an update: what it is, and how to unpack it */
} Sniffed;

Sniffed sniff_file(const char *path);

/* The same advice for a folder or a zip that holds only such files; NULL if it does not. */
const char *sniff_names(const Strings *names);

bool looks_like_cil(Arena *arena, const File *file);

/* Fails for the pointer that Git LFS or git-annex leaves in place of a file's content. */
bool file_check_is_content(Run *run, const File *file);

/* Remembers where git has left the markers of a merge conflict, if it has. Gives the file back. */
File *file_note_conflict(Run *run, File *file);

/* False if a file had them. That is then the run's error, in place of what followed from it. */
bool files_check_no_conflict(Run *run);
