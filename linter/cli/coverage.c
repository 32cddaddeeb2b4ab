#include "cli/coverage.h"

#include "base/path.h"
#include "files/file_names.h"
#include "files/git_tree.h"
#include "input/product_search.h"

static bool is_passed_over(Arena *arena, const Device *device, const char *real_path) {
    for (size_t i = 0; device && i < device->passed_over.count; i++)
        if (equal(path_real(arena, device->passed_over.items[i]), real_path))
            return true;
    return false;
}

void coverage_add(Coverage *coverage, const GitChange *change, const Invocation *invocation) {
    Arena *arena = invocation->run->arena;
    const GitTree *tree = (const GitTree *)invocation->tree;
    EACH (path, change->changed_paths) {
        const ListedEntry *entry = map_get(tree->own, *path);
        if (entry && is_policy_file_name(*path) &&
            (git_tree_has_read(invocation->tree, *path) ||
             (entry->kind == ENTRY_LINK && map_get(&tree->looked_up, *path)) ||
             is_passed_over(arena, invocation->device, path_join(arena, tree->top, *path))))
            PUSH(arena, coverage->accounted, *path);
    }
    EACH (path, tree->read_in_order)
        coverage->reads_repository =
            coverage->reads_repository || (**path != '/' && is_policy_file_name(*path));
}

void coverage_join(Arena *arena, Coverage *coverage, const Coverage *more) {
    strings_extend(arena, &coverage->accounted, &more->accounted);
    coverage->reads_repository |= more->reads_repository;
}

void wire_coverage(Wire *wire, Coverage *coverage) {
    wire_strings(wire, &coverage->accounted);
    WIRE(wire, coverage->reads_repository);
}

/* Gives whether any of them has a reader. */
static bool add_readers(const GitChange *change, const Invocation *invocation, Strings *unread) {
    Arena *arena = invocation->run->arena;
    InputRequest request = invocation_request(invocation);
    if (!request_reads_makefiles(&request) || invocation->options->operands.count)
        return false;
    Strings real_paths = {0};
    EACH (path, *unread)
        PUSH(arena, real_paths, path_join(arena, ((const GitTree *)change->after)->top, *path));
    Strings readers =
        products_that_read(git_tree_for(invocation->run, change->after), &request, &real_paths);
    Map listed = {0};
    EACH (target, invocation->targets)
        map_add(arena, &listed, target_name(arena, *target));
    bool has_any = false;
    for (size_t i = 0; i < unread->count && i < readers.count; i++) {
        if (!readers.items[i] || map_get(&listed, readers.items[i]))
            continue;
        unread->items[i] =
            format(arena, "%s (%s would read it)", unread->items[i], readers.items[i]);
        has_any = true;
    }
    return has_any;
}

bool coverage_note_unread(const Coverage *coverage, const GitChange *change,
                          const Invocation *invocation, Result *result) {
    enum { MOST_NAMED = 20 };
    Run *run = invocation->run;
    Map accounted = {0};
    EACH (path, coverage->accounted)
        map_add(run->arena, &accounted, *path);
    Strings unread = {0};
    EACH (path, change->changed_paths)
        if (map_get(((const GitTree *)change->after)->own, *path) && is_policy_file_name(*path) &&
            !map_get(&accounted, *path))
            PUSH(run->arena, unread, *path);
    if (!unread.count)
        return true;
    strings_sort(&unread);
    bool has_reader = add_readers(change, invocation, &unread);
    const char *names = join_some(run->arena, &unread, MOST_NAMED);
    PUSH(run->arena, result->notices,
         format(run->arena, "changed, but not in the input of this run, and so not checked: %s",
                names));
    return coverage->reads_repository ||
           FAIL(run,
                "%s changed, but all the input lies outside this repository, so the change was "
                "not checked; %s",
                names,
                has_reader ? "add that product to the configuration"
                           : "give the paths from the configuration's own folder");
}
