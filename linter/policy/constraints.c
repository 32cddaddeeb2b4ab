#include "policy/constraints.h"

#include "base/text.h"

/* libsepol before 3.6 names a structure member `bool`. */
#undef bool
#include <sepol/debug.h>
#include <sepol/policydb/policydb.h>
#include <sepol/policydb/services.h>
#include <sepol/policydb/sidtab.h>
#define bool _Bool

typedef LIST(ebitmap_t *) TypeSets;

static sidtab_t contexts; /* libsepol keeps its address for the life of the process */

bool constraints_start(struct policydb *database) {
    sepol_debug(0);
    return sepol_sidtab_init(&contexts) == 0 && sepol_set_policydb(database) == 0 &&
           sepol_set_sidtab(&contexts) == 0;
}

static uint32_t type_value(policydb_t *database, const char *name) {
    const type_datum_t *type = hashtab_search(database->p_types.table, (hashtab_key_t)name);
    return type ? type->s.value : 0;
}

static bool names_an_attribute(policydb_t *database, const constraint_expr_t *term,
                               const Strings *attributes) {
    EACH (name, *attributes) {
        uint32_t value = type_value(database, *name);
        if (value && term->type_names && ebitmap_get_bit(&term->type_names->types, value - 1))
            return true;
    }
    return false;
}

static void toggle(const TypeSets *sets, uint32_t bit) {
    EACH (set, *sets)
        ebitmap_set_bit(*set, bit, !ebitmap_get_bit(*set, bit));
}

/* A constraint holds its attributes as sets of types. These are the ones that the type joins or
 * leaves. */
static TypeSets changing_sets(Arena *arena, policydb_t *database, sepol_security_class_t class_id,
                              const AccessQuestion *question, uint32_t bit) {
    TypeSets sets = {0};
    for (constraint_node_t *constraint = database->class_val_to_struct[class_id - 1]->constraints;
         constraint; constraint = constraint->next) {
        for (constraint_expr_t *term = constraint->expr; term; term = term->next) {
            if (term->expr_type != CEXPR_NAMES || !(term->attr & CEXPR_TYPE))
                continue;
            bool is_member = ebitmap_get_bit(&term->names, bit);
            if (is_member != ((is_member && !question->is_new_type) ||
                              names_an_attribute(database, term, &question->attributes)))
                PUSH(arena, sets, &term->names);
        }
    }
    return sets;
}

static bool grant(policydb_t *database, sepol_security_id_t source, sepol_security_id_t target,
                  sepol_security_class_t class_id, sepol_access_vector_t permissions) {
    avtab_key_t key = {.source_type = (uint16_t)sepol_sidtab_search(&contexts, source)->type,
                       .target_type = (uint16_t)sepol_sidtab_search(&contexts, target)->type,
                       .target_class = class_id,
                       .specified = AVTAB_ALLOWED};
    avtab_datum_t *rule = avtab_search(&database->te_avtab, &key);
    if (rule)
        rule->data |= permissions;
    return rule || avtab_insert(&database->te_avtab, &key, &(avtab_datum_t){permissions, 0}) == 0;
}

static bool find_context(const char *text, sepol_security_id_t *id) {
    return sepol_context_to_sid((char *)text, strlen(text), id) == 0;
}

bool constraints_deny(Arena *arena, struct policydb *database, const AccessQuestion *question,
                      uint32_t *denied) {
    enum { MOST_PERMISSIONS = 32 };
    sepol_security_id_t source = 0;
    sepol_security_id_t target = 0;
    sepol_security_class_t class_id = 0;
    if (question->permissions.count > MOST_PERMISSIONS ||
        !find_context(question->source, &source) || !find_context(question->target, &target) ||
        sepol_string_to_security_class(question->class_name, &class_id) != 0)
        return false;
    sepol_access_vector_t bits[MOST_PERMISSIONS] = {0};
    sepol_access_vector_t wanted = 0;
    for (size_t i = 0; i < question->permissions.count; i++) {
        if (sepol_string_to_av_perm(class_id, question->permissions.items[i], &bits[i]) != 0)
            return false;
        wanted |= bits[i];
    }
    if (!grant(database, source, target, class_id, wanted))
        return false;
    uint32_t changed = type_value(database, or_empty(question->changed_type));
    TypeSets sets =
        changed ? changing_sets(arena, database, class_id, question, changed - 1) : (TypeSets){0};
    struct sepol_av_decision decision = {0};
    unsigned reason = 0;
    toggle(&sets, changed - 1);
    int failure = sepol_compute_av_reason(source, target, class_id, wanted, &decision, &reason);
    toggle(&sets, changed - 1);
    *denied = 0;
    for (size_t i = 0; i < question->permissions.count; i++)
        *denied |= (uint32_t)((bits[i] & decision.allowed) == 0) << i;
    return failure == 0;
}
