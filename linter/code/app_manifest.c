#include "code/app_manifest.h"

#include <expat.h>

typedef struct {
    Arena *arena;
    App *app;
    const char *process; /* of the application */
} Reader;

static const char *attribute(const Reader *reader, const XML_Char **attributes, const char *name) {
    for (; *attributes; attributes += 2)
        if (equal(strchr(*attributes, ':') ? strchr(*attributes, ':') + 1 : *attributes, name))
            return arena_strdup(reader->arena, attributes[1]);
    return NULL;
}

static void add_process(Reader *reader, const char *name) {
    App *app = reader->app;
    if (!name || *name == ':')
        name = format(reader->arena, "%s%s", or_empty(app->package), or_empty(name));
    if (!strings_contain(&app->processes, name))
        PUSH(reader->arena, app->processes, name);
}

static void open_element(void *data, const XML_Char *name, const XML_Char **attributes) {
    static const char *const components[] = {"activity", "service", "receiver", "provider", NULL};
    Reader *reader = data;
    App *app = reader->app;
    const char *process = attribute(reader, attributes, "process");
    if (equal(name, "manifest")) {
        app->package = app->package ? app->package : attribute(reader, attributes, "package");
        app->shared_user = attribute(reader, attributes, "sharedUserId");
    } else if (equal(name, "uses-sdk") && !app->target_sdk) {
        parse_count(or_empty(attribute(reader, attributes, "targetSdkVersion")), &app->target_sdk);
    } else if (equal(name, "application")) {
        reader->process = process;
    } else if (table_index(components, name) >= 0) {
        add_process(reader, process ? process : reader->process);
        app->has_isolated_process |=
            equal(or_empty(attribute(reader, attributes, "isolatedProcess")), "true");
    }
}

bool app_manifest_read(Arena *arena, const File *file, App *app) {
    Reader reader = {arena, app, NULL};
    XML_Parser parser = XML_ParserCreate(NULL);
    if (!parser)
        out_of_memory();
    XML_SetUserData(parser, &reader);
    XML_SetStartElementHandler(parser, open_element);
    bool is_xml = XML_Parse(parser, file->data, (int)file->size, XML_TRUE) == XML_STATUS_OK;
    XML_ParserFree(parser);
    if (!app->processes.count)
        add_process(&reader, reader.process);
    return is_xml && app->package;
}
