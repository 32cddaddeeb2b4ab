#include "analysis/code_uses.h"

#include "analysis/program_domains.h"
#include "properties/values.h"

static bool has(const Policy *policy, TypeId domain, const char *type, const char *class_name,
                const char *permission) {
    TypeId target = policy_find_type(policy, type);
    ClassId class_id = policy_find_class(policy, class_name);
    Permissions wanted = policy_find_permission(policy, class_id, permission);
    return target == NO_ID || !wanted || policy_allowed(policy, domain, target, class_id) & wanted;
}

/* init also takes start, stop and restart under the older name ctl.SERVICE. */
static bool may_set_older_name(Analysis *analysis, TypeId domain, const PropertyCall *call) {
    static const char *const actions[] = {"ctl.start", "ctl.stop", "ctl.restart", NULL};
    return table_index(actions, call->name) >= 0 &&
           has(analysis->policy, domain,
               contexts_lookup(analysis->device->property_contexts,
                               format(analysis->arena, "ctl.%s", call->value))
                   .type,
               "property_service", "set");
}

/* A read opens the label's file. Only newer kernels also ask for `map`, so we do not. A set goes
 * through init's socket, and init asks the policy about the caller. */
static bool is_allowed(Analysis *analysis, TypeId domain, const CodeUse *use) {
    const Policy *policy = analysis->policy;
    if (policy->types[domain].is_permissive)
        return true;
    if (!use->linked.call->is_set)
        return has(policy, domain, use->type, "file", "read") &&
               has(policy, domain, use->type, "file", "open") &&
               has(policy, domain, use->type, "file", "getattr");
    return has(policy, domain, "property_socket", "sock_file", "write") &&
           has(policy, domain, "init", "unix_stream_socket", "connectto") &&
           (has(policy, domain, use->type, "property_service", "set") ||
            may_set_older_name(analysis, domain, use->linked.call));
}

static CodeUse use_of(Analysis *analysis, const CodeProgram *program, const LinkedCall *linked,
                      TypeId domain) {
    const PropertyCall *call = linked->call;
    CodeUse use = {*linked, .program = program,
                   .domain = domain == NO_ID ? NULL : policy_name(analysis->policy, domain)};
    if (call->name && property_name_is_legal(call->name))
        use.name = call->name;
    if (use.name && call->is_set && starts_with(use.name, "ctl."))
        use.name = call->value ? format(analysis->arena, "%s$%s", use.name, call->value) : NULL;
    if (use.name)
        use.type = contexts_lookup(analysis->device->property_contexts, use.name).type;
    if (!use.name || !use.domain)
        use.verdict = use.name ? CALL_IN_UNKNOWN_DOMAIN : CALL_OF_UNKNOWN_NAME;
    else if (!is_allowed(analysis, domain, &use))
        use.verdict =
            call->is_conditional || linked->is_unused ? CALL_THAT_MAY_NOT_RUN : CALL_DENIED;
    return use;
}

static int compare_subjects(const CodeUse *a, const CodeUse *b) {
    int order = location_compare(a->linked.call->where, b->linked.call->where);
    order = order ? order : COMPARE(a->linked.call->offset, b->linked.call->offset);
    order = order ? order : strcmp(or_empty(a->name), or_empty(b->name));
    return order ? order : strcmp(or_empty(a->domain), or_empty(b->domain));
}

/* Several programs of one domain can hold the same call. The surest of them comes first. */
static int compare_uses(const void *first, const void *second) {
    const CodeUse *a = first;
    const CodeUse *b = second;
    int order = compare_subjects(a, b);
    order = order ? order : COMPARE(a->verdict, b->verdict);
    order = order ? order : COMPARE(a->linked.may_be_unused, b->linked.may_be_unused);
    return order ? order : strcmp(a->linked.module, b->linked.module);
}

/* A program uses only a part of a library. If the call works for another program, it may well be
 * meant for that one alone. */
static void doubt_shared_calls(Arena *arena, CodeUses *uses) {
    static const CodeProgram several;
    Map works_in = {0};
    EACH (use, uses->all) {
        const char *place = location_string(arena, use->linked.call->where);
        const CodeProgram *earlier = map_get(&works_in, place);
        if (use->verdict != CALL_DENIED)
            map_put(arena, &works_in, place,
                    earlier && earlier != use->program ? &several : use->program);
    }
    EACH (use, uses->all) {
        if (use->verdict != CALL_DENIED || !use->linked.may_be_unused)
            continue;
        const CodeProgram *other =
            map_get(&works_in, location_string(arena, use->linked.call->where));
        if (other && other != use->program)
            use->verdict = CALL_THAT_MAY_NOT_RUN;
    }
}

const CodeUses *code_uses(Analysis *analysis) {
    if (analysis->code_uses)
        return analysis->code_uses;
    Arena *arena = analysis->arena;
    const Code *code = &analysis->device->code;
    CodeUses *uses = analysis->code_uses = NEW(arena, CodeUses);
    Bitset **domains = code->programs.count ? program_domains(analysis) : NULL;
    for (size_t i = 0; domains && i < code->programs.count; i++) {
        EACH (linked, code->programs.items[i].calls) {
            if (bitset_is_empty(domains[i]))
                PUSH(arena, uses->all, use_of(analysis, &code->programs.items[i], linked, NO_ID));
            EACH_BIT (domain, domains[i])
                PUSH(arena, uses->all, use_of(analysis, &code->programs.items[i], linked, domain));
        }
    }
    SORT(uses->all, compare_uses);
    size_t kept = 0;
    EACH (use, uses->all)
        if (!kept || compare_subjects(use, &uses->all.items[kept - 1]))
            uses->all.items[kept++] = *use;
    uses->all.count = kept;
    doubt_shared_calls(arena, uses);
    return uses;
}
