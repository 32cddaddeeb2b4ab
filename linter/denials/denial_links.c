#include "denials/denial_links.h"

#include "base/map.h"
#include "base/path.h"

typedef struct {
    Arena *arena;
    Map reasons;  /* init's lines, by property and value */
    Map controls; /* avc records of ctl.ACTION$SERVICE, by domain and service */
    Map sets;     /* other avc records of a set, by property */
    Map paths;    /* by type and last part, and by inode too; "" if there are several */
} Links;

static bool is_control(const Denial *denial) {
    return starts_with(or_empty(denial->property), "ctl.");
}

/* From Android 11 init leaves the value out, but for a control message's service. */
static const char *reason_key(Arena *arena, const Denial *denial, bool with_value) {
    return format(arena, "%s %s", denial->property, with_value ? or_empty(denial->value) : "");
}

static const char *path_key(Arena *arena, const Denial *denial, const char *name, bool with_inode) {
    return format(arena, "%s %s %s", denial->type, name, with_inode ? or_empty(denial->inode) : "");
}

static void note_path(Links *links, const Denial *denial, bool with_inode) {
    const char *key = path_key(links->arena, denial, path_base(denial->path), with_inode);
    const char *earlier = map_get(&links->paths, key);
    map_put(links->arena, &links->paths, key,
            earlier && !equal(earlier, denial->path) ? "" : denial->path);
}

static void note(Links *links, const Denial *denial) {
    Arena *arena = links->arena;
    const char *service = is_control(denial) ? strchr(denial->property, '$') : NULL;
    if (denial->kind == DENIAL_AVC && denial->type && denial->path) {
        note_path(links, denial, false);
        note_path(links, denial, true);
    } else if (denial->kind == DENIAL_AVC && service) {
        map_put(arena, &links->controls, format(arena, "%s ctl.%s", denial->domain, service + 1),
                denial);
        map_put(arena, &links->reasons,
                format(arena, "%.*s %s", (int)(service - denial->property), denial->property,
                       service + 1),
                denial);
    } else if (denial->kind == DENIAL_AVC && denial->property) {
        map_put(arena, &links->sets, denial->property, denial);
    } else if ((denial->kind == DENIAL_SET || denial->kind == DENIAL_OTHER_SET) &&
               !denial->is_code_only) {
        map_put(arena, &links->reasons, reason_key(arena, denial, true), denial);
    }
}

static const Denial *reason_for(Links *links, const Denial *denial) {
    const Denial *reason = map_get(&links->reasons, reason_key(links->arena, denial, true));
    return reason ? reason : map_get(&links->reasons, reason_key(links->arena, denial, false));
}

static void count_as(Denial *denial, const Denial *other) {
    size_t count = denial->count;
    *denial = *other;
    denial->count = count;
}

static void explain_setprop(Links *links, Denial *denial) {
    const Denial *reason = map_get(&links->sets, denial->property);
    reason = reason ? reason : reason_for(links, denial);
    if (reason)
        count_as(denial, reason);
}

static void explain_code(Links *links, Denial *denial) {
    const Denial *reason = reason_for(links, denial);
    if (!reason || denial->kind == DENIAL_SOCKET ||
        (!denial->has_two_causes && reason->kind != denial->kind))
        return;
    denial->kind = reason->kind == DENIAL_OTHER_SET ? DENIAL_OTHER_SET : DENIAL_SET;
    denial->cause = reason->cause;
    denial->has_two_causes = false;
    if (reason->has_shell_uid)
        denial->domain = reason->domain;
    if (!reason->value && reason->kind == DENIAL_OTHER_SET)
        denial->value = NULL;
}

static void link_record(Links *links, Denial *denial) {
    Arena *arena = links->arena;
    if (is_control(denial)) {
        /* init tries the name ctl.SERVICE first, and logs both tries. */
        const Denial *full =
            map_get(&links->controls, format(arena, "%s %s", denial->domain, denial->property));
        if (full)
            count_as(denial, full);
    } else if (denial->type && denial->name && !denial->path) {
        const char *path = map_get(&links->paths, path_key(arena, denial, denial->name, true));
        denial->path = *or_empty(path) ? path : NULL;
    }
}

void denials_link(Arena *arena, Denials *denials) {
    Links links = {.arena = arena};
    EACH (denial, *denials)
        note(&links, denial);
    EACH (denial, *denials) {
        if (denial->is_from_setprop)
            explain_setprop(&links, denial);
        else if (denial->is_code_only)
            explain_code(&links, denial);
        else if (denial->kind == DENIAL_AVC)
            link_record(&links, denial);
    }
}
