/* Denials in logcat or dmesg output, whatever prefix the lines carry. */
#pragma once

#include "base/file.h"

typedef enum {
    DENIAL_AVC,
    DENIAL_READ,      /* libc could not open a property's file */
    DENIAL_SET,       /* init refused a set */
    DENIAL_SOCKET,    /* libc could not reach init */
    DENIAL_OTHER_SET, /* init refused a set, for a reason that is not the policy */
} DenialKind;

typedef struct {
    DenialKind kind;
    const char *domain, *type, *class_name; /* from an avc line */
    Strings permissions;
    int ioctl_number; /* or -1 */
    bool levels_differ;
    const char *property, *value, *prop_file, *cause;
} Denial;

typedef struct {
    LIST(Denial) denials;
    size_t unreadable; /* lines that start as a denial does, and are cut short */
} DenialLog;

DenialLog denials_read(Arena *arena, const File *log);
