#include "report/text_answer.h"

#include "base/encoding.h"
#include "report/places.h"

enum { INDENT = 2, WIDTH = 100, MOST_NAMES = 40 };

static void print_text(Report *report, int indent, const char *title, const char *text) {
    fprintf(report->out, "%*s%s%s%s\n", indent, "", title, *title ? ": " : "",
            log_safe(report->arena, span_of(text)));
}

static const char *headline_of(Report *report, const Record *record) {
    if (!record->where.file)
        return record->headline;
    Location where = report_location(report, record->where);
    return format(report->arena, "%s  (%s%s)", record->headline,
                  location_string(report->arena, where),
                  where.origin_path
                      ? format(report->arena, ", from %s:%u", where.origin_path, where.origin_line)
                      : "");
}

static void print_names(Report *report, int indent, const Field *field, size_t most) {
    int column = fprintf(report->out, "%*s%s (%zu):", indent, "", field->title, field->names.count);
    for (size_t i = 0; i < field->names.count && i < most; i++) {
        const char *name = log_safe(report->arena, span_of(field->names.items[i]));
        if ((size_t)column + strlen(name) >= WIDTH)
            column = fprintf(report->out, "\n%*s", indent + 3, "") - 1;
        column += fprintf(report->out, " %s", name);
    }
    fputs(field->names.count > most ? " ... (--verbose lists all)\n" : "\n", report->out);
}

static void print_fields(Report *report, const Record *record, int indent, size_t most_names) {
    EACH (field, record->fields) {
        if (!field->title)
            continue;
        if (field->kind == FIELD_TEXT) {
            print_text(report, indent, field->title, field->text);
        } else if (field->kind == FIELD_NAMES) {
            print_names(report, indent, field, most_names);
        } else if (field->records.count <= 1) {
            print_text(report, indent, field->title,
                       field->records.count ? headline_of(report, field->records.items[0])
                                            : "none");
            EACH (child, field->records)
                print_fields(report, *child, indent + INDENT, most_names);
        } else {
            fprintf(report->out, "%*s%s:\n", indent, "", field->title);
            EACH (child, field->records) {
                print_text(report, indent + INDENT, "", headline_of(report, *child));
                print_fields(report, *child, indent + 2 * INDENT, most_names);
            }
        }
    }
}

/* An answer is one record, or under an untitled field a series of them, which its headline sums up.
 */
void text_write_answer(Report *report, const Record *answer) {
    const Field *series = answer->fields.count && answer->fields.items[0].kind == FIELD_RECORDS
                              ? answer->fields.items
                              : NULL;
    if (series) {
        EACH (record, series->records) {
            print_text(report, 0, "", headline_of(report, *record));
            print_fields(report, *record, INDENT, report->is_verbose ? SIZE_MAX : MOST_NAMES);
            fputc('\n', report->out);
        }
    }
    print_text(report, 0, "", headline_of(report, answer));
    if (!series)
        print_fields(report, answer, INDENT, SIZE_MAX);
    Skips skips = report->device ? report->device->skips : (Skips){0};
    EACH (skip, skips)
        print_text(report, 0, "skipped", format(report->arena, "%s: %s", skip->what, skip->reason));
}
