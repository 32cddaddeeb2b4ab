#include "rules/built_in.h"

#include "rules/rule_reader.h"
#include "yaml/reader.h"

bool rules_add_built_in(Run *run, ExprPool *pool, Rules *rules) {
    for (const EmbeddedFile *file = BUILT_IN_RULE_FILES; file->path; file++) {
        const Node *document =
            yaml_read(run, file_new(run->arena, file->path, (const char *)file->data, file->size));
        if (!document || !rules_add(run, pool, document, true, rules))
            return false;
    }
    return true;
}
