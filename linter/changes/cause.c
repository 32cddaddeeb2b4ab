/* A statement can grant something new without being new: a type may have joined an attribute that
 * it names, or left one that it excludes. Then that line is the cause. */
#include "changes/cause.h"

#include "base/limits.h"

/* An attribute in a statement, under the name that its author wrote. */
typedef struct {
    const char *name;
    const Bitset *members, *other_members;
    bool is_excluded;
} Term;

typedef struct {
    LIST(Term) attributes;
    LIST(TypeId) own_types; /* named outright, and lacking in the other version */
} Terms;

struct CauseSearch {
    Arena *arena;
    const Version *version;
    Terms **terms;          /* by expression index */
    const Cause **of_grant; /* by the statement's position */
    Map of_type;
};

CauseSearch *cause_search_new(const Version *version) {
    Arena *arena = version->analysis->arena;
    const Statements *statements = version->statements;
    CauseSearch *search = NEW(arena, CauseSearch);
    *search = (CauseSearch){.arena = arena, .version = version};
    if (statements) {
        search->terms = NEW_ARRAY(arena, Terms *, statements->pool->count);
        search->of_grant = NEW_ARRAY(arena, const Cause *, statements->grants.count);
    }
    return search;
}

/* In sources an edit is a line. In CIL it is `subject`, as one line holds every member of an
 * attribute, and one macro makes several lines. */
static const Cause *cause_new(const Version *version, Cause cause, const char *subject) {
    Arena *arena = version->analysis->arena;
    bool is_by_line = cause.where.line && version->statements->is_as_written;
    cause.is_in_old = version->is_old;
    cause.key = format(arena, "%d %s", version->is_old,
                       is_by_line ? location_string(arena, cause.where) : subject);
    if (!cause.where.file)
        cause.where = location_at(version->analysis->device->policy.file, 0);
    return arena_copy(arena, &cause, sizeof cause);
}

static const Cause *cause_of_type(const Version *version, TypeId type) {
    const char *name = policy_name(version->policy, type);
    const Symbol *symbol = statements_find(version->statements, name);
    Location where = symbol ? symbol->declared : (Location){0};
    return cause_new(version, (Cause){.kind = CAUSE_TYPE, .type = name, .where = where}, name);
}

/* In CIL, the files that are loaded later repeat what an earlier one has said. */
static Location first_said(const Locations *places) {
    Location first = {0};
    EACH (place, *places)
        if (!first.file || place->file->partition < first.file->partition)
            first = *place;
    return first;
}

const Cause *cause_of_membership(const Version *version, TypeId type, const char *attribute) {
    const char *name = policy_name(version->policy, type);
    Locations places = grants_of_membership(version->analysis->grants, attribute, type);
    bool is_as_written = places.count && version->statements->is_as_written;
    Location where = is_as_written ? places.items[0] : first_said(&places);
    if (version->in_other[type] == NO_ID) {
        const Cause *declaration = cause_of_type(version, type);
        if (!is_as_written || location_compare(declaration->where, where) == 0)
            return declaration;
    }
    return cause_new(
        version,
        (Cause){.kind = CAUSE_MEMBERSHIP, .type = name, .attribute = attribute, .where = where},
        format(version->analysis->arena, "%s %s", name, attribute));
}

const Cause *cause_of_permissive(const Version *version, TypeId type) {
    Cause cause = {.kind = CAUSE_MEMBERSHIP,
                   .type = policy_name(version->policy, type),
                   .attribute = PERMISSIVE};
    if (version->statements)
        EACH (statement, version->statements->permissive)
            if (resolver_has(version->analysis->resolver, statement->type, type))
                cause.where = statement->where;
    return cause_new(version, cause, format(version->analysis->arena, "permissive %s", cause.type));
}

/* base_typeattr_12, shell_31_0 and shell_202404: the build makes these, anew for each version. */
static bool is_generated(const char *name) {
    enum { DIGITS_OF_A_DATE = 6 };
    const char *last = strrchr(name, '_');
    if (!last || !last[1] || last[1 + strspn(last + 1, "0123456789")])
        return false;
    return strstr(name, "_typeattr_") || strlen(last + 1) == DIGITS_OF_A_DATE ||
           (equal(last, "_0") && last > name && is_digit(last[-1]));
}

typedef struct {
    const Version *version;
    Terms *terms;
    Map opened; /* generated names, each of which is read once */
} TermSearch;

static void add_terms(TermSearch *search, const Expr *expr, bool is_excluded, int depth);

