#include "checkout/quick_compile.h"

#include "checkout/policy_frame.h"
#include "checkout/programs.h"
#include "checkout/technical_debt.h"
#include "policy/loader.h"
#include "statements/declared_types.h"
#include "statements/granted_rules.h"

static const char NAME[] = "(the sources, compiled)";

/* One line for each class: its name, and its permissions in the order of their bits. */
static Span compile_classes(Run *run, const Program *program, Span frame) {
    File *binary = NULL;
    const char *refusal = NULL;
    if (!checkpolicy_run(run, program, frame, false, &binary, &refusal) || !binary)
        return (Span){0};
    const Policy *policy = policy_finish(run, policy_start_binary(run, binary), &refusal);
    Text text = {.arena = run->arena};
    for (ClassId id = 0; policy && id < policy->class_count; id++) {
        const PolicyClass *class = &policy->classes[id];
        text_add(&text, class->name);
        for (size_t bit = 0; bit < MAX_PERMISSIONS && class->permission_names[bit]; bit++)
            text_printf(&text, " %s", class->permission_names[bit]);
        text_add(&text, "\n");
    }
    return (Span){text.data, text.length};
}

static Span find_classes(Run *run, Cache *cache, const Program *program, Span frame) {
    Hasher hasher;
    if (!cache_start_key(cache, program->name, &hasher))
        return compile_classes(run, program, frame);
    hasher_add(&hasher, frame);
    Digest key = hasher_finish(&hasher);
    Span classes = {0};
    if (!cache_get(cache, key, &classes) && (classes = compile_classes(run, program, frame)).length)
        cache_put(cache, key, classes);
    return classes;
}

static bool take_classes(Arena *arena, Policy *policy, Span text) {
    LIST(PolicyClass) classes = {0};
    Span word;
    for (Span line; span_next_line(&text, &line) && span_next_word(&line, &word);) {
        PolicyClass class = {.name = span_copy(arena, word)};
        for (unsigned bit = 0; bit < MAX_PERMISSIONS && span_next_word(&line, &word); bit++) {
            class.permission_names[bit] = span_copy(arena, word);
            class.all_permissions |= 1U << bit;
        }
        PUSH(arena, classes, class);
    }
    policy->classes = classes.items;
    policy->class_count = (uint32_t)classes.count;
    EACH (class, classes)
        map_put(arena, &policy->classes_by_name, class->name, class);
    return classes.count > 0;
}

bool sources_compile_quickly(Run *run, Cache *cache, const ExpandedSources *sources,
                             DevicePolicy *loaded) {
    Arena *arena = run->arena;
    Run *trial = run_apart(arena);
    const Statements *statements = sources->written->statements;
    Policy *policy =
        sources->written->has_rare_statement ? NULL : policy_of_types(arena, statements);
    if (!policy ||
        !take_classes(arena, policy,
                      find_classes(trial, cache, sources->checkpolicy,
                                   policy_frame(arena, sources, policy))) ||
        (sources->technical_debt &&
         !policy_take_technical_debt(arena, policy, statements->pool, sources->technical_debt)) ||
        !policy_take_transitions(trial, policy, statements))
        return false;
    policy_take_grants(trial, policy, statements);
    *loaded = (DevicePolicy){.compiled = policy,
                             .statements = statements,
                             .definitions = statements,
                             .resolver = resolver_new(run, statements->pool, policy, statements),
                             .kind = "sources",
                             .file = file_new(arena, NAME, "", 0),
                             .was_compiled = true};
    return true;
}
