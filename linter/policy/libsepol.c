#include "policy/libsepol.h"

#include <stdio.h>

/* libsepol before 3.6 names a structure member `bool`. */
#undef bool
#include <sepol/cil/cil.h>
#include <sepol/debug.h>
#include <sepol/handle.h>
#include <sepol/policydb.h>
#include <sepol/policydb/polcaps.h>
#include <sepol/policydb/policydb.h>
#define bool _Bool

enum { ANDROID_POLICY_VERSION = 30, FIRST_VERSION_WITH_ATTRIBUTES = 24 };

bool policy_knows_capability(const char *name) {
    return sepol_polcap_getnum(name) >= 0;
}

bool policy_knows_nlmsg(void) {
#ifdef AVTAB_XPERMS_NLMSG
    return true;
#else
    return false;
#endif
}

PRINTF_LIKE(3, 4)
static void log_binary_message(void *argument, sepol_handle_t *handle, const char *format, ...) {
    (void)argument;
    if (sepol_msg_get_level(handle) != SEPOL_MSG_ERR)
        return;
    va_list arguments;
    va_start(arguments, format);
    vdprintf(fileno(stderr), format, arguments);
    va_end(arguments);
    fputc('\n', stderr);
}

struct policydb *libsepol_read_binary(const File *file) {
    sepol_handle_t *handle = sepol_handle_create();
    sepol_policydb_t *database = NULL;
    sepol_policy_file_t *source = NULL;
    if (!handle || sepol_policydb_create(&database) || sepol_policy_file_create(&source))
        return NULL;
    sepol_msg_set_callback(handle, log_binary_message, NULL);
    sepol_policy_file_set_mem(source, (char *)file->data, file->size);
    sepol_policy_file_set_handle(source, handle);
    if (sepol_policydb_read(database, source) != 0) {
        fprintf(stderr, "the file is truncated, damaged or newer than this libsepol\n");
        return NULL;
    }
    if (database->p.policyvers < FIRST_VERSION_WITH_ATTRIBUTES) {
        fprintf(stderr, "policy version %u does not name its attributes\n", database->p.policyvers);
        return NULL;
    }
    return &database->p;
}

static void log_cil_message(int level, const char *message) {
    if (level == CIL_ERR)
        fputs(message, stderr);
}

struct policydb *libsepol_compile_cil(const Files *files) {
    cil_db_t *cil = NULL;
    cil_set_log_handler(log_cil_message);
    cil_db_init(&cil);
    /* init runs `secilc -m -M true -G -N -c 30`. */
    cil_set_multiple_decls(cil, 1);
    cil_set_mls(cil, 1);
    cil_set_attrs_expand_generated(cil, 1);
    cil_set_disable_neverallow(cil, 1);
    cil_set_policy_version(cil, ANDROID_POLICY_VERSION);
    cil_set_disable_dontaudit(cil, 1); /* they allow nothing */
    EACH (file, *files)
        if (cil_add_file(cil, (*file)->path, (*file)->data, (*file)->size) != 0)
            return NULL;
    sepol_policydb_t *database = NULL;
    if (cil_compile(cil) != 0 || cil_build_policydb(cil, &database) != 0)
        return NULL;
    return &database->p;
}

struct policydb *libsepol_reload(Arena *arena, struct policydb *compiled) {
    void *image = NULL;
    size_t size = 0;
    if (policydb_to_image(NULL, compiled, &image, &size) != 0)
        return NULL;
    return libsepol_read_binary(file_new(arena, "(the compiled policy)", image, size));
}
