#include "checkout/public_limits.h"

#include "checkout/source_words.h"

static void check_statements(Run *run, const WrittenPolicy *written) {
    Arena *arena = run->arena;
    Location previous = {0};
    EACH (statement, written->unversionable) {
        const Symbol *type = statements_find(written->statements, statement->name);
        const char *message = NULL;
        if (statement->where.file->is_public)
            message = format(arena,
                             "public policy cannot hold a %s statement, as the build cannot give "
                             "it a version; move this line to a private folder",
                             statement->keyword);
        else if (equal(statement->keyword, "typealias") &&
                 is_vendor_side(statement->where.file->partition) && type && type->is_public)
            message = format(
                arena,
                "vendor policy cannot give an alias to the public type %s; use that name itself",
                statement->name);
        if (message && location_compare(previous, statement->where) != 0)
            run_add_fault(run, (Fault){.where = previous = statement->where, .message = message});
    }
}

static bool defines(const File *file, const char *quoted) {
    const char *at = strstr(file->data, quoted);
    return at && at - file->data >= (ptrdiff_t)strlen("define(") &&
           starts_with(at - strlen("define("), "define(");
}

static void check_private_macro(Run *run, const Files *files, const char *name, Location defined) {
    const char *quoted = format(run->arena, "`%s'", name);
    EACH (file, *files)
        if ((*file)->is_public && defines(*file, quoted))
            return;
    EACH (file, *files) {
        const char *at = (*file)->is_public && ends_with((*file)->path, ".te")
                             ? next_word(*file, (*file)->data, name)
                             : NULL;
        if (at && at[strlen(name)] == '(')
            run_add_fault(
                run,
                (Fault){
                    location_of(*file, at),
                    format(run->arena,
                           "unknown macro %s: public policy cannot see this private definition: %s",
                           name, location_string(run->arena, defined)),
                    defined});
    }
}

/* We expand a public file together with its partition's private ones, so their macros seem known.
 */
static void check_private_macros(Run *run, const Files *files) {
    EACH (file, *files) {
        if ((*file)->is_public || is_vendor_side((*file)->partition) ||
            !ends_with((*file)->path, "te_macros"))
            continue;
        for (const char *at = (*file)->data; (at = next_word(*file, at, "define")); at++) {
            if (!starts_with(at, "define(`"))
                continue;
            const char *name = at + strlen("define(`");
            check_private_macro(run, files, arena_strndup(run->arena, name, strcspn(name, "'\n")),
                                location_of(*file, at));
        }
    }
}

void check_public_limits(Run *run, const Files *files, const WrittenPolicy *written) {
    check_statements(run, written);
    check_private_macros(run, files);
}

bool hide_later_names(Run *run, const PolicyText *text, const Map *marked_files,
                      Statements *statements) {
    if (!text->vendors_view)
        return true;
    const WrittenPolicy *seen = conf_read(run, statements->pool, text->vendors_view, marked_files);
    if (!seen)
        return false;
    EACH (symbol, statements->symbols)
        EACH (file, text->guarded_files)
            if ((*symbol)->declared.file == *file &&
                !statements_lookup(seen->statements, (*symbol)->name))
                (*symbol)->is_public = false;
    return true;
}
