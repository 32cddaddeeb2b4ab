#include "policy/rule_index.h"

/* One stable counting pass. Two of them sort by class and source in linear time. */
static uint32_t *order_by(Arena *arena, const Policy *policy, const LooseRules *rules,
                          bool by_class, const uint32_t *earlier_order) {
    const KeyedRule *items = rules->allowed.items;
    uint32_t key_count = by_class ? policy->class_count : policy->id_count;
    uint32_t *starts = NEW_ARRAY(arena, uint32_t, (size_t)key_count + 1);
    EACH (keyed, rules->allowed)
        starts[(by_class ? keyed->class_id : keyed->source) + 1]++;
    for (uint32_t key = 0; key < key_count; key++)
        starts[key + 1] += starts[key];
    uint32_t *order = NEW_ARRAY(arena, uint32_t, rules->allowed.count);
    for (uint32_t i = 0; i < rules->allowed.count; i++) {
        uint32_t index = earlier_order ? earlier_order[i] : i;
        order[starts[by_class ? items[index].class_id : items[index].source]++] = index;
    }
    return order;
}

static int compare_extended(const void *a, const void *b) {
    return COMPARE(((const ExtendedRule *)a)->source, ((const ExtendedRule *)b)->source);
}

void policy_set_rules(Arena *arena, Policy *policy, LooseRules *rules) {
    for (ClassId id = 0; id < policy->class_count; id++)
        policy->classes[id].sources.count = policy->classes[id].extended.count = 0;
    const uint32_t *order =
        order_by(arena, policy, rules, true, order_by(arena, policy, rules, false, NULL));
    AllowRule *sorted = NEW_ARRAY(arena, AllowRule, rules->allowed.count);
    for (size_t i = 0; i < rules->allowed.count; i++) {
        const KeyedRule *keyed = &rules->allowed.items[order[i]];
        PolicyClass *class = &policy->classes[keyed->class_id];
        size_t count = class->sources.count;
        if (!count || class->sources.items[count - 1].source != keyed->source)
            PUSH(arena, class->sources, {keyed->source, 0, &sorted[i], 0});
        SourceRules *group = &class->sources.items[class->sources.count - 1];
        group->any_permission |= keyed->rule.permissions;
        group->rule_count++;
        sorted[i] = keyed->rule;
    }
    SORT(rules->extended, compare_extended);
    EACH (rule, rules->extended)
        PUSH(arena, policy->classes[rule->class_id].extended, rule);
}
