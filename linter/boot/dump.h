/* A folder or a zip seen as the device's own file system: partitions sit at their mount points, and
 * links lead where they would on the device, never to the host's files. */
#pragma once

#include "device/device.h"
#include "files/named_path.h"
#include "files/tree.h"

extern const char *const MOUNT_NAMES[]; /* the partitions, then their *_dlkm kin */

typedef struct {
    const char *path;
    NamedPaths partitions; /* taken from elsewhere */
} DumpRequest;

typedef struct Dump Dump;

Dump *dump_open(Tree *tree, const DumpRequest *request, Device *device);

/* Paths are the device's, such as /vendor/build.prop. */
EntryKind dump_kind(Dump *dump, const char *path);
Strings dump_list(Dump *dump, const char *folder);

bool dump_is_link_to_file(Dump *dump, const char *path);

/* Whether something is there, and has not been read under this path or another. */
bool dump_is_unread(Dump *dump, const char *path);
bool dump_is_system_replaced(const Dump *dump);

/* Whether the dump leaves the partition out, which a system taken from elsewhere may rightly do. */
bool dump_lacks_partition(const Dump *dump, const char *name);

/* NULL if there is no such file; an unreadable one also sets the run's error. */
File *dump_read(Dump *dump, const char *path);

/* The path with its links followed, or NULL if there is no such file in a partition. */
const char *dump_real_path(Dump *dump, const char *path);
/* Where the file would be, for saying that it is missing. */
const char *dump_expected_path(Dump *dump, const char *path);
