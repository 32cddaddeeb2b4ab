#include "findings/finding.h"

#include "base/encoding.h"
#include "base/path.h"

void finding_relate(Arena *arena, Finding *finding, const char *message, Location where,
                    bool is_quoted_in_text) {
    enum { MOST_RELATED = 50 };
    if (!where.file || location_compare(where, finding->where) == 0 ||
        finding->related.count >= MOST_RELATED)
        return;
    EACH (related, finding->related)
        if (location_compare(related->where, where) == 0)
            return;
    PUSH(arena, finding->related, {message, where, is_quoted_in_text});
}

const char *finding_message(Arena *arena, const Finding *finding) {
    Text message = {.arena = arena};
    const char *const parts[] = {finding->headline, finding->detail, finding->gate};
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        if (!parts[i])
            continue;
        if (message.length)
            text_add(&message,
                     ends_with(message.data, ".") && !finding->rule->is_built_in ? " " : "; ");
        text_add(&message, parts[i]);
    }
    return text_string(&message);
}

/* As a baseline can hold it: valid UTF-8, and not blank. */
static const char *storable(Arena *arena, const char *text) {
    if (!text || !span_trim(span_of(text)).length)
        return NULL;
    return utf8_is_valid(span_of(text)) ? text : printable(arena, span_of(text));
}

BaselineEntry finding_key(Arena *arena, const Finding *finding) {
    BaselineEntry key = {.fields = {
                             [KEY_RULE] = finding->rule->id,
                             [KEY_DOMAIN] = storable(arena, finding->domain),
                             [KEY_TYPE] = storable(arena, finding->type),
                             [KEY_PROPERTY] = storable(arena, finding->property),
                             [KEY_ATTRIBUTE] = storable(arena, finding->attribute),
                             [KEY_ENTRY] = storable(arena, finding->entry),
                             [KEY_CAUSE] = storable(arena, finding->cause),
                         }};
    /* Where one rule id covers many kinds of access, an accepted read must not hide a new write. */
    if (finding->class_name && (finding->rule->kind == RULE_CODED || !finding->rule->is_built_in)) {
        strings_extend(arena, &key.permissions, &finding->numbers);
        key.fields[KEY_CLASS] = storable(arena, finding->class_name);
        EACH (permission, finding->permissions)
            if (storable(arena, *permission))
                PUSH(arena, key.permissions, storable(arena, *permission));
    }
    if (!key.fields[KEY_DOMAIN] && !key.fields[KEY_TYPE] && !key.fields[KEY_PROPERTY] &&
        !key.fields[KEY_ENTRY] && finding->where.file)
        key.fields[KEY_FILE] = storable(
            arena, finding->subject ? finding->subject : path_base(finding->where.file->path));
    return key;
}
