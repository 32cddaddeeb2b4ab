#include "fixes/denial_fix.h"

#include "base/path.h"
#include "denials/call_advice.h"

/* The nearer a file lies to the device's folder, the fewer products are likely to have it. */
static size_t nearness(const Planner *planner, const File *file) {
    Arena *arena = planner->arena;
    const char *folder = planner->analysis->device->build->device_folder;
    return folder ? shared_length(format(arena, "%s/", path_real(arena, folder)),
                                  path_real(arena, file->path))
                  : 0;
}

static bool is_ours(const Planner *planner, const File *file) {
    return file && !repository_refusal(&planner->repository, file->path);
}

static bool comes_later(const Planner *planner, const File *file, const File *other) {
    if (file->partition != other->partition)
        return file->partition > other->partition;
    return is_ours(planner, file) &&
           (!is_ours(planner, other) || nearness(planner, file) >= nearness(planner, other));
}

/* Of the types that the lines name, the one whose file the fewest partitions and products see. In
 * doubt that is the last: a rule goes with its target. */
static const File *latest_declarer(Planner *planner, Fix *fix, const Remedy *remedy) {
    const File *latest = NULL;
    EACH (outcome, remedy->outcomes) {
        const char *const names[] = {outcome->domain, outcome->type};
        for (size_t i = 0; i < COUNT_OF(names); i++) {
            const File *file = planner_declaration(planner, or_empty(names[i])).file;
            if (names[i] && !strings_contain(&fix->types, names[i]))
                PUSH(planner->arena, fix->types, names[i]);
            if (file && (!latest || comes_later(planner, file, latest)))
                latest = file;
        }
    }
    return latest;
}

static size_t files_in(const Planner *planner, const char *folder) {
    size_t count = 0;
    EACH (file, planner->analysis->device->build->files) {
        const char *below = path_below(folder, (*file)->path);
        count += below && !strchr(below, '/');
    }
    return count;
}

/* The repository's folder of that role which holds the file `wanted`, or is nearest to it; else its
 * largest one. */
static const char *folder_of_role(const Planner *planner, const char *role, const char *wanted) {
    Strings folders = source_build_folders(planner->arena, planner->analysis->device->build, role);
    const char *largest = NULL;
    const char *holder = NULL;
    EACH (folder, folders) {
        if (repository_refusal(&planner->repository, *folder))
            continue;
        if (!largest || files_in(planner, *folder) > files_in(planner, largest))
            largest = *folder;
        if (wanted && equal(path_folder(planner->arena, wanted), *folder))
            holder = *folder;
    }
    if (!holder && wanted)
        holder = planner_nearest_folder(planner, role, wanted);
    return holder ? holder : largest;
}

/* A shared folder must not name a domain that only this device has. */
static const char *folder_for(Planner *planner, const Remedy *remedy, const File *declarer) {
    static const char *const roles[] = {[PARTITION_SYSTEM_EXT] = "system-ext-private",
                                        [PARTITION_PRODUCT] = "product-private",
                                        [PARTITION_VENDOR] = "vendor",
                                        [PARTITION_ODM] = "odm"};
    const PolicyLine *first = remedy->lines.items;
    const char *wanted = is_ours(planner, declarer) ? declarer->path : NULL;
    Partition earliest = first->is_for_vendor ? PARTITION_VENDOR : PARTITION_SYSTEM_EXT;
    if (declarer && declarer->partition == earliest + 1)
        return folder_of_role(planner, roles[earliest + 1], wanted);
    const char *folder = folder_of_role(planner, roles[earliest], wanted);
    return folder ? folder : folder_of_role(planner, roles[earliest + 1], wanted);
}

/* Several denials can share a new type, which is declared once: in the folder of the first. */
static const char *folder_with_new_type(Planner *planner, const Remedy *remedy,
                                        const char *folder) {
    EACH (outcome, remedy->outcomes) {
        if (!outcome->place || !folder || planner_declaration(planner, outcome->type).file)
            continue;
        const char *first = map_get(&planner->folders_of_new_types, outcome->type);
        if (first)
            return first;
        map_put(planner->arena, &planner->folders_of_new_types, outcome->type, folder);
    }
    return folder;
}

/* A domain's rules go in the file that declares it, whatever that is called. */
static const char *path_for(Planner *planner, const char *folder, const PolicyLine *line) {
    Arena *arena = planner->arena;
    const char *domain = arena_strndup(arena, line->file, strcspn(line->file, "."));
    const File *declarer = type_is_in(planner->analysis, domain, "domain")
                               ? planner_declaration(planner, domain).file
                               : NULL;
    return declarer && equal(path_folder(arena, declarer->path), folder)
               ? declarer->path
               : path_join(arena, folder, line->file);
}

static bool holds(Analysis *after, const Outcome *outcome) {
    const Policy *policy = after->policy;
    bool is_exact = false;
    if (outcome->place)
        return equal(or_empty(object_label(after, outcome->place, "", &is_exact)), outcome->type);
    TypeId domain = policy_find_type(policy, outcome->domain);
    TypeId type = policy_find_type(policy, outcome->type);
    ClassId class_id = policy_find_class(policy, outcome->class_name);
    if (domain == NO_ID || type == NO_ID || class_id == NO_ID)
        return false;
    Permissions allowed = policy_allowed(policy, domain, type, class_id);
    EACH (name, outcome->permissions)
        if (!(allowed & policy_find_permission(policy, class_id, *name)))
            return false;
    return true;
}

static bool has_worked(const Fix *fix, Analysis *after) {
    const Remedy *remedy = fix->context;
    EACH (outcome, remedy->outcomes)
        if (!holds(after, outcome))
            return false;
    return true;
}

Fix *plan_denial_fix(Planner *planner, const Remedy *remedy) {
    Arena *arena = planner->arena;
    Fix *fix = NEW(arena, Fix);
    *fix = (Fix){.summary = remedy->record->headline,
                 .safety = FIX_UNSAFE,
                 .has_worked = has_worked,
                 .context = remedy};
    const char *folder = folder_for(planner, remedy, latest_declarer(planner, fix, remedy));
    folder = folder_with_new_type(planner, remedy, folder);
    if (!folder)
        fix->refusal =
            format(arena, "no %s policy folder of this build is in this repository",
                   remedy->lines.items->is_for_vendor ? "vendor" : "private system_ext or product");
    EACH (line, remedy->lines) {
        const char *path = folder ? path_for(planner, folder, line) : NULL;
        const File *file = path ? planner_read(planner, path) : NULL;
        if (file)
            edit_append(arena, &fix->edits, file, format(arena, "%s\n", line->text));
        else if (path)
            fix->refusal = format(arena, "%s cannot be read", path);
    }
    return fix;
}

void plan_call_grant(Planner *planner, Fix *fix) {
    Findings cures = fix->cures;
    const Remedy *remedy = remedy_for_call(planner->analysis, planner->findings, cures.items[0]);
    if (!remedy)
        return;
    Strings lines = {0};
    EACH (line, remedy->lines)
        PUSH(planner->arena, lines, line->text);
    *fix = *plan_denial_fix(planner, remedy);
    fix->cures = cures;
    fix->summary = format(planner->arena, "add %s", join(planner->arena, &lines, ", "));
}
