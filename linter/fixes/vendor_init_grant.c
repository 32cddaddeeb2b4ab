#include "fixes/vendor_init_grant.h"

#include "advice/catch_all.h"
#include "advice/refusals.h"
#include "base/path.h"

/* Beside the type's declaration, if that is ours: other products may lack the type. */
static const char *folder_for(Planner *planner, const char *type, const char *near) {
    const File *declarer = planner_declaration(planner, type).file;
    if (!declarer || !is_vendor_side(declarer->partition) ||
        repository_refusal(&planner->repository, declarer->path))
        return planner_nearest_folder(planner, "vendor", near);
    return planner_nearest_folder(planner, PARTITION_NAMES[declarer->partition], declarer->path);
}

static bool grant(Planner *planner, Fix *fix, const char *type, PropertyUse use) {
    Arena *arena = planner->arena;
    Analysis *analysis = planner->analysis;
    TypeId id = policy_find_type(analysis->policy, type);
    if (id == NO_ID || advice_for_unlabelled(analysis, type, true))
        return false;
    Proposal proposal =
        proposal_for_property(analysis, policy_find_type(analysis->policy, "vendor_init"), id, use);
    if (proposal_refusals(analysis, &proposal).count)
        return false;
    const char *folder = folder_for(planner, type, fix->cures.items[0]->where.file->path);
    const File *file =
        folder ? planner_read(planner, path_join(arena, folder, "vendor_init.te")) : NULL;
    const char *line = proposal.lines.items[0];
    if (file)
        edit_append(arena, &fix->edits, file, format(arena, "%s\n", line));
    else
        fix->refusal = "no vendor policy folder of this build is in this repository";
    fix->summary = fix->summary ? format(arena, "%s and %s", fix->summary, line)
                                : format(arena, "add %s", line);
    PUSH(arena, fix->types, type);
    return true;
}

static void grant_for_action(Planner *planner, Fix *fix, const RcAction *action) {
    const Device *device = planner->analysis->device;
    EACH (line, action->setprops) {
        const char *type = contexts_lookup(device->property_contexts, line->name).type;
        if (has_property_reference(line->name) || vendor_init_may_set(device, line->name) ||
            strings_contain(&fix->types, type) || grant(planner, fix, type, WANTS_TO_SET))
            continue;
        fix->refusal = format(planner->arena, "the block would run, but init would refuse %s",
                              location_string(planner->arena, line->where));
    }
}

static bool sets_in_block(const Device *device, const RcAction *action, const char *type) {
    EACH (line, action->setprops)
        if (equal(contexts_lookup(device->property_contexts, line->name).type, type))
            return true;
    return false;
}

void plan_vendor_init_grant(Planner *planner, Fix *fix) {
    const Device *device = planner->analysis->device;
    const char *type = fix->cures.items[0]->type;
    PropertyUse use = WANTS_TO_READ;
    /* Once a block is no longer dropped, its own lines count. */
    LIST(const RcAction *) blocks = {0};
    EACH (finding, fix->cures) {
        if (!equal((*finding)->rule->id, "vendor-trigger-dropped"))
            use = WANTS_TO_SET;
        EACH (script, device->init.scripts)
            EACH (action, script->actions)
                if (location_compare(action->where, (*finding)->where) == 0)
                    PUSH(planner->arena, blocks, action);
    }
    EACH (block, blocks)
        use = sets_in_block(device, *block, type) ? WANTS_TO_SET : use;
    if (!grant(planner, fix, type, use))
        return;
    EACH (block, blocks)
        grant_for_action(planner, fix, *block);
}
