#include "analysis/ioctl_filter.h"

FilterVerdict filter_verdict(const Analysis *analysis, const Violation *access,
                             const Bitset *numbers) {
    FilterVerdict verdict = NO_FILTER;
    EACH (rule, analysis->policy->classes[access->class_id].extended) {
        if ((*rule)->kind != EXTENDED_IOCTL ||
            !policy_covers(analysis->policy, (*rule)->source, access->source) ||
            !policy_covers(analysis->policy, (*rule)->target, access->target))
            continue;
        if (extended_rule_intersects(*rule, numbers))
            return FILTER_PASSES;
        verdict = FILTER_BLOCKS;
    }
    return verdict;
}
