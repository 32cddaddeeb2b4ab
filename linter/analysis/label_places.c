#include "analysis/label_places.h"

Location genfs_location(Analysis *analysis, const GenfsEntry *entry) {
    const Statements *statements = analysis->device->policy.statements;
    if (statements)
        EACH (label, statements->genfs_labels)
            if (equal(label->path, entry->path) && equal(label->file_system, entry->file_system) &&
                resolver_has(analysis->resolver, label->type, entry->type))
                return label->where;
    return (Location){0};
}

Location transition_location(Analysis *analysis, TypeId source, TypeId executable) {
    const Statements *statements = analysis->device->policy.statements;
    TypeId domain = policy_transition(analysis->policy, source, executable);
    if (statements)
        EACH (transition, statements->transitions)
            if (resolver_has(analysis->resolver, transition->result, domain) &&
                resolver_has(analysis->resolver, transition->target, executable) &&
                resolver_has(analysis->resolver, transition->source, source))
                return transition->where;
    return (Location){0};
}
