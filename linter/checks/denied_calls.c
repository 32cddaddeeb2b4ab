#include "checks/denied_calls.h"

#include "analysis/code_uses.h"

typedef LIST(const CodeUse *) Uses;

/* The names that a .prop file, an init script or code gives a value. */
static Map names_that_are_set(Checker *checker) {
    const InitFiles *init = &checker->device->init;
    Map names = {0};
    EACH (line, init->props)
        map_add(checker->arena, &names, line->name);
    EACH (script, init->scripts)
        EACH (action, script->actions)
            EACH (line, action->setprops)
                map_add(checker->arena, &names, line->name);
    EACH (use, code_uses(checker->analysis)->all)
        if (use->name && use->linked.call->is_set)
            map_add(checker->arena, &names, use->name);
    return names;
}

static Map files_that_ask_for_the_chip(Checker *checker) {
    Map paths = {0};
    EACH (use, code_uses(checker->analysis)->all)
        if (equal(or_empty(use->name), "ro.board.platform"))
            map_add(checker->arena, &paths, use->linked.call->where.file->path);
    return paths;
}

/* All are of one domain and name. A set comes before a read, as its grant covers both. */
static void report(Checker *checker, const Rule *rule, const Uses *uses, const Map *set_names,
                   const Map *for_several_chips) {
    Arena *arena = checker->arena;
    const CodeUse *first = uses->items[0];
    EACH (use, *uses)
        if ((*use)->linked.call->is_set && !first->linked.call->is_set)
            first = *use;
    const PropertyCall *call = first->linked.call;
    Draft draft = {.finding = {.rule = rule,
                               .domain = first->domain,
                               .type = first->type,
                               .property = first->name,
                               .where = call->where,
                               .call = call->is_set ? CALL_SETS : CALL_READS}};
    Finding *finding = &draft.finding;
    const ContextEntry *label =
        contexts_lookup(checker->device->property_contexts, first->name).entry;
    if (label)
        PUSH(arena, finding->labels, label);
    finding->headline = format(arena, "%s %s %s, but its domain %s may not %s %s",
                               first->linked.module, call->is_set ? "sets" : "reads", first->name,
                               first->domain, call->is_set ? "set" : "read", first->type);
    if (!call->is_set && !map_get(set_names, first->name) &&
        (equal(first->type, "default_prop") || equal(first->type, "vendor_default_prop"))) {
        finding->severity = SEVERITY_NOTE;
        finding->detail =
            "nothing here labels the name, or is seen to set it, so the read may lose nothing";
    } else if (map_get(for_several_chips, call->where.file->path)) {
        finding->detail = "this file serves several chips; if the call is for another chip, delete "
                          "it and grant nothing";
    }
    EACH (use, *uses)
        finding_relate(arena, finding,
                       (*use)->linked.call->is_set ? "also set here" : "also read here",
                       (*use)->linked.call->where, false);
    checker_report(checker, &draft);
}

static void count_calls(Checker *checker) {
    static const char *const reasons[CALL_VERDICT_COUNT] = {
        [CALL_OF_UNKNOWN_NAME] = "whose name is not certain",
        [CALL_IN_UNKNOWN_DOMAIN] = "whose domain is not certain",
        [CALL_THAT_MAY_NOT_RUN] = "that may never run"};
    Arena *arena = checker->arena;
    size_t counts[CALL_VERDICT_COUNT] = {0};
    EACH (use, code_uses(checker->analysis)->all)
        counts[use->verdict]++;
    size_t judged = counts[CALL_ALLOWED] + counts[CALL_DENIED];
    Strings left = {0};
    for (size_t i = 0; i < CALL_VERDICT_COUNT; i++)
        if (reasons[i] && counts[i])
            PUSH(arena, left, format(arena, "%zu %s", counts[i], reasons[i]));
    PUSH(arena, checker->result->details,
         format(arena, "code: %zu call%s judged%s%s", judged, plural(judged),
                left.count ? "; not judged: " : "", join(arena, &left, ", ")));
    const Strings *unread = &checker->device->code.unread;
    if (unread->count)
        PUSH(
            arena, checker->result->details,
            format(arena, "code: missing, or not readable as text: %s", join(arena, unread, ", ")));
}

const char *check_denied_calls(Checker *checker, const Rule *rule) {
    Arena *arena = checker->arena;
    const Device *device = checker->device;
    if (!device->code.was_searched)
        return checker_nothing_to_check(
            checker, "no code",
            "no code: it is found through makefiles, or in a built device's bin/");
    if (device->code.trouble)
        return device->code.trouble;
    if (!device_knows_labels(device))
        return "the platform's property_contexts is not given";
    Map by_subject = {0};
    LIST(Uses *) groups = {0};
    EACH (use, code_uses(checker->analysis)->all) {
        if (use->verdict != CALL_DENIED)
            continue;
        const char *subject = format(arena, "%s %s", use->domain, use->name);
        Uses *group = map_get(&by_subject, subject);
        if (!group) {
            map_put(arena, &by_subject, subject, group = NEW(arena, Uses));
            PUSH(arena, groups, group);
        }
        PUSH(arena, *group, use);
    }
    Map set_names = groups.count ? names_that_are_set(checker) : (Map){0};
    Map for_several_chips = files_that_ask_for_the_chip(checker);
    EACH (group, groups)
        report(checker, rule, *group, &set_names, &for_several_chips);
    count_calls(checker);
    return NULL;
}

void relate_writing_calls(Checker *checker, Finding *finding) {
    const Code *code = &checker->device->code;
    /* A built device shows only its scripts, which says too little. */
    bool sees_all = checker->device->build && code->was_searched && !code->trouble;
    bool has_call = false;
    size_t possible = 0;
    EACH (use, code_uses(checker->analysis)->all) {
        const PropertyCall *call = use->linked.call;
        if (!call->is_set || (use->domain && !equal(use->domain, finding->domain)) ||
            (use->type && !equal(use->type, finding->type)))
            continue;
        if (use->domain && use->type)
            finding_relate(checker->arena, finding,
                           format(checker->arena, "%s sets %s here", use->linked.module, use->name),
                           call->where, false);
        has_call |= use->domain && use->type;
        possible++;
    }
    if (has_call || !sees_all)
        return;
    if (possible)
        finding->detail =
            format(checker->arena,
                   "no code in the device's own folders is seen to make this write, but "
                   "%zu call%s may, whose name or domain is not certain",
                   possible, plural(possible));
    else if (code->unread.count)
        finding->detail = "no code in the device's own folders is seen to make this write, but "
                          "some sources could not be read";
    else
        finding->detail = "no code in the device's own folders makes this write with a plain call; "
                          "a prebuilt file or Android's own code may";
}
