/* One fault can be logged with ever new inodes, process ids in paths, and values. So only its
 * first records are kept whole, the next ones without those details, and the rest are counted. */
#include "denials/distinct_denials.h"

#include "base/text.h"

enum { MOST_WHOLE = 1000, MOST_KEPT = 2000 };

typedef struct {
    size_t kept, latest;
} Tally;

/* Records of one fault differ only in their object. */
static const char *fault_key(Arena *arena, const Denial *denial) {
    bool is_control = starts_with(or_empty(denial->property), "ctl.");
    return format(arena, "%d %d %d%d%d%d%d%d|%s|%s|%s|%s|%s|%s|%s|%s|%s|%s", denial->kind,
                  denial->ioctl_number, denial->is_opened, denial->is_code_only,
                  denial->has_two_causes, denial->is_from_setprop, denial->has_shell_uid,
                  equal(or_empty(denial->source_level), or_empty(denial->target_level)),
                  or_empty(denial->domain), or_empty(denial->type), or_empty(denial->class_name),
                  or_empty(denial->stored_type), join(arena, &denial->permissions, " "),
                  or_empty(denial->property), is_control ? or_empty(denial->value) : "",
                  or_empty(denial->prop_file), or_empty(denial->message), or_empty(denial->cause));
}

static Denial copy_of(Arena *arena, Denial denial) {
    const char **const texts[] = {&denial.domain,      &denial.type,         &denial.class_name,
                                  &denial.stored_type, &denial.source_level, &denial.target_level,
                                  &denial.path,        &denial.name,         &denial.inode,
                                  &denial.property,    &denial.value,        &denial.prop_file,
                                  &denial.message,     &denial.cause,        &denial.advice};
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        *texts[i] = *texts[i] ? arena_strdup(arena, *texts[i]) : NULL;
    Strings permissions = {0};
    EACH (name, denial.permissions)
        PUSH(arena, permissions, arena_strdup(arena, *name));
    denial.permissions = permissions;
    return denial;
}

void distinct_denials_add(DistinctDenials *distinct, Arena *scratch, Denial denial) {
    Arena *arena = distinct->arena;
    const char *fault = fault_key(scratch, &denial);
    Tally *tally = map_get(&distinct->by_fault, fault);
    if (!tally)
        map_put(arena, &distinct->by_fault, arena_strdup(arena, fault), tally = NEW(arena, Tally));
    bool is_whole = tally->kept < MOST_WHOLE;
    const char *key =
        format(scratch, "%p|%s|%s|%s|%s|%s|%s", (void *)tally, or_empty(denial.path),
               or_empty(denial.name), or_empty(denial.source_level), or_empty(denial.target_level),
               is_whole ? or_empty(denial.inode) : "", is_whole ? or_empty(denial.value) : "");
    const size_t *index = map_get(&distinct->by_record, key);
    if (!index && tally->kept < MOST_KEPT) {
        tally->kept++;
        tally->latest = distinct->denials.count;
        map_put(arena, &distinct->by_record, arena_strdup(arena, key),
                arena_copy(arena, &tally->latest, sizeof tally->latest));
        PUSH(arena, distinct->denials, copy_of(arena, denial));
    }
    distinct->denials.items[index ? *index : tally->latest].count++;
}