static void add_name(TermSearch *search, const Expr *name, bool is_excluded, int depth) {
    const Version *version = search->version;
    Arena *arena = version->analysis->arena;
    Resolver *other = version->other->analysis->resolver;
    const Symbol *symbol = statements_lookup(version->statements, name);
    TypeId type = policy_find_type(version->policy, name->name);
    if (type != NO_ID) {
        if (!is_excluded && version->in_other[type] == NO_ID)
            PUSH(arena, search->terms->own_types, type);
    } else if (symbol && is_generated(name->name)) {
        if (map_add(arena, &search->opened, name->name))
            EACH (membership, symbol->memberships)
                add_terms(search, membership->members, is_excluded, depth + 1);
    } else if (resolver_knows(other, name->name)) {
        PUSH(arena, search->terms->attributes,
             {name->name, resolver_types(version->analysis->resolver, name),
              resolver_named(other, name->name), is_excluded});
    }
}

static void add_terms(TermSearch *search, const Expr *expr, bool is_excluded, int depth) {
    if (depth > LIMIT_NESTING)
        return;
    if (expr->kind == EXPR_NAME)
        add_name(search, expr, is_excluded, depth);
    else if (expr->kind >= EXPR_UNION)
        for (uint32_t i = 0; i < expr->count; i++)
            add_terms(search, expr->items[i], is_excluded != (expr->kind == EXPR_NOT), depth + 1);
}

static const Terms *terms_of(CauseSearch *search, const Expr *expr) {
    Terms **terms = &search->terms[expr->index];
    if (!*terms) {
        *terms = NEW(search->arena, Terms);
        add_terms(&(TermSearch){.version = search->version, .terms = *terms}, expr, false, 0);
    }
    return *terms;
}

/* The place of the one cause for this type and this name, by the name's address. */
static const Cause **remembered(CauseSearch *search, TypeId type, const char *name) {
    uintptr_t key[] = {type, (uintptr_t)name};
    const Cause **cause = map_find(&search->of_type, (const char *)key, sizeof key);
    if (!cause) {
        cause = NEW(search->arena, const Cause *);
        *map_slot(search->arena, &search->of_type, arena_copy(search->arena, key, sizeof key),
                  sizeof key) = (void *)cause;
    }
    return cause;
}

static const Cause *changed_membership(CauseSearch *search, const Terms *terms, TypeId type) {
    const Version *version = search->version;
    EACH (term, terms->attributes) {
        if (bitset_has(term->members, type) == term->is_excluded ||
            other_has(version, term->other_members, type) != term->is_excluded)
            continue;
        const Cause **cause = remembered(search, type, term->name);
        if (!*cause)
            *cause = term->is_excluded
                         ? cause_of_membership(version->other, version->in_other[type], term->name)
                         : cause_of_membership(version, type, term->name);
        return *cause;
    }
    return NULL;
}

static bool names_own_type(const Terms *terms, TypeId type) {
    EACH (named, terms->own_types)
        if (*named == type)
            return true;
    return false;
}

const Cause *cause_of_grant(CauseSearch *search, const AccessStatement *grant, TypeId source,
                            TypeId target) {
    const Version *version = search->version;
    const Terms *sources = terms_of(search, grant->source);
    const Terms *targets = terms_of(search, grant->target);
    const Cause *membership = NULL;
    if (!names_own_type(sources, source) && !names_own_type(targets, target) &&
        ((membership = changed_membership(search, sources, source)) ||
         (membership = changed_membership(search, targets, target))))
        return membership;
    const Cause **cause = &search->of_grant[grant - version->statements->grants.items];
    if (!*cause)
        *cause = cause_new(
            version, (Cause){.kind = CAUSE_RULE, .where = grant->where},
            format(search->arena, "allow %u %u", grant->source->index, grant->target->index));
    return *cause;
}

const Cause *cause_of_pair(CauseSearch *search, TypeId source, TypeId target) {
    const Version *version = search->version;
    bool is_targets = version->in_other[source] != NO_ID && version->in_other[target] == NO_ID;
    TypeId type = is_targets ? target : source;
    const char *name = policy_name(version->policy, type);
    const Cause **cause = remembered(search, type, NULL);
    if (!*cause)
        *cause = version->in_other[type] == NO_ID
                     ? cause_of_type(version, type)
                     : cause_new(version, (Cause){.kind = CAUSE_UNKNOWN, .type = name}, name);
    return *cause;
}
