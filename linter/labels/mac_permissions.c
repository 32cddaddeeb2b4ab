#include "labels/mac_permissions.h"

#include "base/encoding.h"
#include "base/path.h"

#include <expat.h>

typedef struct {
    Arena *arena;
    const File *file;
    XML_Parser parser;
    MacPermissions *permissions;
    Signer signer;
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
    Location where = location_at(reader->file, (uint32_t)XML_GetCurrentLineNumber(reader->parser));
    if (equal(name, "signer")) {
        reader->is_in_signer = true;
        reader->signer = (Signer){.where = where};
        reader->first_rule = reader->permissions->rules.count;
    }
    if (!reader->is_in_signer)
        return;
    const char *signature = attribute(reader, attributes, "signature");
    if (signature)
        PUSH(reader->arena, reader->signer.certificates, signature);
    if (equal(name, "package"))
        reader->package = attribute(reader, attributes, "name");
    const char *seinfo = equal(name, "seinfo") ? attribute(reader, attributes, "value") : NULL;
    reader->signer.has_packages |= equal(name, "package");
    if (!seinfo)
        return;
    reader->signer.has_own_seinfo |= !reader->package;
    PUSH(reader->arena, reader->signer.seinfos, seinfo);
    PUSH(reader->arena, reader->permissions->rules, {seinfo, {0}, reader->package, where});
}

static void close_element(void *data, const XML_Char *name) {
    Reader *reader = data;
    if (equal(name, "package"))
        reader->package = NULL;
    if (!equal(name, "signer") || !reader->is_in_signer)
        return;
    reader->is_in_signer = false;
    PUSH(reader->arena, reader->permissions->signers, reader->signer);
    for (size_t i = reader->first_rule; i < reader->permissions->rules.count; i++)
        reader->permissions->rules.items[i].certificates = reader->signer.certificates;
}

static Fault describe_error(const Reader *reader) {
    const File *file = reader->file;
    Location where = location_at(file, (uint32_t)XML_GetCurrentLineNumber(reader->parser));
    const char *cause = XML_ErrorString(XML_GetErrorCode(reader->parser));
    if (encoding_is_utf16(file))
        cause = format(reader->arena, "it is saved as UTF-16 (%s)", cause);
    else if (!utf8_is_valid(file_line(file, where.line)))
        cause = "this line is not in UTF-8, but in another encoding such as GBK";
    return (Fault){.where = where,
                   .message = format(reader->arena, "the file is not valid XML: %s", cause)};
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
        PUSH(arena, permissions->faults, describe_error(&reader));
    XML_ParserFree(reader.parser);
}

void mac_permissions_read_keys(Arena *arena, const File *keys, MacPermissions *permissions) {
    Strings *tags =
        is_vendor_side(keys->partition) ? &permissions->vendor_tags : &permissions->system_tags;
    /* A fault of the encoding has its own finding, and must not hide the tags as well. */
    Span rest = file_span(encoding_decode(arena, keys));
    const char *tag = NULL;
    for (Span line; span_next_line(&rest, &line);) {
        line = span_trim(line);
        const char *end = memchr(line.start, ']', line.length);
        if (end && line.start[0] == '[')
            PUSH(arena, *tags,
                 tag = arena_strndup(arena, line.start + 1, (size_t)(end - line.start - 1)));
        const char *name = path_base(span_copy(arena, line));
        const char *ending = strstr(name, ".x509.pem");
        if (tag && ending && line.start[0] != '#')
            PUSH(arena, permissions->key_files,
                 {tag, arena_strndup(arena, name, (size_t)(ending - name))});
    }
}

static bool is_valid_seinfo(const char *seinfo) {
    const char *at = seinfo;
    while (is_letter(*at) || is_digit(*at) || *at == '_' || *at == '.')
        at++;
    return at > seinfo && !*at;
}

/* The build leaves a tag that it does not know in the file, and says nothing. */
LineFault signer_fault(Arena *arena, const MacPermissions *permissions, const Signer *signer) {
    bool is_vendors = is_vendor_side(signer->where.file->partition);
    const Strings *tags = is_vendors ? &permissions->vendor_tags : &permissions->system_tags;
    EACH (tag, signer->certificates)
        if (**tag == '@' && !permissions->lacks_keys && !strings_contain(tags, *tag))
            return (LineFault){
                "signer",
                format(arena, "no keys.conf of the %s side gives %s a certificate",
                       is_vendors ? "vendor" : "system", excerpt(arena, span_of(*tag))),
                format(arena,
                       "add the section [%s] to a keys.conf beside this file, with the line "
                       "'ALL : PATH.x509.pem'; or correct the tag%s",
                       excerpt(arena, span_of(*tag)), did_you_mean(arena, *tag, tags))};
    if (!signer->certificates.count)
        return (LineFault){"signer", "the signer has no certificate",
                           "add signature=\"@TAG\", with a tag of keys.conf"};
    if (signer->has_own_seinfo == signer->has_packages)
        return (LineFault){"signer",
                           signer->has_packages ? "the signer has both a seinfo and packages"
                                                : "the signer has neither a seinfo nor a package",
                           "give a signer either one <seinfo>, or <package> elements that each "
                           "hold one; for both, write two signers"};
    EACH (seinfo, signer->seinfos)
        if (!is_valid_seinfo(*seinfo))
            return (LineFault){
                "signer",
                format(arena, "'%s' is not a valid seinfo", excerpt(arena, span_of(*seinfo))),
                "use only letters, digits, '_' and '.', here and in seapp_contexts"};
    return (LineFault){0};
}
