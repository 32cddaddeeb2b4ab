#include "changes/relabelling.h"

static const PropertyContexts *contexts_of(const Version *version) {
    return version->analysis->device->property_contexts;
}

static Bitset *users_only_in(const Version *version, const Bitset *own, const Bitset *others) {
    Bitset *users = bitset_new(version->analysis->arena, own->size);
    EACH_BIT (user, own)
        if (version->in_other[user] != NO_ID && !other_has(version, others, user))
            bitset_add(users, user);
    return users;
}

static UserChange compare_users(const Version *new, TypeId from, TypeId to, PropertyUse use,
                                bool *crosses_boundary) {
    Arena *arena = new->analysis->arena;
    const Version *old = new->other;
    const Bitset *before = version_users_of(old, from, use);
    const Bitset *after = version_users_of(new, to, use);
    const Bitset *gained = users_only_in(new, after, before);
    EACH_BIT (user, gained)
        *crosses_boundary |= sides_are_crossed(new->sides, user, to, use == WANTS_TO_READ);
    return (UserChange){policy_sorted_names(arena, new->policy, gained),
                        policy_sorted_names(arena, old->policy, users_only_in(old, before, after))};
}

static const LabelMove *move_between(const Version *new, Map *moves, const char *old_label,
                                     const char *new_label) {
    Arena *arena = new->analysis->arena;
    const char *key = format(arena, "%s %s", old_label, new_label);
    LabelMove *move = map_get(moves, key);
    if (move)
        return move;
    map_put(arena, moves, key, move = NEW(arena, LabelMove));
    *move = (LabelMove){.from = old_label, .to = new_label};
    TypeId from = policy_find_type(new->other->policy, old_label);
    TypeId to = policy_find_type(new->policy, new_label);
    move->crosses_boundary =
        from != NO_ID && to != NO_ID && new->other->sides->of_type[from] != new->sides->of_type[to];
    move->readers = compare_users(new, from, to, WANTS_TO_READ, &move->crosses_boundary);
    move->writers = compare_users(new, from, to, WANTS_TO_SET, &move->crosses_boundary);
    return move;
}

/* A prefix stands for the names that no longer entry takes, so it is tried with an ending that no
 * real name has. */
static ContextMatch match_in(const Version *version, const ContextEntry *entry) {
    return contexts_lookup(contexts_of(version),
                           entry->is_exact ? entry->name
                                           : format(version->analysis->arena, "%s ", entry->name));
}

static bool is_same_name(const ContextEntry *a, const ContextEntry *b) {
    return a && b && a->is_exact == b->is_exact && equal(a->name, b->name);
}

/* An entry's own names get their label from it, so only its own line can have moved them. */
static void add_moved(const Version *version, Map *moves, LabelChanges *found) {
    Arena *arena = version->analysis->arena;
    const Version *new = version->is_old ? version->other : version;
    EACH (entry, contexts_of(version)->entries) {
        ContextMatch own = match_in(version, *entry);
        ContextMatch other = match_in(version->other, *entry);
        if (own.entry != *entry || equal(own.type, other.type) ||
            (version->is_old && is_same_name(*entry, other.entry)))
            continue;
        const LabelMove *move = version->is_old ? move_between(new, moves, own.type, other.type)
                                                : move_between(new, moves, other.type, own.type);
        Cause cause = {.kind = CAUSE_LABEL,
                       .where = (*entry)->where,
                       .is_in_old = version->is_old,
                       .key = format(arena, "%d %s %s %s", version->is_old,
                                     (*entry)->where.file->path, move->from, move->to)};
        PUSH(arena, *found, {(*entry)->name, (*entry)->is_exact, move, cause});
    }
}

LabelChanges relabellings_find(const Version *new) {
    LabelChanges found = {0};
    Map moves = {0};
    add_moved(new, &moves, &found);
    add_moved(new->other, &moves, &found);
    return found;
}
