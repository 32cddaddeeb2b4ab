#include "report/target_words.h"

static size_t checked_count(const Report *report) {
    size_t count = 0;
    EACH (target, report->targets)
        count += target->device != NULL;
    return count;
}

const char *target_words_of(const Report *report, const Finding *finding) {
    enum { MOST_NAMED = 8 };
    const Strings *names = &finding->targets;
    if (report->is_verbose || names->count <= MOST_NAMED)
        return names->count ? join(report->arena, names, ", ") : NULL;
    bool is_in_all = names->count == checked_count(report) && !report->result->unchecked_targets;
    return is_in_all ? format(report->arena, "all %zu that were checked", names->count)
                     : join_some(report->arena, names, MOST_NAMED);
}

const char *target_count_words(const Report *report) {
    size_t checked = checked_count(report);
    size_t total = report->targets.count;
    if (checked == total)
        return format(report->arena, "%zu targets", total);
    size_t unreached = total - checked - report->result->unchecked_targets;
    return format(report->arena, "%zu of %zu targets%s", checked, total,
                  unreached ? format(report->arena, " (%zu read%s no changed file)", unreached,
                                     unreached == 1 ? "s" : "")
                            : "");
}
