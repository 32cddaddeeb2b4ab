#include "policy/pack.h"

#include "policy/packed_form.h"

/* libsepol before 3.6 names a structure member `bool`. */
#undef bool
#include <sepol/policydb/policydb.h>
#define bool _Bool

/* Older headers lack the name, though older libraries read such rules. */
enum { XPERMS_NLMSG = 3 };

typedef struct {
    Arena *arena;
    policydb_t *database;
    PackedHeader header;
    TypeId *ids; /* by libsepol's value - 1 */
    uint32_t *values;
    uint32_t process_class;
    LIST(KeyedRule) rules;
    LIST(ExtendedRule) extended;
    LIST(PackedMember) members;
    LIST(DomainTransition) transitions;
    LIST(TypeId) genfs_types, alias_types;
    Text names;
} Exporter;

static void add_name(Exporter *exporter, const char *name) {
    text_append(&exporter->names, or_empty(name), strlen(or_empty(name)) + 1);
}

static TypeId id_of(const Exporter *exporter, uint32_t value) {
    return value >= 1 && value <= exporter->header.id_count ? exporter->ids[value - 1] : NO_ID;
}

static void number_types(Exporter *exporter) {
    const policydb_t *database = exporter->database;
    uint32_t count = database->p_types.nprim;
    exporter->ids = NEW_ARRAY(exporter->arena, TypeId, count);
    exporter->values = NEW_ARRAY(exporter->arena, uint32_t, count);
    TypeId next = 0;
    for (int attributes = 0; attributes <= 1; attributes++) {
        exporter->header.type_count = next;
        for (uint32_t i = 0; i < count; i++) {
            const type_datum_t *type = database->type_val_to_struct[i];
            if ((!type || type->flavor == TYPE_ATTRIB) != attributes)
                continue;
            exporter->values[next] = i + 1;
            exporter->ids[i] = next++;
            add_name(exporter, database->p_type_val_to_name[i]);
        }
    }
    exporter->header.id_count = count;
}

static int add_alias(hashtab_key_t name, hashtab_datum_t datum, void *argument) {
    Exporter *exporter = argument;
    const type_datum_t *type = datum;
    TypeId id = id_of(exporter, type->s.value);
    if (id == NO_ID)
        return -1;
    if (!equal(name, or_empty(exporter->database->p_type_val_to_name[type->s.value - 1]))) {
        PUSH(exporter->arena, exporter->alias_types, id);
        add_name(exporter, name);
    }
    return 0;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): hashtab_map fixes the signature. */
static int note_permission(hashtab_key_t name, hashtab_datum_t datum, void *argument) {
    const char **names = argument;
    uint32_t value = ((const perm_datum_t *)datum)->s.value;
    if (value < 1 || value > MAX_PERMISSIONS)
        return -1;
    names[value - 1] = name;
    return 0;
}

static bool add_classes(Exporter *exporter) {
    const policydb_t *database = exporter->database;
    exporter->header.class_count = database->p_classes.nprim;
    for (uint32_t i = 0; i < database->p_classes.nprim; i++) {
        const class_datum_t *datum = database->class_val_to_struct[i];
        const char *names[MAX_PERMISSIONS] = {0};
        if (!datum || hashtab_map(datum->permissions.table, note_permission, names) ||
            (datum->comdatum &&
             hashtab_map(datum->comdatum->permissions.table, note_permission, names)))
            return false;
        add_name(exporter, database->p_class_val_to_name[i]);
        if (equal(or_empty(database->p_class_val_to_name[i]), "process"))
            exporter->process_class = i + 1;
        for (size_t bit = 0; bit < MAX_PERMISSIONS; bit++)
            add_name(exporter, names[bit]);
    }
    return true;
}

static void add_members(Exporter *exporter) {
    for (TypeId type = 0; type < exporter->header.type_count; type++) {
        const ebitmap_t *attributes =
            &exporter->database->type_attr_map[exporter->values[type] - 1];
        for (const ebitmap_node_t *node = attributes->node; node; node = node->next) {
            for (uint64_t bits = node->map; bits; bits &= bits - 1) {
                TypeId id = id_of(exporter, node->startbit + (uint32_t)__builtin_ctzll(bits) + 1);
                if (id != NO_ID && id >= exporter->header.type_count)
                    PUSH(exporter->arena, exporter->members, {id, type});
            }
        }
    }
}

static bool is_type(const Exporter *exporter, TypeId id) {
    return id < exporter->header.type_count;
}

