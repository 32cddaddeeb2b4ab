#include "fixes/system_ext_move.h"

#include "analysis/property_owner.h"
#include "base/android.h"
#include "base/path.h"
#include "fixes/move_obstacles.h"
#include "fixes/nearby_files.h"
#include "fixes/system_ext_folder.h"
#include "fixes/te_text.h"
#include "fixes/unused_violator.h"

typedef struct {
    Planner *planner;
    Fix *fix;
    const char *type;
    const TeStatement *declaration;
    TeStatements rules; /* those that can go along */
    bool is_public;     /* some vendor file still has to name the type */
} Move;

static const char EXTENDED_CORE[] = "extended_core_property_type";

static bool is_seen_by_system_ext(const Move *move, Span word) {
    const Symbol *symbol = statements_find(move->planner->analysis->device->policy.statements,
                                           span_copy(move->planner->arena, word));
    return span_is(word, move->type) || (symbol && symbol->declared.file &&
                                         symbol->declared.file->partition <= PARTITION_SYSTEM_EXT);
}

/* It must be about this type alone, and name nothing that only the vendor has. */
static bool can_move(const Move *move, const TeStatement *statement) {
    static const char *const keywords[] = {"set_prop",   "get_prop",   "allow",         "dontaudit",
                                           "auditallow", "neverallow", "typeattribute", NULL};
    const Span *words = statement->words.items;
    if (table_index(keywords, span_copy(move->planner->arena, words[0])) < 0 ||
        (statement->depth &&
         (statement->depth > 1 || !span_is(statement->wrapper, "userdebug_or_eng"))))
        return false;
    for (size_t i = 1; i < statement->before_colon; i++)
        if (!is_seen_by_system_ext(move, words[i]) ||
            (!span_is(words[i], move->type) && span_contains(words[i], "_prop") &&
             !span_is(words[0], "typeattribute")))
            return false;
    return true;
}

/* A folder that only a debug build takes must not give its rules to every build. */
static bool is_always_built(const Move *move, const char *real_path) {
    Arena *arena = move->planner->arena;
    const SourceBuild *build = move->planner->analysis->device->build;
    const char *home = path_folder(arena, path_real(arena, move->declaration->file->path));
    if (!equal(build->variant, "user") && !equal(path_folder(arena, real_path), home))
        return false;
    EACH (file, build->files)
        if (is_vendor_side((*file)->partition) &&
            equal(path_base((*file)->path), path_base(real_path)) &&
            equal(path_real(arena, (*file)->path), real_path))
            return !repository_refusal(&move->planner->repository, real_path);
    return false;
}

static size_t count_mentions(const File *file, const char *type) {
    size_t count = 0;
    for (const char *at = file->data; (at = te_next_mention(file, at, type)); at++)
        count++;
    return count;
}

static void find_rules(Move *move, const File *file) {
    Arena *arena = move->planner->arena;
    size_t left = count_mentions(file, move->type);
    const char *real_path = left ? path_real(arena, file->path) : NULL;
    if (left && is_always_built(move, real_path)) {
        bool is_declarer = equal(real_path, path_real(arena, move->declaration->file->path));
        TeStatements statements = te_statements(arena, file);
        EACH (statement, statements) {
            bool is_declaration =
                is_declarer && statement->text.start - file->data ==
                                   move->declaration->text.start - move->declaration->file->data;
            bool moves =
                !is_declaration && te_find_word(statement, move->type) && can_move(move, statement);
            if (moves)
                PUSH(arena, move->rules, *statement);
            left -= moves || is_declaration;
        }
    }
    move->is_public |= left > 0;
}

static Span with_wrapper_if_alone(const TeStatement *rule) {
    static const char blanks[] = " \t\r\n";
    if (!rule->depth)
        return rule->text;
    const char *opening = rule->wrapper.start + rule->wrapper.length;
    const char *end = rule->text.start + rule->text.length;
    end += strspn(end, blanks);
    if (!starts_with(opening, "(`") || !starts_with(end, "')") ||
        opening + 2 + strspn(opening + 2, blanks) != rule->text.start)
        return rule->text;
    return (Span){rule->wrapper.start, (size_t)(end + 2 - rule->wrapper.start)};
}

static bool is_blank(const File *file, uint32_t line) {
    return line > file_line_count(file) || !span_trim(file_line(file, line)).length;
}

/* The blank line and the comment above the text, if the text is all that the comment is about. */
static Span heading_of(const File *file, Span text) {
    uint32_t first = line_at(file, text.start);
    uint32_t last = line_at(file, text.start + text.length - 1);
    Span last_line = span_trim(file_line(file, last));
    uint32_t above = first - 1;
    while (above && span_starts_with(file_line(file, above), "#"))
        above--;
    if (!above || above == first - 1 || !is_blank(file, above) || !is_blank(file, last + 1) ||
        file_line(file, first).start != text.start ||
        last_line.start + last_line.length > text.start + text.length)
        return (Span){text.start, 0};
    const char *start = file_line(file, above).start;
    return (Span){start, (size_t)(text.start - start)};
}

/* The text goes to the end of `folder`/`name`, with its comments. */
static void move_text(Move *move, const File *file, Span old, const char *text, const char *folder,
                      const char *name) {
    Arena *arena = move->planner->arena;
    const char *end = old.start + old.length;
    size_t comment = end[strspn(end, " \t")] == '#' ? strcspn(end, "\r\n") : 0;
    size_t first_line = comment ? strcspn(text, "\n") : strlen(text);
    const char *path = path_join(arena, folder, name);
    const File *target = planner_read(move->planner, path);
    Span heading = heading_of(file, (Span){old.start, old.length + comment});
    edit_remove(arena, &move->fix->edits, file,
                (Span){heading.start, heading.length + old.length + comment});
    const char *above = span_copy(arena, heading);
    if (target)
        edit_append(arena, &move->fix->edits, target,
                    format(arena, "%s%.*s%.*s%s\n",
                           above + (target->size ? 0 : strcspn(above, "#")), (int)first_line, text,
                           (int)comment, end, text + first_line));
    else
        move->fix->refusal = format(arena, "%s cannot be read", path);
}

