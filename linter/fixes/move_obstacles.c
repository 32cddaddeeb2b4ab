#include "fixes/move_obstacles.h"

#include "base/path.h"
#include "checkout/source_words.h"
#include "fixes/nearby_files.h"
#include "fixes/written_rules.h"

static bool is_same_place(Arena *arena, Location a, Location b) {
    return a.line == b.line &&
           equal(path_real(arena, a.file->path), path_real(arena, b.file->path));
}

static Location other_declaration(Planner *planner, Fix *fix, const char *type, Location own) {
    TeStatements statements = nearby_statements(planner, fix, type);
    EACH (statement, statements) {
        const Spans *words = &statement->words;
        const char *keyword = span_copy(planner->arena, words->items[0]);
        Location where = location_of(statement->file, statement->text.start);
        if ((equal(keyword, "type") || (words->count == 2 && ends_with(keyword, "_prop"))) &&
            !is_same_place(planner->arena, where, own))
            return where;
    }
    return (Location){0};
}

static Location vendor_use(Planner *planner, Fix *fix, const char *type) {
    static const char *const exempt[] = {"appdomain", "vendor_init", NULL};
    WrittenRules rules = written_rules(planner, fix, type);
    EACH (rule, rules)
        if (bitset_has(rule->types.known, policy_find_type(planner->analysis->policy, type)) &&
            is_for_outsider(planner, rule, "coredomain", exempt))
            return rule->where;
    return (Location){0};
}

static bool is_built_label(Planner *planner, const char *type, Location where) {
    EACH (entry, *contexts_of_type(planner->analysis->device->property_contexts, type))
        if (is_same_place(planner->arena, (*entry)->where, where))
            return true;
    return false;
}

static Location unbuilt_label(Planner *planner, Fix *fix, const char *type) {
    const char *label = format(planner->arena, "object_r:%s", type);
    EACH (file, *nearby_files(planner, fix))
        for (const char *at = (*file)->data; (at = te_next_mention(*file, at, label)); at++)
            if (!is_built_label(planner, type, location_of(*file, at)))
                return location_of(*file, at);
    return (Location){0};
}

const char *move_obstacle(Planner *planner, Fix *fix, const TeStatement *declaration) {
    Arena *arena = planner->arena;
    const char *type = span_copy(arena, declaration->words.items[1]);
    Location own = location_of(declaration->file, declaration->text.start);
    const struct {
        Location where;
        const char *verb;
    } obstacles[] = {{other_declaration(planner, fix, type, own), "also declares"},
                     {vendor_use(planner, fix, type), "lets a vendor domain use"},
                     {unbuilt_label(planner, fix, type), "gives a name the label"}};
    for (size_t i = 0; i < COUNT_OF(obstacles); i++)
        if (obstacles[i].where.file)
            return format(arena, "%s, which this build does not take, %s %s",
                          location_string(arena, obstacles[i].where), obstacles[i].verb, type);
    return NULL;
}
