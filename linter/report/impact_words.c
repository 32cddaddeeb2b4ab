#include "report/impact_words.h"

static const char CROSSING[] = "  (across the boundary)";

/* Each of the sources has each of the accesses to each of the targets. */
typedef struct {
    Strings sources, accesses, targets;
    bool crosses_boundary, is_property_use;
} Block;

typedef struct {
    Arena *arena;
    LIST(Block *) all;
    Map by_key;
} Blocks;

static Block *block_for(Blocks *blocks, const char *key, Block empty) {
    Block *block = map_get(&blocks->by_key, key);
    if (!block) {
        block = arena_copy(blocks->arena, &empty, sizeof empty);
        map_put(blocks->arena, &blocks->by_key, key, block);
        PUSH(blocks->arena, blocks->all, block);
    }
    return block;
}

/* "set" or "read" if that is all that the change means, else NULL. */
static const char *property_use(Arena *arena, const Version *version, const AccessChange *change) {
    const PropertyAccess *access = &version->analysis->device->property_access;
    if (change->class_id == access->set_class && change->permissions == access->set_permission)
        return "set";
    if (change->class_id != access->read_class ||
        !bitset_has(version->sides->properties, change->target))
        return NULL;
    Strings names =
        policy_permission_names(arena, version->policy, change->class_id, change->permissions);
    /* init keeps the properties' files, so it writes every one. */
    bool writes = strings_contain(&names, "write") && change->source != version->sides->init;
    return strings_contain(&names, "read") && !writes ? "read" : NULL;
}

static void describe_access(Arena *arena, const Version *version, const AccessChange *change,
                            Block *block) {
    const char *use = property_use(arena, version, change);
    Strings names =
        policy_permission_names(arena, version->policy, change->class_id, change->permissions);
    block->is_property_use = use != NULL;
    PUSH(arena, block->sources, policy_name(version->policy, change->source));
    PUSH(arena, block->accesses,
         use ? use
             : format(arena, "%s { %s }", version->policy->classes[change->class_id].name,
                      join(arena, &names, " ")));
}

static Blocks gather_targets(Arena *arena, const Version *version, const AccessChangeList *list) {
    Blocks blocks = {.arena = arena};
    EACH (item, *list) {
        const AccessChange *change = *item;
        uint32_t key[] = {change->source, change->class_id, change->permissions,
                          change->crosses_boundary,
                          bitset_has(version->sides->properties, change->target)};
        Block *block = map_find(&blocks.by_key, (const char *)key, sizeof key);
        if (!block) {
            block = NEW(arena, Block);
            block->crosses_boundary = change->crosses_boundary;
            describe_access(arena, version, change, block);
            *map_slot(arena, &blocks.by_key, arena_copy(arena, key, sizeof key), sizeof key) =
                block;
            PUSH(arena, blocks.all, block);
        }
        PUSH(arena, block->targets, policy_name(version->policy, change->target));
    }
    return blocks;
}

/* Joins the blocks that differ only in their sources, or only in their accesses. */
static Blocks merged(const Blocks *blocks, bool joins_sources) {
    Arena *arena = blocks->arena;
    Blocks result = {.arena = arena};
    EACH (item, blocks->all) {
        Block block = **item;
        Strings *varying = joins_sources ? &block.sources : &block.accesses;
        Strings own = *varying;
        *varying = (Strings){0};
        strings_sort(&block.sources);
        strings_sort(&block.targets);
        const char *key =
            format(arena, "%d%d%s\n%s\n%s", block.crosses_boundary, block.is_property_use,
                   join(arena, &block.sources, " "), join(arena, &block.accesses, " "),
                   join(arena, &block.targets, " "));
        Block *shared = block_for(&result, key, block);
        strings_extend(arena, joins_sources ? &shared->sources : &shared->accesses, &own);
    }
    return result;
}

static const char *block_line(Arena *arena, const Block *block, bool is_lost, size_t most_names) {
    const char *sources = join_some(arena, &block->sources, most_names);
    const char *targets = join_some(arena, &block->targets, most_names);
    const char *crossing = block->crosses_boundary ? CROSSING : "";
    if (!block->is_property_use)
        return format(arena, "%c %s on %s: %s%s", is_lost ? '-' : '+', sources, targets,
                      join_some(arena, &block->accesses, most_names), crossing);
    return format(arena, "%c %s may %s%s %s%s", is_lost ? '-' : '+', sources,
                  is_lost ? "no longer " : "",
                  block->accesses.count == 1 ? block->accesses.items[0]
                  : is_lost                  ? "set or read"
                                             : "set and read",
                  targets, crossing);
}

