#include "checkout/split_build.h"

#include "base/android.h"
#include "base/line_marks.h"
#include "base/path.h"

static void note(const Sources *sources, Location where, const char *subject, const char *headline,
                 const char *fix) {
    PUSH(sources->run->arena, sources->build->remarks,
         {"split-build", subject, headline, fix, true, where});
}

static void check_system_only(const Sources *sources, const WrittenPolicy *written) {
    Arena *arena = sources->run->arena;
    EACH (statement, written->system_only) {
        const File *file = statement->where.file;
        if (file->is_public || is_vendor_side(file->partition))
            note(sources, statement->where,
                 format(arena, "%s %s", statement->keyword, statement->name),
                 format(arena,
                        "the build refuses %s in %s policy, as it cannot give that statement a "
                        "version",
                        statement->keyword,
                        file->is_public ? "public" : PARTITION_NAMES[file->partition]),
                 "move it to a private folder of system_ext");
    }
}

static void check_names(const Sources *sources, const Statements *statements) {
    Arena *arena = sources->run->arena;
    EACH (symbol, statements->symbols) {
        const char *name = (*symbol)->name->name;
        bool is_reserved = equal(name, "all") || (sources->release.knows_not_self &&
                                                  (equal(name, "notself") || equal(name, "other")));
        if (is_reserved || strchr(name, '.'))
            note(sources, (*symbol)->declared, name,
                 format(arena,
                        "the build refuses the name %s: it turns the policy into CIL, where %s",
                        name, is_reserved ? "that word is reserved" : "no name has a dot"),
                 "choose another name");
    }
}

static bool needs_generated_name(const Expr *set) {
    return set->kind == EXPR_ALL || set->kind == EXPR_NOT || set->kind == EXPR_AND;
}

/* checkpolicy numbers such sets as it meets them, and the partitions must agree on the numbers of
 * the platform's. Up to Android 13, every `attributes` file comes before the platform's rules. */
static void check_early_sets(const Sources *sources, const AccessStatements *rules, Map *seen) {
    Arena *arena = sources->run->arena;
    EACH (rule, *rules) {
        const File *file = rule->where.file;
        if (release_partition(&sources->release, file->partition) == PARTITION_SYSTEM ||
            !(needs_generated_name(rule->source) || needs_generated_name(rule->target)) ||
            !equal(path_base(file->path), "attributes") ||
            !map_add(arena, seen, location_string(arena, rule->where)))
            continue;
        Span line = span_trim(file_line(file, rule->where.line));
        note(sources, rule->where, span_copy(arena, line),
             "up to Android 13 the build refuses a rule with -, ~ or * among its types in an "
             "attributes file: it takes the numbers of the platform's own sets of types",
             "move this line to a .te file that comes before the files that use it, such as "
             "attributes.te; hal_attribute() holds such a rule");
    }
}

/* The first thing in the folder that cannot come twice. */
static Location unrepeatable(const Sources *sources, const Statements *statements,
                             const char *folder) {
    Arena *arena = sources->run->arena;
    EACH (symbol, statements->symbols)
        if ((*symbol)->declared.file &&
            equal(path_folder(arena, (*symbol)->declared.file->path), folder))
            return (*symbol)->declared;
    EACH (label, statements->genfs_labels)
        if (equal(path_folder(arena, label->where.file->path), folder))
            return label->where;
    static const ContextsKind kinds[] = {PROPERTY_CONTEXTS, FILE_CONTEXTS};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        EACH (part, sources->parts->device->contexts_files[kinds[i]]) {
            EACH (file, part->originals) {
                MarkedLines lines = marked_lines(arena, *file, NULL);
                Location where;
                if (equal(path_folder(arena, (*file)->path), folder) &&
                    marked_lines_next(&lines, &(Span){0}, &where))
                    return where;
            }
        }
    }
    return (Location){0};
}

/* We read such a folder once. So do the builds of other releases. */
static void check_repeated_folders(const Sources *sources, const Statements *statements) {
    Arena *arena = sources->run->arena;
    Map listed = {0};
    Map reported = {0};
    EACH (folder, sources->settings.board->folders) {
        const char *path = path_tidy(arena, folder->path);
        if (map_add(arena, &listed, format(arena, "%s %s", folder->name, path)) ||
            !map_add(arena, &reported, path))
            continue;
        Location where = unrepeatable(sources, statements, path);
        if (where.file)
            note(sources, where, format(arena, "%s listed twice", path_base(path)),
                 format(arena,
                        "the makefiles list %s twice, so the build reads this line twice and "
                        "refuses it",
                        path),
                 "list the folder once; a makefile that is included twice can be the cause");
    }
}

void note_split_build_faults(const Sources *sources, const WrittenPolicy *written) {
    const Statements *statements = written->statements;
    check_system_only(sources, written);
    check_names(sources, statements);
    if (!sources->release.has_late_attributes) {
        Map seen = {0};
        check_early_sets(sources, &statements->assertions, &seen);
        check_early_sets(sources, &statements->grants, &seen);
    }
    if (sources->release.sdk >= ANDROID_11 && sources->release.sdk < ANDROID_15)
        check_repeated_folders(sources, statements);
}
