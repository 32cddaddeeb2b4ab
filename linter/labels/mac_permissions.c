#include "labels/mac_permissions.h"

#include <expat.h>

typedef struct {
    Arena *arena;
    const File *file;
    XML_Parser parser;
    MacPermissions *permissions;
    Strings certificates;
    const char *package;
    size_t first_rule; /* of the signer that is open */
    bool is_in_signer;
} Reader;

static const char *attribute(const Reader *reader, const XML_Char **attributes, const char *name) {
    for (; *attributes; attributes += 2)
        if (equal(attributes[0], name))
            return arena_strdup(reader->arena, attributes[1]);
    return NULL;
}

static void open_element(void *data, const XML_Char *name, const XML_Char **attributes) {
    Reader *reader = data;
    if (equal(name, "signer")) {
        reader->is_in_signer = true;
        reader->certificates = (Strings){0};
        reader->first_rule = reader->permissions->rules.count;
    }
    if (!reader->is_in_signer)
        return;
    const char *signature = attribute(reader, attributes, "signature");
    if (signature)
        PUSH(reader->arena, reader->certificates, signature);
    if (equal(name, "package"))
        reader->package = attribute(reader, attributes, "name");
    const char *seinfo = equal(name, "seinfo") ? attribute(reader, attributes, "value") : NULL;
    uint32_t line = (uint32_t)XML_GetCurrentLineNumber(reader->parser);
    if (seinfo)
        PUSH(reader->arena, reader->permissions->rules,
             {seinfo, {0}, reader->package, location_at(reader->file, line)});
}

static void close_element(void *data, const XML_Char *name) {
    Reader *reader = data;
    if (equal(name, "package"))
        reader->package = NULL;
    if (!equal(name, "signer") || !reader->is_in_signer)
        return;
    reader->is_in_signer = false;
    for (size_t i = reader->first_rule; i < reader->permissions->rules.count; i++)
        reader->permissions->rules.items[i].certificates = reader->certificates;
}

void mac_permissions_read(Arena *arena, const File *file, MacPermissions *permissions) {
    Reader reader = {
        .arena = arena, .file = file, .parser = XML_ParserCreate(NULL), .permissions = permissions};
    if (!reader.parser)
        out_of_memory();
    permissions->has_platform_file |= file->partition == PARTITION_SYSTEM;
    XML_SetUserData(reader.parser, &reader);
    XML_SetElementHandler(reader.parser, open_element, close_element);
    if (span_trim(file_span(file)).length &&
        XML_Parse(reader.parser, file->data, (int)file->size, XML_TRUE) != XML_STATUS_OK)
        PUSH(arena, permissions->faults,
             {location_at(file, (uint32_t)XML_GetCurrentLineNumber(reader.parser)),
              format(arena, "the file is not valid XML: %s",
                     XML_ErrorString(XML_GetErrorCode(reader.parser))),
              {0}});
    XML_ParserFree(reader.parser);
}