static void add_access(Arena *arena, const Version *version, const AccessChangeList *list,
                       size_t most_names, Strings *lines) {
    Blocks by_target = gather_targets(arena, version, list);
    Blocks by_source = merged(&by_target, true);
    Blocks blocks = merged(&by_source, false);
    for (int crosses = 1; crosses >= 0; crosses--)
        EACH (block, blocks.all)
            if ((*block)->crosses_boundary == crosses)
                PUSH(arena, *lines, block_line(arena, *block, version->is_old, most_names));
}

static const char *membership_words(Arena *arena, const char *type, const char *attribute,
                                    bool has_left) {
    if (equal(attribute, PERMISSIVE))
        return format(arena, "%s is %s permissive", type, has_left ? "no longer" : "now");
    return format(arena, "%s %s %s", type, has_left ? "leaves" : "joins", attribute);
}

static void add_kept(Arena *arena, const char *domain, const char *use, const Strings *types,
                     size_t most_names, Strings *lines) {
    if (types->count)
        PUSH(arena, *lines,
             format(arena, "! %s may still %s %s  (now across the boundary)", domain, use,
                    join_some(arena, types, most_names)));
}

static void add_memberships(Arena *arena, const Impact *impact, bool has_left, size_t most_names,
                            Strings *lines) {
    const char *headline = impact_headline(arena, impact);
    const MembershipChangeList *list = has_left ? &impact->left : &impact->joined;
    EACH (item, *list) {
        const MembershipChange *change = *item;
        const char *words = membership_words(arena, change->type, change->attribute, has_left);
        if (!equal(words, headline))
            PUSH(arena, *lines, format(arena, "%c %s", has_left ? '-' : '+', words));
        add_kept(arena, change->type, "set", &change->sets_across, most_names, lines);
        add_kept(arena, change->type, "read", &change->reads_across, most_names, lines);
    }
}

static void add_users(Arena *arena, const Strings *writers, const Strings *readers, bool is_lost,
                      const char *names, size_t most_names, Strings *lines) {
    Block setting = {.sources = *writers, .is_property_use = true};
    Block reading = {.sources = *readers, .is_property_use = true};
    PUSH(arena, setting.targets, names);
    PUSH(arena, reading.targets, names);
    PUSH(arena, setting.accesses, "set");
    PUSH(arena, reading.accesses, "read");
    bool are_same = equal(join(arena, writers, " "), join(arena, readers, " "));
    if (are_same)
        PUSH(arena, setting.accesses, "read");
    if (writers->count)
        PUSH(arena, *lines, block_line(arena, &setting, is_lost, most_names));
    if (readers->count && !are_same)
        PUSH(arena, *lines, block_line(arena, &reading, is_lost, most_names));
}

static const char *name_words(Arena *arena, const LabelChange *change) {
    return format(arena, "%s%s", change->property, change->is_exact ? "" : "*");
}

static void add_relabelled(Arena *arena, const Impact *impact, size_t most_names, Strings *lines) {
    Strings names = {0};
    EACH (change, impact->relabelled)
        PUSH(arena, names, name_words(arena, *change));
    if (names.count > 1)
        PUSH(arena, *lines, format(arena, "  %s", join_some(arena, &names, most_names)));
    const LabelMove *move = impact->relabelled.items[0]->move;
    const char *pronoun = names.count > 1 ? "them" : "it";
    add_users(arena, &move->writers.gained, &move->readers.gained, false, pronoun, most_names,
              lines);
    add_users(arena, &move->writers.lost, &move->readers.lost, true, pronoun, most_names, lines);
}

Strings impact_lines(Arena *arena, const Differences *changes, const Impact *impact,
                     size_t most_names) {
    Strings lines = {0};
    add_memberships(arena, impact, false, most_names, &lines);
    add_memberships(arena, impact, true, most_names, &lines);
    add_access(arena, &changes->new, &impact->gained, most_names, &lines);
    add_access(arena, &changes->old, &impact->lost, most_names, &lines);
    if (impact->relabelled.count)
        add_relabelled(arena, impact, most_names, &lines);
    return lines;
}

const char *impact_headline(Arena *arena, const Impact *impact) {
    const Cause *cause = impact->cause;
    switch (cause->kind) {
    case CAUSE_RULE:
        return cause->is_in_old ? "a rule is gone, or grants less"
                                : "a rule is new, or grants more";
    case CAUSE_MEMBERSHIP:
        return membership_words(arena, cause->type, cause->attribute, cause->is_in_old);
    case CAUSE_TYPE:
        return format(arena, "the type %s is %s", cause->type, cause->is_in_old ? "gone" : "new");
    case CAUSE_UNKNOWN:
        return format(arena, "%s %s access", cause->type, cause->is_in_old ? "loses" : "gains");
    case CAUSE_LABEL:
        break;
    }
    const LabelChange *first = impact->relabelled.items[0];
    return format(arena, "%s from %s to %s",
                  impact->relabelled.count > 1
                      ? format(arena, "%zu names move", impact->relabelled.count)
                      : format(arena, "%s moves", name_words(arena, first)),
                  first->move->from, first->move->to);
}
