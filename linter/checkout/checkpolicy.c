#include "checkout/checkpolicy.h"

#include "base/encoding.h"
#include "base/io.h"
#include "base/process.h"
#include "policy/libsepol.h"
#include "syntax/conf_reader.h"

/* checkpolicy complains as "FILE:LINE:ERROR 'what' at token 'x' on line N:". Its own file name can
 * be wrong, so we go by N, the line in the expanded text. */
static void report_failure(Run *run, const ExpandedSources *sources, const char *errors) {
    const char *what = strstr(errors, "ERROR '");
    const char *position = what ? strstr(what, " on line ") : NULL;
    if (!position) {
        run_set_error(run, (Location){0}, "%s: %s", sources->checkpolicy,
                      *errors ? span_copy(run->arena, span_trim(span_of(errors)))
                              : "it failed and gave no reason");
        return;
    }
    Location where = conf_source_line(run, sources->conf, sources->marked_files,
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

static const File *run_checkpolicy(Run *run, const ExpandedSources *sources, const Spans *omitted) {
    char *text = arena_strndup(run->arena, sources->conf->data, sources->conf->size);
    EACH (span, *omitted)
        blank_lines(text + (span->start - sources->conf->data), span->length);
    const char *conf_path = io_memory_file(run, (Span){text, sources->conf->size});
    const char *cil_path = conf_path ? io_memory_file(run, span_of("")) : NULL;
    if (!cil_path)
        return NULL;
    Strings arguments =
        table_strings(run->arena, (const char *[]){sources->checkpolicy, "-C", "-M", "-c", "30",
                                                   "-o", cil_path, conf_path, NULL});
    ProcessResult result = {0};
    if (!process_run(run, &arguments, span_of(""), "checkpolicy", &result))
        return NULL;
    if (!result.succeeded) {
        report_failure(run, sources, result.errors.start);
        return NULL;
    }
    File *cil = io_read_file(run, cil_path);
    if (cil && !cil->size)
        run_set_error(run, (Location){0}, "%s wrote no CIL", sources->checkpolicy);
    if (cil)
        cil->path = "(the sources as CIL)";
    return run->error ? NULL : cil;
}

/* checkpolicy and libsepol must both know nlmsg rules, and only a try tells of checkpolicy. */
static const File *sources_to_cil(Run *run, const ExpandedSources *sources, Statements *written) {
    const File *cil = NULL;
    if (written->nlmsg_rules.count && policy_knows_nlmsg())
        cil = run_checkpolicy(&(Run){.arena = run->arena}, sources, &written->omitted);
    if (cil)
        return cil;
    statements_set_aside_nlmsg(written);
    return run_checkpolicy(run, sources, &written->omitted);
}

bool sources_compile(Run *run, ExprPool *pool, const ExpandedSources *sources,
                     DevicePolicy *loaded) {
    Statements *written = conf_read(run, pool, sources->conf, sources->marked_files);
    const File *cil = written ? sources_to_cil(run, sources, written) : NULL;
    if (!cil)
        return false;
    Files files = {0};
    PUSH(run->arena, files, cil);
    if (sources->technical_debt)
        PUSH(run->arena, files, sources->technical_debt);
    if (!device_policy_from_cil(run, pool, &files, loaded))
        return false;
    loaded->kind = "sources";
    loaded->statements = written;
    return true;
}
