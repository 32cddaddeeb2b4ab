#include "files/git.h"

bool git(Run *run, const char *top, const char *const *words, Span input, ProcessResult *result) {
    Strings arguments = {0};
    PUSH(run->arena, arguments, "git");
    PUSH(run->arena, arguments, "-C");
    PUSH(run->arena, arguments, top);
    Strings rest = table_strings(run->arena, words);
    strings_extend(run->arena, &arguments, &rest);
    return process_run(run, &arguments, input, "git", result);
}

bool git_must(Run *run, const char *top, const char *const *words, Span input, Span *output) {
    ProcessResult result = {0};
    if (!git(run, top, words, input, &result))
        return false;
    *output = result.output;
    return result.succeeded ||
           FAIL(run, "git %s: %s", words[0], span_copy(run->arena, span_trim(result.errors)));
}