static const char *new_declaration(const Move *move) {
    Arena *arena = move->planner->arena;
    Analysis *analysis = move->planner->analysis;
    const char *type = move->type;
    Strings attributes = {0};
    for (size_t i = 2; i < move->declaration->words.count; i++) {
        const char *word = span_copy(arena, move->declaration->words.items[i]);
        if (!equal(word, "property_type") && !equal(word, EXTENDED_CORE) &&
            !(starts_with(word, "vendor_") && ends_with(word, "_property_type")))
            PUSH(arena, attributes, word);
    }
    PUSH(arena, attributes, EXTENDED_CORE);
    if (analysis->device->facts.sdk < ANDROID_11)
        return format(arena, "type %s, property_type, %s;", type, join(arena, &attributes, ", "));
    return format(arena, "system_%s_prop(%s)\ntypeattribute %s %s;",
                  narrowest_scope(analysis, type, "system", NULL), type, type,
                  join(arena, &attributes, ", "));
}

static void move_all(Move *move) {
    Planner *planner = move->planner;
    Arena *arena = planner->arena;
    const File *declarer = move->declaration->file;
    const char *private = system_ext_folder(planner, move->fix, false, declarer->path);
    const char *home = private && move->is_public
                           ? system_ext_folder(planner, move->fix, true, declarer->path)
                           : private;
    if (!home)
        return;
    move_text(move, declarer, move->declaration->text, new_declaration(move), home, "property.te");
    EACH (rule, move->rules) {
        const char *text = span_copy(arena, rule->text);
        /* An attribute can only be given after the declaration. */
        bool is_attribute = span_is(rule->words.items[0], "typeattribute");
        move_text(move, rule->file, with_wrapper_if_alone(rule),
                  rule->depth ? format(arena, "userdebug_or_eng(`%s')", text) : text, private,
                  is_attribute ? "property.te" : path_base(rule->file->path));
    }
    EACH (entry, *contexts_of_type(planner->analysis->device->property_contexts, move->type)) {
        Location where = (*entry)->where;
        Span line = span_trim(file_line(where.file, where.line));
        if (is_vendor_side(where.file->partition))
            move_text(move, where.file, line, span_copy(arena, line), private, "property_contexts");
    }
}

/* A membership that other writes still need is left for a later round. */
static void drop_violators(const Move *move) {
    Planner *planner = move->planner;
    TypeId type = policy_find_type(planner->analysis->policy, move->type);
    EACH (finding, *planner->findings) {
        if (!equal((*finding)->rule->id, "vendor-write-violator"))
            continue;
        const Bitset *writes = exempted_writes(planner->analysis, *finding);
        Edits edits = {0};
        if (bitset_count(writes) != 1 || !bitset_has(writes, type) ||
            written_exempted_write(planner, move->fix, *finding, type).file ||
            !drop_membership(planner, &edits, (*finding)->domain, (*finding)->rule->attribute))
            continue;
        bool is_ours = true;
        EACH (edit, edits)
            is_ours &= !repository_refusal(&planner->repository, edit->file->path);
        if (!is_ours)
            continue;
        EACH (edit, edits)
            PUSH(planner->arena, move->fix->edits, *edit);
        PUSH(planner->arena, move->fix->cures, *finding);
        move->fix->harm = membership_still_needed;
    }
}

static const TeStatement *find_declaration(Arena *arena, Location declared, const char *type) {
    static const char *const keywords[] = {"type", "vendor_internal_prop", "vendor_restricted_prop",
                                           "vendor_public_prop"};
    for (size_t i = 0; i < COUNT_OF(keywords); i++) {
        const TeStatement *statement = te_statement_with(arena, declared, type, keywords[i]);
        if (statement && !statement->depth && (i || te_is_plain(statement, "type")))
            return statement;
    }
    return NULL;
}

void plan_system_ext_move(Planner *planner, Fix *fix) {
    Arena *arena = planner->arena;
    Analysis *analysis = planner->analysis;
    Move move = {.planner = planner, .fix = fix, .type = fix->cures.items[0]->type};
    Location declared = planner_declaration(planner, move.type);
    if (!declared.file || !is_vendor_side(declared.file->partition) ||
        !bitset_is_empty(vendor_users(analysis, policy_find_type(analysis->policy, move.type))) ||
        !planner_may_change(planner, fix, declared.file->path))
        return;
    move.declaration = find_declaration(arena, declared, move.type);
    if (!move.declaration)
        fix->refusal = format(arena, "%s declares the type in a way that cannot be moved",
                              location_string(arena, declared));
    const Files *files = nearby_files(planner, fix);
    if (!files || !move.declaration)
        return;
    fix->refusal = move_obstacle(planner, fix, move.declaration);
    if (fix->refusal)
        return;
    fix->summary = format(arena, "move %s to system_ext", move.type);
    fix->only_moves = true;
    PUSH(arena, fix->types, move.type);
    EACH (file, *files)
        if (text_kind((*file)->path) != LABELS_TEXT && text_kind((*file)->path) != SETTINGS_TEXT)
            find_rules(&move, *file);
    move_all(&move);
    drop_violators(&move);
}
