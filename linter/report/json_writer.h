/* json-c, with text made valid and long arrays written one element at a time. */
#pragma once

#include "report/report.h"

#include <json-c/json.h>

/* These leave a NULL text or value out. */
void json_put(json_object *object, const char *key, json_object *value);
void json_put_text(Arena *arena, json_object *object, const char *key, const char *text);
void json_put_number(json_object *object, const char *key, size_t number);
void json_put_strings(Arena *arena, json_object *object, const char *key, const Strings *strings);

/* Adds an empty object or array, and returns it to be filled. */
json_object *json_put_object(json_object *object, const char *key);
json_object *json_put_array(json_object *object, const char *key);
json_object *json_append_object(json_object *array);

typedef json_object *MakeElement(Report *report, const Finding *finding);

/* Stands in a document for the array of its first `count` findings. */
json_object *json_findings_placeholder(void);

/* Writes and frees the document. */
void json_write(Report *report, json_object *document, MakeElement *make_element, size_t count);

/* Frees the value. */
const char *json_one_line(Arena *arena, json_object *value);
