/* A file held in memory, and positions in it. */
#pragma once

#include "base/text.h"

/* In order of nearness to the device's own policy: a later one is the likelier place for a fix. */
typedef enum {
    PARTITION_SYSTEM,
    PARTITION_SYSTEM_EXT,
    PARTITION_PRODUCT,
    PARTITION_VENDOR,
    PARTITION_ODM,
    PARTITION_COUNT,
} Partition;

extern const char *const PARTITION_NAMES[];

static inline bool is_vendor_side(Partition partition) {
    return partition >= PARTITION_VENDOR;
}

typedef struct {
    Arena *arena;
    LIST(uint32_t) starts;
} LineIndex;

typedef struct {
    const char *path; /* as reported: it opens from the working directory */
    const char *data; /* NUL-terminated, but may hold NULs */
    size_t size;
    Partition partition;
    bool is_public;   /* system-side policy that vendor policy may name */
    bool is_platform; /* a source in system/sepolicy, which a device does not change */
    bool is_on_disk;  /* opening `path` gives these bytes */
    LineIndex *lines;
} File;

typedef LIST(const File *) Files;

File *file_new(Arena *arena, const char *path, const char *data, size_t size);

static inline Span file_span(const File *file) {
    return (Span){file->data, file->size};
}

/* Line numbers start at 1. The span leaves out the line ending, and is empty past the end. */
Span file_line(const File *file, uint32_t line);
uint32_t file_line_count(const File *file);

typedef struct {
    const File *file;        /* NULL: nowhere */
    const char *origin_path; /* the source position that line marks give, if any */
    uint32_t line;           /* 0: the whole file */
    uint32_t origin_line;
} Location;

static inline Location location_at(const File *file, uint32_t line) {
    return (Location){.file = file, .line = line};
}

/* The line that holds this byte of the file. After a final newline comes one more line. */
uint32_t line_at(const File *file, const char *at);

static inline Location location_of(const File *file, const char *at) {
    return location_at(file, line_at(file, at));
}

const char *location_string(Arena *arena, Location location);
int location_compare(Location a, Location b);
