/* mac_permissions.xml, which gives an app a seinfo by its signer. */
#pragma once

#include "base/run.h"
#include "labels/label_lines.h"

typedef struct {
    const char *seinfo;
    Strings certificates; /* in hex; in sources, tags of keys.conf such as @PLATFORM */
    const char *package;  /* NULL: every app of that signer */
    Location where;
} SignerRule;

typedef struct {
    Strings certificates;
    Strings seinfos;
    bool has_own_seinfo, has_packages;
    Location where;
} Signer;

/* A line of keys.conf. */
typedef struct {
    const char *tag;
    const char *name; /* of the certificate's file, with no folder and no ending */
} KeyFile;

typedef struct {
    LIST(KeyFile) key_files;
    LIST(SignerRule) rules;
    LIST(Signer) signers;
    Strings system_tags, vendor_tags; /* that the keys.conf files of each side define */
    bool lacks_keys;                  /* sources without the platform's keys.conf */
    bool has_platform_file;
    LIST(Fault) faults; /* one for each file that is not XML */
} MacPermissions;

void mac_permissions_read(Arena *arena, const File *file, MacPermissions *permissions);
void mac_permissions_read_keys(Arena *arena, const File *keys, MacPermissions *permissions);

/* Why the package manager would refuse the signer at boot, if it would. */
LineFault signer_fault(Arena *arena, const MacPermissions *permissions, const Signer *signer);
