#include "report/json_writer.h"

#include "base/encoding.h"

/* A raw control character, which no serialized string holds. */
static const char PLACEHOLDER[] = "\x01";

static json_object *checked(json_object *value) {
    if (!value)
        out_of_memory();
    return value;
}

static json_object *text_value(Arena *arena, const char *text) {
    Span span = span_of(text);
    return checked(json_object_new_string(utf8_is_valid(span) ? text : utf8_repair(arena, span)));
}

void json_put(json_object *object, const char *key, json_object *value) {
    if (value && json_object_object_add(object, key, value) != 0)
        out_of_memory();
}

void json_put_text(Arena *arena, json_object *object, const char *key, const char *text) {
    if (text)
        json_put(object, key, text_value(arena, text));
}

void json_put_number(json_object *object, const char *key, size_t number) {
    json_put(object, key, checked(json_object_new_int64((int64_t)number)));
}

void json_put_strings(Arena *arena, json_object *object, const char *key, const Strings *strings) {
    json_object *array = json_put_array(object, key);
    EACH (string, *strings)
        json_object_array_add(array, text_value(arena, *string));
}

json_object *json_put_object(json_object *object, const char *key) {
    json_object *child = checked(json_object_new_object());
    json_put(object, key, child);
    return child;
}

json_object *json_put_array(json_object *object, const char *key) {
    json_object *child = checked(json_object_new_array());
    json_put(object, key, child);
    return child;
}

json_object *json_append_object(json_object *array) {
    json_object *child = checked(json_object_new_object());
    json_object_array_add(array, child);
    return child;
}

json_object *json_findings_placeholder(void) {
    json_object *placeholder = checked(json_object_new_array());
    json_object_set_serializer(placeholder, json_object_userdata_to_json_string,
                               (void *)PLACEHOLDER, NULL);
    return placeholder;
}

static const char *serialized(json_object *value, int flags) {
    const char *text =
        json_object_to_json_string_ext(value, flags | JSON_C_TO_STRING_NOSLASHESCAPE);
    if (!text)
        out_of_memory();
    return text;
}

const char *json_one_line(Arena *arena, json_object *value) {
    const char *text = arena_strdup(arena, serialized(value, JSON_C_TO_STRING_SPACED));
    json_object_put(value);
    return text;
}

/* Older json-c breaks an empty array over two lines. A report's bytes must not vary. */
static void write_with_empty_arrays_closed(FILE *out, const char *text, const char *end) {
    while (text < end) {
        char character = *text++;
        fputc(character, out);
        if (character == '[' && *text == '\n') {
            const char *next = text + strspn(text, "\n ");
            if (*next == ']')
                text = next;
        }
    }
}

void json_write(Report *report, json_object *document, MakeElement *make_element, size_t count) {
    const char *text = serialized(document, JSON_C_TO_STRING_PRETTY | JSON_C_TO_STRING_SPACED);
    const char *placeholder = strstr(text, PLACEHOLDER);
    if (placeholder) {
        write_with_empty_arrays_closed(report->out, text, placeholder);
        fputc('[', report->out);
        Arena scratch = {0};
        report->arena = &scratch;
        for (size_t i = 0; i < count; i++) {
            json_object *element = make_element(report, report->result->findings.items[i]);
            fprintf(report->out, "%s\n    %s", i ? "," : "",
                    serialized(element, JSON_C_TO_STRING_SPACED));
            json_object_put(element);
            arena_recycle(&scratch);
        }
        report->arena = report->lasting;
        arena_free(&scratch);
        fputs(count ? "\n  ]" : "]", report->out);
        text = placeholder + strlen(PLACEHOLDER);
    }
    write_with_empty_arrays_closed(report->out, text, text + strlen(text));
    fputc('\n', report->out);
    json_object_put(document);
}
