#include "fixes/system_ext_folder.h"

#include "base/android.h"
#include "base/path.h"
#include "make/parser.h"

typedef struct {
    Planner *planner;
    Fix *fix;
    const char *role, *variable;
    const char *vendor_folder;
    const char *tail; /* system_ext/public or system_ext/private */
} NewFolder;

/* Beside a folder called vendor or odm, and inside any other. */
static const char *beside(Arena *arena, const char *vendor_folder, const char *tail) {
    const char *base = path_base(vendor_folder);
    bool goes_up = equal(base, "vendor") || equal(base, "odm");
    return path_join(arena, goes_up ? path_folder(arena, vendor_folder) : vendor_folder, tail);
}

static int indent_of(Span line) {
    return (int)strspn(line.start, " ");
}

/* A statement that names the vendor's folder, as far as its text shows. */
typedef struct {
    const MakeStatement *statement;
    const char *spelling;
    size_t matched, nearness;
} Naming;

static Naming read_naming(Arena *arena, const FolderOrigin *origin, Location where) {
    Naming naming = {
        makefile_statement_at(makefile_parse(arena, where.file->path, where.file), where.line),
        origin->name, 0,
        shared_length(path_real(arena, where.file->path), path_real(arena, origin->path))};
    Span word;
    for (Span rest = naming.statement ? naming.statement->argument : span_of("");
         span_next_word(&rest, &word);) {
        const char *written = span_copy(arena, word);
        const char *end = starts_with(written, "$(") ? strstr(written, ")/") : NULL;
        const char *known = end ? end + 1 : written;
        if (ends_with(origin->name, known) && strlen(known) > naming.matched) {
            naming.matched = strlen(known);
            naming.spelling = written;
        }
    }
    return naming;
}

/* The line goes after the one that names the vendor's folder, so the same products get both. */
static void name_in_makefile(const NewFolder *folder, const FolderOrigin *origin) {
    Arena *arena = folder->planner->arena;
    Naming best = {0};
    EACH (where, origin->assignments) {
        Naming naming = read_naming(arena, origin, *where);
        if (!best.statement || (naming.statement &&
                                (naming.matched != best.matched ? naming.matched > best.matched
                                                                : naming.nearness > best.nearness)))
            best = naming;
    }
    if (!best.statement)
        return;
    const MakeStatement *statement = best.statement;
    const File *file = statement->where.file;
    uint32_t last = line_at(file, statement->whole.start + statement->whole.length - 1);
    /* A backslash at the very end would take the new line in. */
    bool is_continued = ends_with(span_copy(arena, span_trim(file_line(file, last))), "\\");
    edit_insert_after(arena, &folder->fix->edits, file, last,
                      format(arena, "%s%.*s%s += %s\n", is_continued ? "\n" : "",
                             indent_of(statement->whole), statement->whole.start, folder->variable,
                             beside(arena, best.spelling, folder->tail)));
}

static void name_in_configuration(const NewFolder *folder, Location where) {
    Planner *planner = folder->planner;
    Arena *arena = planner->arena;
    const File *file = planner_read(planner, where.file->path);
    uint32_t line = file ? where.line : 0;
    while (line && !span_starts_with(span_trim(file_line(file, line)), "vendor:") &&
           !span_starts_with(span_trim(file_line(file, line)), "odm:"))
        line--;
    if (!line || strstr(file->data, format(arena, " %s:", folder->role))) {
        folder->fix->refusal = format(arena, "first give %s a folder of this repository in %s",
                                      folder->role, where.file->path);
        return;
    }
    const char *path =
        path_relative(arena, path_real(arena, path_folder(arena, file->path)),
                      path_real(arena, beside(arena, folder->vendor_folder, folder->tail)));
    edit_insert_after(
        arena, &folder->fix->edits, file, line - 1,
        format(arena, "%*s%s: %s\n", indent_of(file_line(file, line)), "", folder->role, path));
    folder->fix->summary = format(arena, "%s; add %s to %s in your makefiles", folder->fix->summary,
                                  path, folder->variable);
}

static void name_folder(const NewFolder *folder) {
    Planner *planner = folder->planner;
    Arena *arena = planner->arena;
    const char *real = path_real(arena, folder->vendor_folder);
    EACH (origin, planner->analysis->device->build->folder_origins) {
        if (origin->assignments.count && equal(path_real(arena, origin->path), real)) {
            name_in_makefile(folder, origin);
            return;
        }
    }
    EACH (path, planner->config->paths) {
        if (equal(path_real(arena, path->path), real)) {
            name_in_configuration(folder, path->where);
            return;
        }
    }
    folder->fix->refusal = format(arena,
                                  "the build takes no %s folder from this repository; first make "
                                  "one, and add it to %s and to the input",
                                  folder->role, folder->variable);
}

const char *system_ext_folder(Planner *planner, Fix *fix, bool is_public, const char *vendor_file) {
    static const char *const variables[2][2] = {
        {"BOARD_PLAT_PRIVATE_SEPOLICY_DIR", "BOARD_PLAT_PUBLIC_SEPOLICY_DIR"},
        {"SYSTEM_EXT_PRIVATE_SEPOLICY_DIRS", "SYSTEM_EXT_PUBLIC_SEPOLICY_DIRS"}};
    Arena *arena = planner->arena;
    const Device *device = planner->analysis->device;
    NewFolder folder = {planner,
                        fix,
                        is_public ? "system-ext-public" : "system-ext-private",
                        variables[device->facts.sdk >= ANDROID_12][is_public],
                        path_folder(arena, path_real(arena, vendor_file)),
                        is_public ? "system_ext/public" : "system_ext/private"};
    const char *path = planner_nearest_folder(planner, folder.role, vendor_file);
    if (path)
        return path;
    path =
        repository_spelling(&planner->repository, beside(arena, folder.vendor_folder, folder.tail));
    if (device->facts.sdk < ANDROID_10 &&
        source_build_folders(arena, device->build, folder.role).count)
        fix->refusal =
            format(arena, "Android 9 takes one folder in %s, and that is not in this repository",
                   folder.variable);
    else if (planner->tree->list(planner->tree, path).count)
        fix->refusal = format(arena, "%s has files that this build does not take", path);
    else
        name_folder(&folder);
    return fix->refusal ? NULL : path;
}
