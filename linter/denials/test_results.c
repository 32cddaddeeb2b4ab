#include "denials/test_results.h"

#include <expat.h>

struct TestResults {
    Run *run;
    const char *name;
    LogReader *reader;
    XML_Parser parser;
    Text message; /* the start of the stack trace, which counts only if there is none */
    bool has_failed, is_in_trace;
};

bool is_test_results(Span start) {
    enum { LONGEST_PROLOG = 1024 };
    start.length = start.length < LONGEST_PROLOG ? start.length : LONGEST_PROLOG;
    return span_starts_with(span_trim(start), "<") && span_contains(start, "<Result");
}

static const char *attribute_of(const char **attributes, const char *name) {
    for (; *attributes; attributes += 2)
        if (equal(attributes[0], name))
            return attributes[1];
    return "";
}

static void start_element(void *context, const char *element, const char **attributes) {
    TestResults *results = context;
    if (equal(element, "Test")) {
        /* A test that was skipped has a Failure too. */
        results->has_failed = equal(attribute_of(attributes, "result"), "fail");
        if (results->has_failed) {
            log_reader_add(results->reader, span_of(attribute_of(attributes, "name")));
            log_reader_add(results->reader, span_of(" fail: \n"));
        }
    } else if (results->has_failed && equal(element, "Failure")) {
        text_add(&results->message, attribute_of(attributes, "message"));
    } else if (results->has_failed && equal(element, "StackTrace")) {
        results->is_in_trace = true;
    }
}

static void add_text(void *context, const char *text, int length) {
    TestResults *results = context;
    if (results->is_in_trace) {
        results->message.length = 0;
        log_reader_add(results->reader, (Span){text, (size_t)length});
    }
}

static void end_element(void *context, const char *element) {
    TestResults *results = context;
    results->is_in_trace = false;
    if (results->has_failed && equal(element, "Failure")) {
        text_add(&results->message, "\n\n");
        log_reader_add(results->reader, (Span){results->message.data, results->message.length});
        results->message.length = 0;
    }
}

/* No test writes entities, and they could make a small file endless. */
static void refuse_doctype(void *context, const char *name, const char *system_id,
                           const char *public_id, int has_subset) {
    (void)name, (void)system_id, (void)public_id;
    if (has_subset)
        XML_StopParser(((TestResults *)context)->parser, XML_FALSE);
}

static void release(void *parser) {
    XML_ParserFree(parser);
}

TestResults *test_results_new(Run *run, const char *name, LogReader *reader) {
    TestResults *results = NEW(run->arena, TestResults);
    *results = (TestResults){.run = run,
                             .name = name,
                             .reader = reader,
                             .parser = XML_ParserCreate("UTF-8"),
                             .message = {.arena = run->arena}};
    if (!results->parser)
        out_of_memory();
    arena_on_free(run->arena, release, results->parser);
    XML_SetUserData(results->parser, results);
    XML_SetElementHandler(results->parser, start_element, end_element);
    XML_SetCharacterDataHandler(results->parser, add_text);
    XML_SetStartDoctypeDeclHandler(results->parser, refuse_doctype);
    return results;
}

static unsigned long current_line(XML_Parser parser) {
#if XML_MAJOR_VERSION > 2 || XML_MINOR_VERSION >= 9
    return (unsigned long)XML_GetCurrentLineNumber64(parser);
#else
    return (unsigned long)XML_GetCurrentLineNumber(parser);
#endif
}

void test_results_add(TestResults *results, Span text, bool is_last) {
    XML_Parser parser = results->parser;
    if (XML_Parse(parser, text.start, (int)text.length, is_last) != XML_STATUS_OK)
        run_set_error(results->run, (Location){0},
                      "%s:%lu: the XML is broken (%s); give the text of the failure alone",
                      results->name, current_line(parser),
                      XML_ErrorString(XML_GetErrorCode(parser)));
}
