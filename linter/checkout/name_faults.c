#include "checkout/name_faults.h"

#include "checkout/declaration_search.h"
#include "checkout/policy_files.h"

typedef struct {
    const Sources *sources;
    const Recipe *recipe;
    Run *run;
    Arena *arena;
    WrittenPolicy *written;
    Declarations elsewhere;
} Names;

static bool is_visible(const Names *names, const Symbol *symbol, const File *user) {
    const Release *release = &names->sources->release;
    Partition owner = release_partition(release, symbol->declared.file->partition);
    bool needs_public =
        user->is_public || (is_vendor_side(user->partition) && !is_vendor_side(owner));
    /* Public files guard their use of a later name as they guard the name. */
    if (!symbol->is_public && user->is_public && symbol->declared.file->is_public &&
        strstr(user->data, "starting_at_board_api"))
        needs_public = false;
    return owner <= release_partition(release, user->partition) &&
           (symbol->is_public || !needs_public);
}

static const char *side_of(Arena *arena, const File *file) {
    if (is_vendor_side(file->partition))
        return PARTITION_NAMES[file->partition];
    return format(arena, "%s %s", PARTITION_NAMES[file->partition],
                  file->is_public ? "public" : "private");
}

static void report_hidden(Names *names, const NameUse *use) {
    Arena *arena = names->arena;
    const Symbol *symbol = use->symbol;
    const char *place = location_string(arena, symbol->declared);
    const char *message =
        symbol->declared.file->is_public && !symbol->is_public
            ? format(arena,
                     "unknown type %s: vendor policy is built at an earlier API level than this "
                     "declaration: %s",
                     symbol->name->name, place)
            : format(arena, "unknown type %s: %s policy cannot see this %s declaration: %s",
                     symbol->name->name, side_of(arena, use->where.file),
                     side_of(arena, symbol->declared.file), place);
    run_add_fault(names->run, (Fault){use->where, message, symbol->declared});
}

static bool was_read(const Names *names, const File *file) {
    EACH (own, names->sources->files)
        if (equal((*own)->path, file->path))
            return true;
    return false;
}

static const char *likely_typo(const Names *names, const char *name) {
    enum { MOST_SUGGESTIONS = 200 }; /* each one compares the name with every type */
    Arena *arena = names->arena;
    const Statements *statements = names->written->statements;
    const char *prefixed =
        starts_with(name, "vendor_") ? name + strlen("vendor_") : format(arena, "vendor_%s", name);
    if (statements_find(statements, prefixed))
        return format(arena, "; did you mean '%s'?", prefixed);
    Strings known = {0};
    EACH (symbol, statements->symbols)
        if ((*symbol)->kind != SYMBOL_UNDECLARED && names->run->faults.count < MOST_SUGGESTIONS)
            PUSH(arena, known, (*symbol)->name->name);
    return did_you_mean_if_close(arena, name, &known);
}

static void report_unknown(Names *names, const char *name, Location where, bool is_macro) {
    Arena *arena = names->arena;
    const Location *place = map_get(&names->elsewhere.places, name);
    const char *hint = place || is_macro ? "" : likely_typo(names, name);
    if (place && !was_read(names, place->file))
        hint =
            format(arena, ": it is declared at %s, but that folder is not among the policy folders",
                   location_string(arena, *place));
    else if (place && span_contains(file_line(place->file, place->line), "define("))
        hint = format(arena, ": the macro at %s is not seen by %s policy, or comes after this file",
                      location_string(arena, *place), side_of(arena, where.file));
    else if (place)
        hint =
            format(arena, ": this build leaves out its declaration at %s, or gives it another name",
                   location_string(arena, *place));
    else if (!*hint)
        hint = names->elsewhere.is_whole ? ": no folder of the checkout declares it"
                                         : ": no policy folder, and none beside them, declares it";
    run_add_fault(names->run,
                  (Fault){where,
                          format(arena, "unknown %s %s%s", is_macro ? "macro" : "type", name, hint),
                          place ? *place : (Location){0}});
}

static void check_uses(Names *names) {
    const WrittenPolicy *written = names->written;
    Strings missing = {0};
    EACH (use, written->uses)
        if (use->symbol->kind == SYMBOL_UNDECLARED)
            PUSH(names->arena, missing, use->symbol->name->name);
    EACH (call, written->macro_calls)
        PUSH(names->arena, missing, call->name);
    if (missing.count)
        names->elsewhere = declarations_search(&names->sources->all, names->sources->top, &missing);
    Map seen = {0};
    EACH (call, written->macro_calls)
        if (map_add(names->arena, &seen, call->name))
            report_unknown(names, call->name, call->where, true);
    EACH (use, written->uses) {
        if (use->symbol->kind == SYMBOL_UNDECLARED)
            report_unknown(names, use->symbol->name->name, use->where, false);
        else if (!names->recipe->is_one_unit && !is_visible(names, use->symbol, use->where.file))
            report_hidden(names, use);
    }
}

static void check_order(Names *names) {
    EACH (use, names->written->early_uses) {
        const Symbol *symbol = use->symbol;
        if (symbol->kind == SYMBOL_UNDECLARED || !is_visible(names, symbol, use->where.file))
            continue;
        const char *message =
            format(names->arena,
                   "%s is declared only later, at %s; a statement that gives attributes or aliases "
                   "must come after that, so move one of the two",
                   symbol->name->name, location_string(names->arena, symbol->declared));
        run_add_fault(names->run, (Fault){use->where, message, symbol->declared});
    }
}

/* Only the build's test of the assertions compiles both sides in one go. Without that test, they
 * meet first in secilc, which accepts a declaration that says the same again. The
 * versioned labels always come in there. */
static bool is_accepted(const Names *names, const Repeat *repeat) {
    const File *first = repeat->first.file;
    if (!repeat->replacement || names->recipe->is_one_unit)
        return false;
    if (repeat->second.file == names->sources->versioned_genfs)
        return true;
    return names->sources->build->ignores_neverallows &&
           is_vendor_side(repeat->second.file->partition) &&
           !policy_file_is_seen_by(first, repeat->second.file->partition, &names->sources->release);
}

static void check_repeats(Names *names) {
    EACH (repeat, names->written->repeats) {
        if (is_accepted(names, repeat)) {
            PUSH(names->arena, names->written->edits, {repeat->text, repeat->replacement});
            continue;
        }
        bool blames_first = repeat->first.file->partition > repeat->second.file->partition;
        Location kept = blames_first ? repeat->second : repeat->first;
        run_add_fault(names->run,
                      (Fault){blames_first ? repeat->first : repeat->second,
                              format(names->arena, "%s is declared twice: here, and at %s",
                                     repeat->name, location_string(names->arena, kept)),
                              kept});
    }
}

bool check_source_names(const Sources *sources, const Recipe *recipe, WrittenPolicy *written) {
    Run *run = sources->run;
    Names names = {
        .sources = sources, .recipe = recipe, .run = run, .arena = run->arena, .written = written};
    check_repeats(&names);
    check_uses(&names);
    check_order(&names);
    return !run->error;
}
