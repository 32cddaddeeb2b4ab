/* Two releases differ in millions of accesses, so the document is written a line at a time. */
#include "report/json_changes.h"

#include "report/json.h"
#include "report/json_writer.h"

static void start_array(Report *report, const char *key) {
    fprintf(report->out, "  \"%s\": [", key);
}

static void start_element(Report *report, size_t index) {
    fputs(index ? ",\n    " : "\n    ", report->out);
}

static void end_array(Report *report, size_t count) {
    fputs(count ? "\n  ],\n" : "],\n", report->out);
}

static void write_element(Report *report, size_t index, json_object *element) {
    start_element(report, index);
    fputs(json_one_line(report->arena, element), report->out);
}

static void put_cause(Arena *arena, json_object *object, const Cause *cause) {
    json_put_location(arena, object, "location", cause->where);
    json_put_text(arena, object, "location_in", cause->is_in_old ? "old" : "new");
}

/* An object's fields without its braces. */
static const char *fields_of(Arena *arena, json_object *object) {
    const char *text = json_one_line(arena, object);
    return arena_strndup(arena, text + strlen("{ "), strlen(text) - strlen("{  }"));
}

/* Few names, permission sets and causes make up all the lines, so each is spelled once. */
typedef enum { PIECE_DOMAIN, PIECE_TYPE, PIECE_ACCESS, PIECE_CAUSE } Piece;

static const char *spell(Arena *arena, const Policy *policy, Piece piece,
                         const AccessChange *change) {
    json_object *object = json_object_new_object();
    if (piece == PIECE_DOMAIN) {
        json_put_text(arena, object, "domain", policy_name(policy, change->source));
    } else if (piece == PIECE_TYPE) {
        json_put_text(arena, object, "type", policy_name(policy, change->target));
    } else if (piece == PIECE_ACCESS) {
        Strings names =
            policy_permission_names(arena, policy, change->class_id, change->permissions);
        json_put_text(arena, object, "class", policy->classes[change->class_id].name);
        json_put_strings(arena, object, "permissions", &names);
        json_put(object, "crosses_boundary", json_object_new_boolean(change->crosses_boundary));
    } else {
        put_cause(arena, object, change->cause);
    }
    return fields_of(arena, object);
}

static void write_access(Report *report, const char *name, const Policy *policy,
                         const AccessChanges *changes) {
    Arena *arena = report->arena;
    Map spelled = {0};
    start_array(report, name);
    for (size_t at = 0; at < changes->count;) {
        start_element(report, at);
        AccessChange change = access_next_whole(changes, &at);
        const uint64_t keys[][3] = {
            {PIECE_DOMAIN, change.source},
            {PIECE_TYPE, change.target},
            {PIECE_ACCESS, change.permissions, change.class_id * 2U + change.crosses_boundary},
            {PIECE_CAUSE, (uintptr_t)change.cause}};
        for (Piece piece = PIECE_DOMAIN; piece <= PIECE_CAUSE; piece++) {
            const char *text = map_find(&spelled, (const char *)keys[piece], sizeof *keys);
            if (!text) {
                text = spell(arena, policy, piece, &change);
                *map_slot(arena, &spelled, arena_copy(arena, keys[piece], sizeof *keys),
                          sizeof *keys) = (void *)text;
            }
            fputs(piece == PIECE_DOMAIN ? "{ " : ", ", report->out);
            fputs(text, report->out);
        }
        fputs(" }", report->out);
    }
    end_array(report, changes->count);
}

static void put_users(Arena *arena, json_object *object, const char *key, const UserChange *users) {
    json_object *both = json_put_object(object, key);
    json_put_strings(arena, both, "gained", &users->gained);
    json_put_strings(arena, both, "lost", &users->lost);
}

static void write_relabelled(Report *report, const LabelChanges *changes) {
    Arena *arena = report->arena;
    start_array(report, "relabelled");
    EACH (change, *changes) {
        json_object *object = json_object_new_object();
        json_put_text(arena, object, "property", change->property);
        json_put(object, "exact", json_object_new_boolean(change->is_exact));
        json_put_text(arena, object, "from", change->move->from);
        json_put_text(arena, object, "to", change->move->to);
        put_users(arena, object, "readers", &change->move->readers);
        put_users(arena, object, "writers", &change->move->writers);
        json_put(object, "crosses_boundary",
                 json_object_new_boolean(change->move->crosses_boundary));
        put_cause(arena, object, &change->cause);
        write_element(report, (size_t)(change - changes->items), object);
    }
    end_array(report, changes->count);
}

static void write_memberships(Report *report, const char *key, const MembershipChanges *changes) {
    start_array(report, key);
    EACH (change, *changes) {
        json_object *object = json_object_new_object();
        json_put_text(report->arena, object, "type", change->type);
        json_put_text(report->arena, object, "attribute", change->attribute);
        if (change->sets_across.count || change->reads_across.count) {
            json_object *kept = json_put_object(object, "now_across");
            json_put_strings(report->arena, kept, "sets", &change->sets_across);
            json_put_strings(report->arena, kept, "reads", &change->reads_across);
        }
        put_cause(report->arena, object, change->cause);
        write_element(report, (size_t)(change - changes->items), object);
    }
    end_array(report, changes->count);
}

static void write_findings(Report *report, const char *key, const Findings *findings) {
    Arena scratch = {0};
    report->arena = &scratch;
    start_array(report, key);
    for (size_t i = 0; i < findings->count; i++) {
        write_element(report, i, json_of_finding(report, findings->items[i]));
        arena_recycle(&scratch);
    }
    end_array(report, findings->count);
    report->arena = report->lasting;
    arena_free(&scratch);
}

void json_write_changes(Report *report, const Differences *changes) {
    Arena *arena = report->arena;
    json_object *head = json_object_new_object();
    json_put_number(head, "version", JSON_REPORT_VERSION);
    json_put_setup(report, head);
    json_put_device(arena, head, "old", changes->old.analysis->device);
    json_put_device(arena, head, "new", changes->new.analysis->device);
    fprintf(report->out, "{\n  %s,\n", fields_of(arena, head));
    write_access(report, "gained", changes->new.policy, &changes->gained);
    write_access(report, "lost", changes->old.policy, &changes->lost);
    write_relabelled(report, &changes->relabelled);
    write_memberships(report, "joined", &changes->joined);
    write_memberships(report, "left", &changes->left);
    write_findings(report, "new_findings", &changes->new_findings.findings);
    write_findings(report, "mended_findings", &changes->mended_findings.findings);
    json_object *tail = json_object_new_object();
    json_put_skips(arena, tail, &changes->skips);
    json_put_notices(report, tail, &changes->notices);
    fprintf(report->out, "  %s\n}\n", fields_of(arena, tail));
}
