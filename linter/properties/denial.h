/* One refusal that a log tells of. */
#pragma once

#include "base/list.h"

#define NO_DOMAIN_MESSAGE "init will not start %s: it has no domain"

typedef enum {
    DENIAL_AVC,
    DENIAL_READ,      /* libc could not open a property's file */
    DENIAL_SET,       /* init refused a set */
    DENIAL_SOCKET,    /* libc could not reach init */
    DENIAL_OTHER_SET, /* init refused a set, for a reason that is not the policy */
    DENIAL_NO_DOMAIN, /* init will not start a program */
    DENIAL_BAD_FILE,  /* init or libselinux refused a line of one of the device's files */
} DenialKind;

typedef struct {
    DenialKind kind;
    const char *domain, *type, *class_name;
    const char *source_level, *target_level; /* from an avc record */
    const char *stored_type;                 /* on the disk, where the kernel's policy lacks it */
    Strings permissions;
    int ioctl_number; /* or -1 */
    bool is_opened;   /* by its name; a record with a path is about a file that is open already */

    /* What was accessed, as far as the log says. `name` is a path's last part, or a service. */
    const char *path, *name, *inode;
    const char *property, *value, *prop_file;

    const char *message; /* in place of our own headline */
    const char *cause, *advice;
    const char *rule_id;  /* under which `check` reports this */
    bool is_code_only;    /* libc's line, which init's line explains */
    bool has_two_causes;  /* the code is the same for a denied and for a failed control message */
    bool is_from_setprop; /* the program's line, with no reason and no domain */
    bool has_shell_uid;
    size_t count; /* of its lines in the log */
} Denial;
