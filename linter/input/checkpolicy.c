/* Runs checkpolicy to turn expanded sources into CIL. */
#include "base/encoding.h"
#include "base/io.h"
#include "base/process.h"
#include "input/input.h"
#include "statements/conf_reader.h"

/* checkpolicy complains as "FILE:LINE:ERROR 'what' at token 'x' on line N:". Its own file name can
 * be wrong, so we go by N, the line in the expanded text. */
static void report_failure(Run *run, const Input *input, const char *errors) {
    const char *what = strstr(errors, "ERROR '");
    const char *position = what ? strstr(what, " on line ") : NULL;
    if (!position) {
        run_set_error(run, (Location){0}, "%s: %s", input->checkpolicy,
                      *errors ? span_copy(run->arena, span_trim(span_of(errors)))
                              : "it failed and gave no reason");
        return;
    }
    Location where = conf_source_line(run, input->conf, input->sources,
                                      (uint32_t)strtoul(position + strlen(" on line "), NULL, 10));
    what += strlen("ERROR ");
    bool has_carriage_return =
        strstr(what, "unrecognized character") && strchr(where.file->data, '\r');
    run_set_error(run, where, "checkpolicy: %s%s",
                  printable(run->arena, (Span){what, (size_t)(position - what)}),
                  has_carriage_return ? "; the file has CRLF line endings, and needs LF" : "");
}

/* Keeps line ends and `#line` marks, so that positions hold. */
static void blank_lines(char *text, size_t length) {
    bool is_comment = false;
    for (size_t i = 0; i < length; i++) {
        is_comment = text[i] == '#' ? is_comment || (i && text[i - 1] == '\n')
                                    : is_comment && text[i] != '\n';
        if (!is_comment && text[i] != '\n' && text[i] != '\r')
            text[i] = ' ';
    }
}

const File *sources_compile(Run *run, const Input *input, const Spans *omitted) {
    char *text = arena_strndup(run->arena, input->conf->data, input->conf->size);
    EACH (span, *omitted)
        blank_lines(text + (span->start - input->conf->data), span->length);
    const char *conf_path = io_memory_file(run, (Span){text, input->conf->size});
    const char *cil_path = conf_path ? io_memory_file(run, span_of("")) : NULL;
    if (!cil_path)
        return NULL;
    Strings arguments =
        table_strings(run->arena, (const char *[]){input->checkpolicy, "-C", "-M", "-c", "30", "-o",
                                                   cil_path, conf_path, NULL});
    ProcessResult result = {0};
    if (!process_run(run, &arguments, span_of(""), "checkpolicy", &result))
        return NULL;
    if (!result.succeeded) {
        report_failure(run, input, result.errors.start);
        return NULL;
    }
    File *cil = io_read_file(run, cil_path);
    if (cil && !cil->size)
        run_set_error(run, (Location){0}, "%s wrote no CIL", input->checkpolicy);
    if (cil)
        cil->path = "(the sources as CIL)";
    return run->error ? NULL : cil;
}
