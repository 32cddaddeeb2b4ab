#include "changes/impacts.h"

enum { WEIGHT_OF_SETTING = 1, WEIGHT_OF_EXEMPTING };

typedef struct {
    Arena *arena;
    Impacts impacts;
    Map by_key;
} Gathering;

static Impact *impact_for(Gathering *gathering, const Cause *cause, ImpactRank rank, int weight) {
    Impact *impact = map_get(&gathering->by_key, cause->key);
    if (!impact) {
        impact = NEW(gathering->arena, Impact);
        *impact = (Impact){.cause = cause, .rank = WITHIN_A_SIDE};
        map_put(gathering->arena, &gathering->by_key, cause->key, impact);
        PUSH(gathering->arena, gathering->impacts, impact);
    }
    if (rank < impact->rank || (rank == impact->rank && weight > impact->weight)) {
        impact->rank = rank;
        impact->weight = weight;
    }
    return impact;
}

static ImpactRank rank_of(bool crosses_boundary, bool is_added) {
    return !crosses_boundary ? WITHIN_A_SIDE : is_added ? OPENS_BOUNDARY : CLOSES_BOUNDARY;
}

static void add_access(Gathering *gathering, const Version *version, const AccessChanges *changes) {
    ClassId set_class = version->analysis->device->property_access.set_class;
    EACH (change, *changes) {
        Impact *impact = impact_for(gathering, change->cause,
                                    rank_of(change->crosses_boundary, !version->is_old),
                                    change->class_id == set_class ? WEIGHT_OF_SETTING : 0);
        AccessChangeList *list = version->is_old ? &impact->lost : &impact->gained;
        PUSH(gathering->arena, *list, change);
    }
}

/* A domain that leaves coredomain changes sides, as one that joins it does. */
static void add_memberships(Gathering *gathering, const MembershipChanges *changes,
                            bool is_joined) {
    EACH (change, *changes) {
        bool opens = is_joined || equal(change->attribute, "coredomain");
        Impact *impact = impact_for(gathering, change->cause,
                                    rank_of(change->crosses_boundary, opens), WEIGHT_OF_EXEMPTING);
        MembershipChangeList *list = is_joined ? &impact->joined : &impact->left;
        PUSH(gathering->arena, *list, change);
    }
}

static int compare_impacts(const void *first, const void *second) {
    const Impact *a = *(Impact *const *)first;
    const Impact *b = *(Impact *const *)second;
    int order = COMPARE(a->rank, b->rank);
    order = order ? order : COMPARE(b->weight, a->weight);
    order = order ? order : COMPARE(a->cause->is_in_old, b->cause->is_in_old);
    order = order ? order : location_compare(a->cause->where, b->cause->where);
    return order ? order : strcmp(a->cause->key, b->cause->key);
}

Impacts impacts_of(Arena *arena, const Differences *changes) {
    Gathering gathering = {.arena = arena};
    add_memberships(&gathering, &changes->joined, true);
    add_memberships(&gathering, &changes->left, false);
    add_access(&gathering, &changes->new, &changes->gained);
    add_access(&gathering, &changes->old, &changes->lost);
    EACH (change, changes->relabelled) {
        Impact *impact = impact_for(&gathering, &change->cause,
                                    rank_of(change->move->crosses_boundary, true), 0);
        PUSH(arena, impact->relabelled, change);
    }
    SORT(gathering.impacts, compare_impacts);
    return gathering.impacts;
}