static bool add_genfs(Exporter *exporter) {
    for (const genfs_t *system = exporter->database->genfs; system; system = system->next) {
        for (const ocontext_t *entry = system->head; entry; entry = entry->next) {
            TypeId type = id_of(exporter, entry->context[0].type);
            if (!is_type(exporter, type))
                return false;
            PUSH(exporter->arena, exporter->genfs_types, type);
            add_name(exporter, system->fstype);
            add_name(exporter, entry->u.name);
        }
    }
    return true;
}

static void add_transition(Exporter *exporter, const avtab_key_t *key, uint32_t result) {
    DomainTransition transition = {id_of(exporter, key->source_type),
                                   id_of(exporter, key->target_type), id_of(exporter, result)};
    if (is_type(exporter, transition.source) && is_type(exporter, transition.executable) &&
        is_type(exporter, transition.domain))
        PUSH(exporter->arena, exporter->transitions, transition);
}

static int add_rule(avtab_key_t *key, avtab_datum_t *datum, void *argument) {
    Exporter *exporter = argument;
    if (key->specified & AVTAB_TRANSITION && key->target_class == exporter->process_class)
        add_transition(exporter, key, datum->data);
    if (!(key->specified & (AVTAB_ALLOWED | AVTAB_XPERMS_ALLOWED)))
        return 0;
    TypeId source = id_of(exporter, key->source_type);
    TypeId target = id_of(exporter, key->target_type);
    ClassId class_id = key->target_class - 1U;
    if (source == NO_ID || target == NO_ID || class_id >= exporter->header.class_count)
        return -1;
    if (key->specified & AVTAB_ALLOWED) {
        PUSH(exporter->arena, exporter->rules, {class_id, source, {target, datum->data}});
        return 0;
    }
    const avtab_extended_perms_t *values = datum->xperms;
    if (!values)
        return -1;
    ExtendedRule rule = {
        .source = source,
        .target = target,
        .class_id = (uint16_t)class_id,
        .kind = values->specified == XPERMS_NLMSG ? EXTENDED_NLMSG : EXTENDED_IOCTL,
        .driver = values->driver,
        .is_whole_drivers = values->specified == AVTAB_XPERMS_IOCTLDRIVER,
    };
    memcpy(rule.bits, values->perms, sizeof rule.bits);
    PUSH(exporter->arena, exporter->extended, rule);
    return 0;
}

#define APPEND_LIST(packed, list)                                                                  \
    text_append(packed, (const char *)(list).items, (list).count * sizeof(ITEM_TYPE(list)))

static void write_wire(Exporter *exporter, Text *packed) {
    PackedHeader *header = &exporter->header;
    header->alias_count = (uint32_t)exporter->alias_types.count;
    header->member_count = (uint32_t)exporter->members.count;
    header->rule_count = (uint32_t)exporter->rules.count;
    header->extended_count = (uint32_t)exporter->extended.count;
    header->transition_count = (uint32_t)exporter->transitions.count;
    header->genfs_count = (uint32_t)exporter->genfs_types.count;
    header->name_bytes = (uint32_t)exporter->names.length;
    text_append(packed, (const char *)header, sizeof *header);
    APPEND_LIST(packed, exporter->members);
    APPEND_LIST(packed, exporter->rules);
    APPEND_LIST(packed, exporter->extended);
    APPEND_LIST(packed, exporter->transitions);
    APPEND_LIST(packed, exporter->genfs_types);
    APPEND_LIST(packed, exporter->alias_types);
    for (TypeId id = 0; id < header->id_count; id++) {
        char is_permissive =
            (char)ebitmap_get_bit(&exporter->database->permissive_map, exporter->values[id]);
        text_append(packed, &is_permissive, 1);
    }
    text_append(packed, exporter->names.data, exporter->names.length);
}

bool policy_pack(Arena *arena, struct policydb *database, Text *packed) {
    Exporter exporter = {.arena = arena, .database = database, .names = {.arena = arena}};
    exporter.rules.capacity = (size_t)database->te_avtab.nel + database->te_cond_avtab.nel;
    exporter.rules.items = NEW_ARRAY(arena, KeyedRule, exporter.rules.capacity);
    number_types(&exporter);
    if (hashtab_map(database->p_types.table, add_alias, &exporter) || !add_classes(&exporter) ||
        !add_genfs(&exporter) || avtab_map(&database->te_avtab, add_rule, &exporter) ||
        (database->te_cond_avtab.nel && avtab_map(&database->te_cond_avtab, add_rule, &exporter)))
        return false;
    exporter.header.boolean_count = database->p_bools.nprim;
    for (uint32_t i = 0; i < database->p_bools.nprim; i++)
        add_name(&exporter, database->p_bool_val_to_name[i]);
    add_members(&exporter);
    write_wire(&exporter, packed);
    return true;
}
