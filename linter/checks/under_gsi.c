#include "checks/under_gsi.h"

/* In sources, a vendor that declares a private type again has made it its own. */
static bool is_lost_under_gsi(const Statements *statements, const Symbol *type) {
    const File *home = type->declared.file;
    return (home->partition == PARTITION_SYSTEM_EXT || home->partition == PARTITION_PRODUCT) &&
           (statements->is_as_written ? home->is_public : type->is_public);
}

const char *check_under_gsi(Checker *checker, const Rule *rule) {
    Arena *arena = checker->arena;
    const Statements *statements = checker->device->policy.statements;
    if (!statements)
        return "a binary policy does not show which partition declares a type; give its CIL";
    if (!checker->device->facts.is_treble)
        return NULL;
    EACH (label, statements->genfs_labels) {
        const Symbol *type = statements_lookup(statements, label->type);
        if (!type || !is_vendor_side(label->where.file->partition) ||
            !is_lost_under_gsi(statements, type))
            continue;
        const char *name = type->name->name;
        const char *home = PARTITION_NAMES[type->declared.file->partition];
        Draft draft = {
            .finding = {.rule = rule,
                        .type = name,
                        .entry = format(arena, "%s %s", label->file_system, label->path),
                        .headline = format(arena, "%s in %s is labelled %s, a type of %s",
                                           label->path, label->file_system, name, home),
                        .fix =
                            format(arena,
                                   "move this line to the private policy of %s, or use a type of "
                                   "the vendor's own",
                                   home),
                        .where = label->where},
            .partition = label->where.file->partition};
        finding_relate(arena, &draft.finding, "declared here", type->declared, false);
        checker_report(checker, &draft);
    }
    return NULL;
}
