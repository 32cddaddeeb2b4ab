/* Each stretch of plain statements gives way to one statement of our own, which checkpolicy takes
 * only where the stretch may stand. The first also declares the names that the rest of the text
 * uses, and those that could be keywords. Each way of writing classes, permissions and file names
 * comes once, in a rule on a type of our own. These parts are sorted, as the frame is a key of the
 * cache. */
#include "checkout/policy_frame.h"

#include "checkout/source_words.h"

#include <strings.h>

#define OWN_TYPE "treble_lint_type"
#define OWN_ATTRIBUTE "treble_lint_attribute"

static const char STAND_IN[] = "typeattribute " OWN_TYPE " " OWN_ATTRIBUTE "; ";

/* Without comments, the frame stays the same when only they change. No line end may stay, as
 * checkpolicy limits the length of the line that follows one. */
static void add_code(Text *text, const char *at, const char *end) {
    char *out = text_reserve(text, (size_t)(end - at) + 1);
    while (at < end) {
        size_t length = 1;
        if (*at == '#' || is_space(*at)) {
            while (at < end && (*at == '#' || is_space(*at)))
                at += *at == '#' ? strcspn(at, "\n") : 1;
            if (out > text->data && out[-1] != ' ')
                *out++ = ' ';
            continue;
        }
        if (*at == '"')
            length += strcspn(at + 1, "\"\n") + 1;
        else if (*at == '/')
            length = strcspn(at, " \t\r\n\f");
        while (length-- && at < end)
            *out++ = *at++;
    }
    if (out > text->data && out[-1] != ' ')
        *out++ = ' ';
    *out = '\0';
    text->length = (size_t)(out - text->data);
}

static void add_accesses(Arena *arena, const WrittenPolicy *written, Strings *samples) {
    EACH (each, written->accesses) {
        ExtendedKind kind = each->access->extended;
        Text rule = {.arena = arena};
        text_add(&rule, kind == EXTENDED_IOCTL ? "dontauditxperm " OWN_TYPE " " OWN_TYPE
                                               : "dontaudit " OWN_TYPE " " OWN_TYPE);
        size_t start = rule.length;
        add_code(&rule, each->text.start, each->text.start + each->text.length);
        /* Few versions know nlmsg rules, but there must be a permission of that name. */
        const char *word = kind == EXTENDED_NLMSG ? strstr(rule.data + start, "nlmsg") : NULL;
        PUSH(arena, *samples,
             word ? format(arena, "%.*snlmsg; ", (int)(word - rule.data), rule.data) : rule.data);
    }
}

static const char *samples_of_rules(Arena *arena, const WrittenPolicy *written) {
    Strings samples = {0};
    add_accesses(arena, written, &samples);
    Exprs classes = {0};
    EACH (rule, written->statements->transitions) {
        classes.count = 0;
        expr_collect_names(arena, rule->classes, &classes);
        EACH (class, classes)
            PUSH(arena, samples,
                 format(arena, "type_transition " OWN_TYPE " " OWN_TYPE ":%s " OWN_TYPE " %s; ",
                        (*class)->name, or_empty(rule->file_name)));
    }
    Strings distinct = {0};
    Map seen = {0};
    EACH (sample, samples)
        if (map_add(arena, &seen, *sample))
            PUSH(arena, distinct, *sample);
    strings_sort(&distinct);
    return join(arena, &distinct, "");
}

/* Every keyword that has a `_` starts in one of these ways. */
static bool may_be_no_name(const char *name) {
    static const char *const starts[] = {"_",      "attribute_", "default_", "fs_",
                                         "range_", "role_",      "type_"};
    for (size_t i = 0; i < COUNT_OF(starts); i++)
        if (strncasecmp(name, starts[i], strlen(starts[i])) == 0)
            return true;
    return !strchr(name, '_');
}

/* An alias is declared as a type. A word that only looks like a name does no harm. */
static Map names_used_in(Arena *arena, const char *text, const Policy *declared) {
    Map used = {0};
    for (size_t length = 0; *text; text += length ? length : 1) {
        for (length = 0; is_word_character(text[length]) || (length && text[length] == '-');)
            length++;
        void *type = length ? map_find(&declared->types_by_name, text, length) : NULL;
        if (type)
            *map_slot(arena, &used, text, length) = type;
    }
    return used;
}

static const char *declarations(Arena *arena, const Statements *statements, const Map *used) {
    Strings names = {0};
    Strings in_use = {0};
    EACH (symbol, statements->symbols) {
        const char *name = (*symbol)->name->name;
        bool is_used = map_get(used, name);
        if (is_used)
            PUSH(arena, in_use, name);
        if (is_used || may_be_no_name(name))
            PUSH(arena, names,
                 format(arena, "%s %s; ",
                        (*symbol)->kind == SYMBOL_ATTRIBUTE ? "attribute" : "type", name));
    }
    strings_sort(&names);
    strings_sort(&in_use);
    EACH (attribute, in_use) {
        const Bitset *members = ((const PolicyType *)map_get(used, *attribute))->members;
        for (size_t i = 0; members && i < in_use.count; i++) {
            const PolicyType *type = map_get(used, in_use.items[i]);
            if (!type->members && bitset_has(members, type->id))
                PUSH(arena, names,
                     format(arena, "typeattribute %s %s; ", in_use.items[i], *attribute));
        }
    }
    return join(arena, &names, "");
}

/* Gives where the first stretch stood. */
static size_t add_rest(Text *rest, const ExpandedSources *sources) {
    const WrittenPolicy *written = sources->written;
    const Spans *lists[] = {&written->plain_statements, &written->plain_labels};
    size_t next[] = {0, 0};
    size_t first_place = 0;
    const char *copied = sources->conf->data;
    while (next[0] < lists[0]->count || next[1] < lists[1]->count) {
        bool is_label = next[0] == lists[0]->count ||
                        (next[1] < lists[1]->count &&
                         lists[1]->items[next[1]].start < lists[0]->items[next[0]].start);
        Span stretch = lists[is_label]->items[next[is_label]++];
        add_code(rest, copied, stretch.start);
        if (!is_label && next[0] == 1)
            first_place = rest->length;
        text_add(rest, is_label ? "" : STAND_IN);
        copied = stretch.start + stretch.length;
    }
    add_code(rest, copied, sources->conf->data + sources->conf->size);
    return first_place;
}

Span policy_frame(Arena *arena, const ExpandedSources *sources, const Policy *declared) {
    const WrittenPolicy *written = sources->written;
    Text rest = {.arena = arena};
    size_t first_place = add_rest(&rest, sources);
    if (strstr(sources->conf->data, OWN_TYPE) || strstr(sources->conf->data, OWN_ATTRIBUTE))
        return span_of("");
    Map used = names_used_in(arena, text_string(&rest), declared);
    Text frame = {.arena = arena};
    text_append(&frame, rest.data, first_place);
    text_add(&frame, "attribute " OWN_ATTRIBUTE "; type " OWN_TYPE "; ");
    text_add(&frame, declarations(arena, written->statements, &used));
    text_add(&frame, samples_of_rules(arena, written));
    text_add(&frame, rest.data + first_place);
    return (Span){frame.data, frame.length};
}
