/* Indexes a policy's access rules by class and source. */
#pragma once

#include "policy/policy.h"

typedef struct {
    ClassId class_id;
    TypeId source;
    AllowRule rule;
} KeyedRule;

typedef struct {
    LIST(KeyedRule) allowed;
    LIST(ExtendedRule) extended;
} LooseRules;

/* These take the place of the rules that the policy had. It keeps `extended`, in a new order. */
void policy_set_rules(Arena *arena, Policy *policy, LooseRules *rules);
