/* Which Android a checkout of system/sepolicy is, before anything is built from it. */
#pragma once

#include "files/tree.h"

typedef struct {
    int sdk;
    bool has_late_attributes; /* from 14, `attributes` files go with the .te files */
    bool has_flags;           /* from 14 QPR2, which also made split policy the only kind */
    bool guards_only_vendor;  /* 15's first release builds the system side above all API levels */
    bool knows_not_self;      /* from 15 QPR1, checkpolicy takes `~self` and `-self` */
    bool knows_nlmsg;         /* and from 16 QPR1, rules on netlink message numbers */
    const char *board_api_level;
} Release;

/* The SDK level that the platform's own files show. */
int release_sdk(Tree *tree, const char *platform);

/* `stated_sdk` is 0, or outranks what the files show. 12L builds and judges as 12, and counts as
 * it. */
Release release_find(Tree *tree, const char *platform, int stated_sdk);

/* The partition in whose policy a folder's files end up. Up to Android 10, system_ext's are part
 * of the system's. */
Partition release_partition(const Release *release, Partition partition);
