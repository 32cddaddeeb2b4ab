#include "fixes/platform_copies.h"

#include "checkout/source_words.h"

/* Only the lines that differ, so that the patch can be read. */
static void copy_file(Arena *arena, Fix *fix, const File *own, const File *frozen) {
    size_t head = 0;
    size_t tail = 0;
    size_t shorter = own->size < frozen->size ? own->size : frozen->size;
    while (head < shorter && own->data[head] == frozen->data[head])
        head++;
    while (head && own->data[head - 1] != '\n')
        head--;
    while (head + tail < shorter &&
           own->data[own->size - tail - 1] == frozen->data[frozen->size - tail - 1])
        tail++;
    PUSH(arena, fix->edits,
         {frozen, head, frozen->size - tail,
          arena_strndup(arena, own->data + head, own->size - tail - head)});
}

static void add_to_lists(Planner *planner, Fix *fix, const Finding *finding) {
    static const char opening[] = "(typeattributeset new_objects";
    Arena *arena = planner->arena;
    EACH (related, finding->related) {
        const char *path = related->where.file->path;
        const File *list = ends_with(path, ".ignore.cil") ? planner_read(planner, path) : NULL;
        if (!list || next_word(list, list->data, finding->type))
            continue;
        const char *at = strstr(list->data, opening);
        at = at ? strchr(at + 1, '(') : NULL;
        if (!at) {
            fix->refusal = format(arena, "%s has no list new_objects", path);
            return;
        }
        at += strcspn(at, "\r\n)");
        edit_replace(arena, &fix->edits, list, (Span){at, 0},
                     format(arena, "\n    %s", finding->type));
    }
}

void plan_frozen_copy(Planner *planner, Fix *fix) {
    Arena *arena = planner->arena;
    const Finding *finding = fix->cures.items[0];
    const File *frozen = finding->related.count
                             ? planner_read(planner, finding->related.items[0].where.file->path)
                             : NULL;
    if (!frozen)
        return;
    if (finding->type) {
        Span line = span_trim(file_line(finding->where.file, finding->where.line));
        edit_append(arena, &fix->edits, frozen, format(arena, "%s\n", span_copy(arena, line)));
        add_to_lists(planner, fix, finding);
        fix->summary = format(arena, "declare %s in the frozen policy", finding->type);
    } else {
        copy_file(arena, fix, finding->where.file, frozen);
        fix->summary = format(arena, "copy %s to the frozen policy", finding->subject);
    }
}

void plan_new_type_listing(Planner *planner, Fix *fix) {
    const Finding *finding = fix->cures.items[0];
    add_to_lists(planner, fix, finding);
    if (fix->edits.count)
        fix->summary = format(planner->arena, "list %s as a new type", finding->type);
}
