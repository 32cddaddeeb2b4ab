#include "advice/ioctl_proposal.h"

#include "advice/refusals.h"
#include "analysis/ioctl_filter.h"

Proposal proposal_for_ioctl(Analysis *analysis, const Violation *access, int ioctl_number) {
    Arena *arena = analysis->arena;
    Proposal proposal = proposal_for_access(analysis, access);
    Bitset *numbers = bitset_new(arena, EXTENDED_VALUE_COUNT);
    bitset_add(numbers, (uint32_t)ioctl_number);
    /* Unfiltered, the permission may let forbidden numbers through. A filter fixes that too. */
    FilterVerdict verdict = filter_verdict(analysis, access, numbers);
    if (verdict == FILTER_BLOCKS ||
        (verdict == NO_FILTER && proposal_refusals(analysis, &proposal).count)) {
        proposal.ioctl_number = ioctl_number;
        PUSH(arena, proposal.lines,
             format(arena, "allowxperm %s ioctl 0x%04x;", proposal_subject(analysis, access),
                    (unsigned)ioctl_number));
    }
    return proposal;
}
