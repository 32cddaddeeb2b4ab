#include "checkout/checkpolicy.h"

#include "base/encoding.h"
#include "checkout/cil_faults.h"
#include "checkout/programs.h"
#include "policy/libsepol.h"

/* checkpolicy complains as "FILE:LINE:ERROR 'what' at token 'x' on line N:". Its own file name can
 * be wrong, so we go by N, the line in the expanded text. */
static void report_failure(Run *run, const ExpandedSources *sources, const char *errors) {
    const char *what = strstr(errors, "ERROR '");
    const char *position = what ? strstr(what, " on line ") : NULL;
    const char *age = checkpolicy_age_advice(run->arena, sources->checkpolicy);
    if (!position) {
        run_set_error(run, (Location){0}, "%s: %s%s", sources->checkpolicy->name,
                      *errors ? span_copy(run->arena, span_trim(span_of(errors)))
                              : "it failed and gave no reason",
                      age);
        return;
    }
    Location where = conf_source_line(run, sources->conf, sources->marked_files,
                                      (uint32_t)strtoul(position + strlen(" on line "), NULL, 10));
    what += strlen("ERROR ");
    run_set_error(run, where, "checkpolicy: %s%s",
                  printable(run->arena, (Span){what, (size_t)(position - what)}), age);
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

/* An edit's replacement goes before its blanked text, so that line numbers hold. */
static Span text_to_compile(Arena *arena, const ExpandedSources *sources) {
    const File *conf = sources->conf;
    char *blanked = arena_strndup(arena, conf->data, conf->size);
    EACH (span, sources->written->statements->omitted)
        blank_lines(blanked + (span->start - conf->data), span->length);
    EACH (span, sources->written->other_than_self)
        blank_lines(blanked + (span->start - conf->data), span->length);
    if (!sources->written->edits.count)
        return (Span){blanked, conf->size};
    Text text = {.arena = arena};
    size_t copied = 0;
    EACH (edit, sources->written->edits) {
        size_t start = (size_t)(edit->text.start - conf->data);
        blank_lines(blanked + start, edit->text.length);
        text_append(&text, blanked + copied, start - copied);
        text_add(&text, edit->replacement);
        copied = start;
    }
    text_append(&text, blanked + copied, conf->size - copied);
    return (Span){text.data, text.length};
}

static const File *run_checkpolicy(Run *run, const ExpandedSources *sources) {
    File *cil = NULL;
    const char *errors = NULL;
    if (checkpolicy_run(run, sources->checkpolicy, text_to_compile(run->arena, sources), true, &cil,
                        &errors) &&
        !cil)
        report_failure(run, sources, errors);
    if (cil && !cil->size)
        run_set_error(run, (Location){0}, "%s wrote no CIL", sources->checkpolicy->name);
    if (cil)
        cil->path = "(the sources as CIL)";
    return run->error ? NULL : cil;
}

/* checkpolicy and libsepol must both know nlmsg rules, and only a try tells of checkpolicy. */
static const File *sources_to_cil(Run *run, const ExpandedSources *sources, Statements *written) {
    const File *cil = NULL;
    if (written->nlmsg_rules.count && policy_knows_nlmsg())
        cil = run_checkpolicy(&(Run){.arena = run->arena}, sources);
    if (cil)
        return cil;
    statements_set_aside_nlmsg(written);
    return run_checkpolicy(run, sources);
}

bool sources_compile(Run *run, ExprPool *pool, const ExpandedSources *sources,
                     DevicePolicy *loaded) {
    Statements *written = sources->written->statements;
    const File *cil = sources_to_cil(run, sources, written);
    if (!cil)
        return false;
    Files files = {0};
    PUSH(run->arena, files, cil);
    if (sources->technical_debt)
        PUSH(run->arena, files, sources->technical_debt);
    if (!device_policy_from_cil(run, pool, &files, loaded)) {
        place_cil_fault(run, written, cil);
        return false;
    }
    loaded->kind = "sources";
    loaded->statements = written;
    return true;
}
