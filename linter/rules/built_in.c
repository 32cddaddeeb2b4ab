#include "rules/built_in.h"

#include "rules/rule_reader.h"
#include "yaml/reader.h"

/* A run loads the rules for each target and for each trial of a fix, but parses them once. */
static Nodes documents(Run *run) {
    static Arena lasting = {.is_large = true};
    static Nodes parsed;
    Run own = {.arena = &lasting};
    for (const EmbeddedFile *file = BUILT_IN_RULE_FILES + parsed.count; file->path; file++) {
        const Node *document =
            yaml_read(&own, file_new(&lasting, file->path, (const char *)file->data, file->size));
        if (!document) {
            run_set_error(run, (Location){0}, "%s", own.error);
            break;
        }
        PUSH(&lasting, parsed, document);
    }
    return parsed;
}

bool rules_add_built_in(Run *run, ExprPool *pool, Rules *rules) {
    Nodes parsed = documents(run);
    EACH (document, parsed)
        if (!rules_add(run, pool, *document, true, rules))
            return false;
    return true;
}
