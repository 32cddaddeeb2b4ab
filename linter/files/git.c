#include "files/git.h"

bool git(Run *run, const char *top, const char *const *words, Span input, ProcessResult *result) {
    /* A downloaded repository's own configuration can name a program as its file monitor. */
    Strings arguments =
        table_strings(run->arena, (const char *[]){"-c", "core.fsmonitor=", "-C", top, NULL});
    Strings rest = table_strings(run->arena, words);
    strings_extend(run->arena, &arguments, &rest);
    return process_run(run, &(Program){.name = "git", .package = "git"},
                       &(ProcessCall){.arguments = arguments, .input = input}, result);
}

bool git_must(Run *run, const char *top, const char *const *words, Span input, Span *output) {
    ProcessResult result = {0};
    if (!git(run, top, words, input, &result))
        return false;
    *output = result.output;
    return result.succeeded ||
           FAIL(run, "git %s: %s", words[0], span_copy(run->arena, span_trim(result.errors)));
}
