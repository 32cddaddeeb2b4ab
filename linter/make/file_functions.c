#include "make/file_functions.h"

#include "base/encoding.h"
#include "base/path.h"
#include "make/scan.h"
#include "make/shell.h"
#include "make/text_functions.h"

static void apply_wildcard(const MakeCall *call) {
    Make *make = call->make;
    MakeWords words = {.call = call};
    Span patterns = span_trim(call->arguments[0]);
    Span pattern;
    for (Span rest = patterns; make_spend(make, 1) && span_next_word(&rest, &pattern);) {
        Strings names = make->host.glob(make, span_copy(&make->scratch, pattern));
        EACH (name, names)
            make_put_word(&words, span_of(*name));
    }
    if (patterns.length && !words.has_any)
        make_add_gap(make, GAP_ABSENT_FILE, "%s is missing", excerpt(&make->scratch, patterns));
}

/* Links are left as they are, so that the path stays inside the checkout. */
static void put_absolute(const MakeCall *call, bool must_exist) {
    Make *make = call->make;
    Arena *scratch = &make->scratch;
    MakeWords words = {.call = call};
    Span word;
    for (Span rest = call->arguments[0]; make_spend(make, 1) && span_next_word(&rest, &word);) {
        const char *name = span_copy(scratch, word);
        if (must_exist && make->host.kind(make, name, true) == ENTRY_NONE)
            make_add_gap(make, GAP_ABSENT_FILE, "%s is missing", excerpt(scratch, word));
        else
            make_put_word(&words, span_of(path_normalize(
                                      scratch, path_join(scratch, make->host.folder, name))));
    }
}

static void apply_abspath(const MakeCall *call) {
    put_absolute(call, false);
}

static void apply_realpath(const MakeCall *call) {
    put_absolute(call, true);
}

static void apply_file(const MakeCall *call) {
    Make *make = call->make;
    Span request = make_trim(call->arguments[0]);
    Span name = make_trim_left(make_after(request, span_starts_with(request, ">>") ? 2 : 1));
    if (!name.length || !strchr("<>", *request.start) ||
        (*request.start == '<' && call->count > 1)) {
        make_refuse(make, "$(file) takes <NAME, >NAME,TEXT or >>NAME,TEXT");
        return;
    }
    if (*request.start == '>')
        return;
    const File *file = make->host.read(make, span_copy(&make->scratch, name));
    if (!file) {
        make_add_gap(make, GAP_OTHER, "%s is missing", excerpt(&make->scratch, name));
        return;
    }
    Span text = span_of(file->data);
    text.length -= text.length && text.start[text.length - 1] == '\n';
    make_put(make, call->out, text);
}

static void apply_shell(const MakeCall *call) {
    Make *make = call->make;
    Text printed = {.arena = &make->scratch};
    int status = shell_compute(make, call->arguments[0].start, &printed);
    if (status == COMMAND_UNKNOWN) {
        make_add_gap(make, GAP_COMMAND, "$(shell %s) is not run",
                     excerpt(&make->scratch, span_trim(call->arguments[0])));
        status = 0;
        printed.length = 0;
    }
    while (printed.length && printed.data[printed.length - 1] == '\n')
        printed.length--;
    for (size_t i = 0; i < printed.length; i++)
        if (printed.data[i] == '\n')
            printed.data[i] = ' ';
    make_put(make, call->out, make_span(&printed));
    MakeVariable *variable = make_variable(make, span_of(".SHELLSTATUS"));
    make_set(make, variable, span_of(format(&make->scratch, "%d", status)));
    variable->value.doubt = make->doubt;
}

const MakeFunction MAKE_FILE_FUNCTIONS[] = {
    {"wildcard", 1, 1, apply_wildcard, MAKE_PLAIN},
    {"abspath", 1, 1, apply_abspath, MAKE_PLAIN},
    {"realpath", 1, 1, apply_realpath, MAKE_PLAIN},
    {"file", 1, 2, apply_file, MAKE_PLAIN},
    {"KATI_file_no_rerun", 1, 2, apply_file, MAKE_PLAIN},
    {"shell", 1, 1, apply_shell, MAKE_PLAIN},
    {"KATI_shell_no_rerun", 1, 1, apply_shell, MAKE_PLAIN},
    {0},
};
