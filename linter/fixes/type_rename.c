#include "fixes/type_rename.h"

#include "checkout/source_words.h"
#include "fixes/nearby_files.h"
#include "fixes/te_text.h"
#include "make/parser.h"

typedef struct {
    Planner *planner;
    Fix *fix;
    const File *file;
} Renaming;

static void rename_at(Renaming *renaming, const char *at) {
    Fix *fix = renaming->fix;
    Arena *arena = renaming->planner->arena;
    const char *outside = repository_refusal(&renaming->planner->repository, renaming->file->path);
    if (outside && !fix->refusal)
        fix->refusal = format(arena, "%s, and it names %s too", outside, fix->old_name);
    edit_replace(arena, &fix->edits, renaming->file, (Span){at, strlen(fix->old_name)},
                 fix->new_name);
}

static void refuse_at(Renaming *renaming, const char *at, const char *cause) {
    Arena *arena = renaming->planner->arena;
    if (!renaming->fix->refusal)
        renaming->fix->refusal =
            format(arena, "%s %s", location_string(arena, location_of(renaming->file, at)), cause);
}

static bool follows(const File *file, const char *at, const char *text) {
    return (size_t)(at - file->data) >= strlen(text) && starts_with(at - strlen(text), text);
}

/* A makefile can give the name to m4. Through another variable, we could not tell its uses. */
static void rename_in_makefile(Renaming *renaming, const char *at) {
    const File *file = renaming->file;
    const MakeStatement *line = makefile_statement_at(
        makefile_parse(renaming->planner->arena, file->path, file), line_at(file, at));
    if (line && span_is(line->name, "BOARD_SEPOLICY_M4DEFS"))
        rename_at(renaming, at);
    else
        refuse_at(renaming, at, "has the name too, and not in BOARD_SEPOLICY_M4DEFS");
}

static void rename_in(Renaming *renaming, TextKind kind) {
    const File *file = renaming->file;
    const char *type = renaming->fix->old_name;
    for (const char *at = file->data; (at = te_next_mention(file, at, type)); at++) {
        /* Among labels, the same word can be the name of a property or a service. */
        bool is_label = follows(file, at, "object_r:") || follows(file, at, "type=");
        if (kind == MAKEFILE_TEXT)
            rename_in_makefile(renaming, at);
        else if (kind != LABELS_TEXT || is_label)
            rename_at(renaming, at);
    }
}

static bool is_argument(const Files *files, const char *word) {
    EACH (file, *files) {
        if (text_kind((*file)->path) != POLICY_TEXT)
            continue;
        for (const char *at = (*file)->data; (at = te_next_mention(*file, at, word)); at++)
            if (strchr(",)'", at[strlen(word)]))
                return true;
    }
    return false;
}

/* A macro with `$1_prop` can name the type in a variant that no trial builds. */
static void check_macros(Renaming *renaming, const Files *files) {
    Arena *arena = renaming->planner->arena;
    const char *type = renaming->fix->old_name;
    const char *data = renaming->file->data;
    for (const char *at = data; (at = strchr(at, '$')); at++) {
        if (!is_digit(at[1]))
            continue;
        size_t before = 0;
        size_t after = 0;
        while (at - before > data && is_word_character(*(at - before - 1)))
            before++;
        while (is_word_character(at[2 + after]))
            after++;
        if (before + after && before + after < strlen(type) &&
            strncmp(type, at - before, before) == 0 &&
            ends_with(type, arena_strndup(arena, at + 2, after)) &&
            is_argument(files, arena_strndup(arena, type + before, strlen(type) - before - after)))
            refuse_at(renaming, at, "has a macro that can put the name together");
    }
}

/* Waivers and baseline entries must go on matching. */
static void rename_in_own_file(Renaming *renaming) {
    const File *file = renaming->file;
    for (const char *at = file->data; (at = next_word(file, at, renaming->fix->old_name)); at++) {
        const char *start = at - (at > file->data && strchr("\"'", at[-1]));
        char next = at[strlen(renaming->fix->old_name)];
        if (!follows(file, start, "property: ") && !follows(file, at, ".") &&
            !follows(file, at, "/") && next != '.' && next != '/')
            rename_at(renaming, at);
    }
}

/* A compat mapping holds NAME_30_0 for a type that vendor images were built against. */
static void check_mapping(Renaming *renaming) {
    const File *file = renaming->file;
    const char *start =
        format(renaming->planner->arena, "(typeattributeset %s_", renaming->fix->old_name);
    for (const char *at = file->data; (at = strstr(at, start)); at++) {
        const char *version = at + strlen(start);
        size_t length = strspn(version, "0123456789_");
        if (length && is_space(version[length]))
            refuse_at(renaming, at, "maps the name for older vendor images");
    }
}

static bool is_taken(const Planner *planner, const Files *files, const char *name) {
    EACH (file, *files)
        if (te_next_mention(*file, (*file)->data, name) &&
            text_kind((*file)->path) != SETTINGS_TEXT)
            return true;
    return statements_find(planner->analysis->device->policy.statements, name) != NULL;
}

/* Merging two types would give each the other's users. */
static const char *free_name(const Planner *planner, const Files *files, const char *type) {
    const char *name = format(planner->arena, "vendor_%s", type);
    for (int tries = 1; is_taken(planner, files, name); tries++)
        name = tries == 1 ? format(planner->arena, "vendor_legacy_%s", type)
                          : format(planner->arena, "vendor_legacy%d_%s", tries, type);
    return name;
}

void plan_type_rename(Planner *planner, Fix *fix) {
    Arena *arena = planner->arena;
    const char *type = fix->cures.items[0]->type;
    Location declared = planner_declaration(planner, type);
    if (!declared.file || !is_vendor_side(declared.file->partition) ||
        !planner_may_change(planner, fix, declared.file->path))
        return;
    const Files *files = nearby_files(planner, fix);
    if (!files)
        return;
    fix->old_name = type;
    fix->new_name = free_name(planner, files, type);
    fix->summary = format(arena, "rename the type %s to %s", type, fix->new_name);
    PUSH(arena, fix->types, type);
    EACH (file, *files) {
        Renaming renaming = {planner, fix, *file};
        TextKind kind = text_kind((*file)->path);
        if (kind == SETTINGS_TEXT)
            rename_in_own_file(&renaming);
        else
            rename_in(&renaming, kind);
        if (ends_with((*file)->path, ".cil"))
            check_mapping(&renaming);
        if (kind == POLICY_TEXT || kind == NAMES_NO_TYPES)
            check_macros(&renaming, files);
    }
    EACH (path, planner->own_files) {
        Renaming renaming = {planner, fix, planner_read(planner, *path)};
        if (renaming.file)
            rename_in_own_file(&renaming);
    }
}
