/* The functions of libarchive. It is loaded for the first zip and not at the start, as it brings
 * libxml2, ICU and the C++ library, which take longer to load than a small check takes. */
#pragma once

#include "base/run.h"

#include <archive.h>
#include <archive_entry.h>

#define LIBARCHIVE_FUNCTIONS(each)                                                                 \
    each(entry_filetype);                                                                          \
    each(entry_is_encrypted);                                                                      \
    each(entry_pathname);                                                                          \
    each(entry_size);                                                                              \
    each(entry_symlink);                                                                           \
    each(error_string);                                                                            \
    each(filter_bytes);                                                                            \
    each(read_data);                                                                               \
    each(read_free);                                                                               \
    each(read_new);                                                                                \
    each(read_next_header);                                                                        \
    each(read_open_fd);                                                                            \
    each(read_support_format_zip_seekable);                                                        \
    each(read_support_format_zip_streamable)

#define LIBARCHIVE_FIELD(name) __typeof__(archive_##name) *(name)

typedef struct {
    LIBARCHIVE_FUNCTIONS(LIBARCHIVE_FIELD);
} Libarchive;

/* Filled in by libarchive_load. */
extern Libarchive libarchive;

/* `zip` is the path for the error. */
bool libarchive_load(Run *run, const char *zip);
