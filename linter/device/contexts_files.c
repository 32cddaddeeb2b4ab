#include "device/contexts_files.h"

#include "base/encoding.h"
#include "files/file_kind.h"

const char *const CONTEXTS_NAMES[] = {"property_contexts",
                                      "file_contexts",
                                      "seapp_contexts",
                                      "service_contexts",
                                      "hwservice_contexts",
                                      "vndservice_contexts",
                                      NULL};

bool contexts_file_check_kind(Run *run, const File *file) {
    bool is_binary = memchr(file->data, 0, file->size) && !encoding_is_utf16(file);
    return (!is_binary && !looks_like_cil(run->arena, file)) ||
           FAIL_AT(run, location_at(file, 0), "not a property_contexts file: it is %s",
                   is_binary ? "binary" : "CIL");
}
