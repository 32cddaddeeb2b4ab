#include "denials/ioctl_proposal.h"

#include "advice/refusals.h"
#include "analysis/ioctl_filter.h"

static FilterVerdict verdict_on(Analysis *analysis, const Violation *access, int ioctl_number) {
    Bitset *numbers = bitset_malloc(EXTENDED_VALUE_COUNT);
    bitset_clear(numbers);
    bitset_add(numbers, (uint32_t)ioctl_number);
    FilterVerdict verdict = filter_verdict(analysis, access, numbers);
    free(numbers);
    return verdict;
}

bool ioctl_is_filtered_out(Analysis *analysis, const Violation *access, int ioctl_number) {
    return ioctl_number >= 0 && verdict_on(analysis, access, ioctl_number) == FILTER_BLOCKS;
}

bool ioctl_needs_rule(Analysis *analysis, const Violation *access, int ioctl_number,
                      bool is_for_new_type) {
    FilterVerdict verdict =
        ioctl_number < 0 ? NO_FILTER : verdict_on(analysis, access, ioctl_number);
    return verdict == FILTER_BLOCKS || (verdict == FILTER_PASSES && is_for_new_type);
}

void proposal_add_ioctl(Analysis *analysis, Proposal *proposal, int ioctl_number) {
    const Violation *access = proposal->grants.items;
    if (ioctl_number < 0)
        return;
    /* Unfiltered, the permission may let forbidden numbers through. A filter fixes that too. A
     * planned type does not inherit the rules that name its stand-in. */
    FilterVerdict verdict = verdict_on(analysis, access, ioctl_number);
    if (verdict == NO_FILTER ? !proposal_refusals(analysis, proposal).count
                             : verdict == FILTER_PASSES && !proposal->planned)
        return;
    proposal->ioctl_number = ioctl_number;
    PUSH(analysis->arena, proposal->lines,
         format(analysis->arena, "allowxperm %s ioctl 0x%04x;",
                proposal_subject(analysis, access, proposal->planned), (unsigned)ioctl_number));
}
