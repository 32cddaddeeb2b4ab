#include "fixes/nearby_files.h"

#include "base/limits.h"
#include "base/path.h"

#include <fnmatch.h>

typedef struct {
    Planner *planner;
    Files *files;
    Map seen;
    size_t entries;
    const char *trouble;
} Walk;

TextKind text_kind(const char *path) {
    static const struct {
        const char *pattern;
        TextKind kind;
    } kinds[] = {
        {"*.te", POLICY_TEXT},
        {"*_macros", POLICY_TEXT},
        {"attributes", POLICY_TEXT},
        {"*.m4", POLICY_TEXT},
        {"*.cil", POLICY_TEXT},
        {"*.te.in", POLICY_TEXT},
        {"*_contexts", LABELS_TEXT},
        {"*.rc", LABELS_TEXT},
        {"*.sh", LABELS_TEXT},
        {"*.mk", MAKEFILE_TEXT},
        {"*_contexts_*", LABELS_TEXT},
        {"*_contexts.in", LABELS_TEXT},
        {".treble-lint*.yaml", SETTINGS_TEXT},
    };
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (fnmatch(kinds[i].pattern, path_base(path), FNM_PERIOD) == 0)
            return kinds[i].kind;
    return NAMES_NO_TYPES;
}

static void add_file(Walk *walk, const char *path) {
    Planner *planner = walk->planner;
    if (tree_followed_kind(planner->tree, path) != ENTRY_FILE ||
        !map_add(planner->arena, &walk->seen, path_real(planner->arena, path)))
        return;
    const File *file = planner_read(planner, path);
    if (file)
        PUSH(planner->arena, *walk->files, file);
    else
        walk->trouble = format(planner->arena, "%s cannot be read", path);
}

static void add_folder(Walk *walk, const char *folder, bool goes_down) {
    Planner *planner = walk->planner;
    Tree *tree = planner->tree;
    Strings names = tree->list(tree, folder);
    if (tree->run->error)
        walk->trouble = tree->run->error;
    tree->run->error = NULL;
    if ((walk->entries += names.count) > LIMIT_REPOSITORY_ENTRIES)
        walk->trouble = format(planner->arena, "the repository has more than %d files",
                               LIMIT_REPOSITORY_ENTRIES);
    EACH (name, names) {
        const char *path = path_join(planner->arena, folder, *name);
        if ((**name == '.' && text_kind(path) != SETTINGS_TEXT) || walk->trouble)
            continue;
        if (tree->kind(tree, path) != ENTRY_FOLDER) {
            if (text_kind(path) != NAMES_NO_TYPES && (goes_down || **name != '.'))
                add_file(walk, path);
        } else if (goes_down && !repository_refusal(&planner->repository, path)) {
            add_folder(walk, path, true);
        }
    }
}

const Files *nearby_files(Planner *planner, Fix *fix) {
    if (!planner->policy_files) {
        const Device *device = planner->analysis->device;
        Walk walk = {.planner = planner, .files = NEW(planner->arena, Files)};
        add_folder(&walk, repository_spelling(&planner->repository, planner->repository.top), true);
        EACH (folder, device->build->folders)
            if (!equal(folder->name, "platform"))
                add_folder(&walk, folder->path, false);
        EACH (file, device->build->included)
            add_file(&walk, (*file)->path);
        planner->policy_files = walk.files;
        planner->policy_files_trouble = walk.trouble;
    }
    if (planner->policy_files_trouble)
        fix->refusal = format(planner->arena, "not every use of the type can be found: %s",
                              planner->policy_files_trouble);
    return fix->refusal ? NULL : planner->policy_files;
}

TeStatements nearby_statements(Planner *planner, Fix *fix, const char *type) {
    TeStatements found = {0};
    const Files *files = nearby_files(planner, fix);
    for (size_t i = 0; files && i < files->count; i++) {
        const File *file = files->items[i];
        const char *next = te_next_mention(file, file->data, type);
        TextKind kind = next ? text_kind(file->path) : NAMES_NO_TYPES;
        if (!next || (kind != POLICY_TEXT && kind != NAMES_NO_TYPES))
            continue;
        TeStatements statements = te_statements(planner->arena, file);
        EACH (statement, statements) {
            if (next && next < statement->text.start)
                next = te_next_mention(file, statement->text.start, type);
            if (next && next < statement->text.start + statement->text.length)
                PUSH(planner->arena, found, *statement);
        }
    }
    return found;
}
