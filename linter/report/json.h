/* Findings and answers as JSON. */
#pragma once

#include "explain/answer.h"
#include "report/report.h"

#include <json-c/json.h>

enum { JSON_REPORT_VERSION = 1 };

void json_write_findings(Report *report);
void json_write_answer(Report *report, const Record *answer);

/* The parts that a comparison has too. */
json_object *json_of_finding(Report *report, const Finding *finding);
void json_put_location(Arena *arena, json_object *object, const char *key, Location where);
void json_put_setup(const Report *report, json_object *document);
void json_put_notices(const Report *report, json_object *document, const Strings *notices);
void json_put_device(Arena *arena, json_object *document, const char *key, const Device *device);
void json_put_skips(Arena *arena, json_object *document, const Skips *skips);
