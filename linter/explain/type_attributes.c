#include "explain/type_attributes.h"

void explain_attributes(Analysis *analysis, Record *record, TypeId type) {
    const Policy *policy = analysis->policy;
    Strings names = {0};
    for (TypeId id = policy->type_count; id < policy->id_count; id++)
        if (policy_covers(policy, id, type) && !strstr(policy_name(policy, id), "_typeattr_"))
            PUSH(analysis->arena, names, policy_name(policy, id));
    /* Compiling drops some; the versioned and the generated ones say nothing to a reader. */
    const Statements *cil = analysis->device->policy.definitions;
    if (cil) {
        EACH (symbol, cil->symbols) {
            const char *name = (*symbol)->name->name;
            if ((*symbol)->kind == SYMBOL_ATTRIBUTE && !(*symbol)->definition.count &&
                !((*symbol)->is_expanded && is_digit(name[strlen(name) - 1])) &&
                policy_find_id(policy, name) == NO_ID &&
                resolver_has(analysis->resolver, (*symbol)->name, type))
                PUSH(analysis->arena, names, name);
        }
    }
    strings_sort(&names);
    record_names(record, "attributes", "attributes", names);
}
