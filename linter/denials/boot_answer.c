#include "denials/boot_answer.h"

#include "base/android.h"
#include "base/path.h"
#include "denials/usual_label.h"
#include "denials/verdicts.h"

static bool is_in_message(Arena *arena, const char *message, const Finding *finding) {
    const char *file = finding->where.file ? path_base(finding->where.file->path) : "";
    return strstr(message, format(arena, "/%s: %u:", file, finding->where.line)) ||
           strstr(message, format(arena, "/%s:  line %u ", file, finding->where.line)) ||
           (finding->property && strstr(message, "Could not read line") &&
            strstr(message, finding->property));
}

/* A contexts file is generated, so its line numbers say little, and its names more. */
static bool has_label_in_message(Arena *arena, const char *message, const Finding *finding) {
    static const char *const rules[] = {"file-contexts", "service-contexts", NULL};
    if (table_index(rules, finding->rule->id) < 0)
        return false;
    return (finding->type &&
            strstr(message, format(arena, "context u:object_r:%s:", finding->type))) ||
           (finding->entry && (strstr(message, format(arena, " for %s ", finding->entry)) ||
                               ends_with(message, format(arena, " for %s.", finding->entry))));
}

/* What `check` says under the denial's rule, of its property or of the line in its message. */
static Finding *finding_for(Question *question) {
    Arena *arena = question->why->arena;
    const Denial *denial = &question->group->denial;
    const Result *result = question->why->checked->result;
    const char *message = or_empty(denial->message);
    if (!result)
        return NULL;
    EACH (finding, result->findings) {
        if (has_label_in_message(arena, message, *finding))
            return *finding;
        if (equal((*finding)->rule->id, or_empty(denial->rule_id)) &&
            (denial->property ? equal(or_empty((*finding)->property), denial->property)
                              : is_in_message(arena, message, *finding)))
            return *finding;
    }
    return NULL;
}

static void conclude_finding(Question *question, Finding *finding, const char *advice) {
    if (finding && !question->group->denial.rule_id)
        record_text(question->record, "rule", NULL, finding->rule->id);
    if (finding)
        cite_findings(question->why->checked, question->record, &(Findings){&finding, 1, 0});
    conclude(question, "finding", "fix", finding && finding->fix ? finding->fix : advice);
}

void answer_bad_file(Question *question) {
    const Denial *denial = &question->group->denial;
    Finding *finding = finding_for(question);
    conclude_finding(question, finding, denial->advice);
    bool has_name = denial->property || strstr(denial->message, "specifications for") ||
                    strstr(denial->message, "has invalid context");
    if (!finding && has_name && question->why->checked->result)
        add_note(question, "this input has no such fault; the log may be from another build");
}

bool answer_trigger(Question *question) {
    const Denial *denial = &question->group->denial;
    Finding *finding = finding_for(question);
    if (starts_with(denial->property, PROPERTY_TRIGGER))
        conclude_finding(question, finding, "write '" PROPERTY_TRIGGER "' only once");
    else if (question->why->analysis->device->facts.sdk < ANDROID_10)
        conclude_finding(
            question, finding,
            "trigger on a vendor. property, or move the block to a system-side script");
    else
        return false;
    return true;
}

static const char *free_domain(Why *why, const char *path, bool is_vendors) {
    const char *stem = type_name_stem(why->arena, path_base(path));
    const char *side = is_vendors && !starts_with(stem, "vendor_") ? "vendor_"
                       : is_digit(*stem)                           ? "own_"
                                                                   : "";
    for (int number = 1;; number++) {
        const char *name = format(why->arena, number > 1 ? "%s%s_%d" : "%s%s", side, stem, number);
        if (!resolver_knows(why->analysis->resolver, name) &&
            !resolver_knows(why->analysis->resolver, format(why->arena, "%s_exec", name)) &&
            !map_get(&why->own_types.by_name, name)) {
            map_put(why->arena, &why->own_types.by_name, name, name);
            return name;
        }
    }
}

static PolicyLines lines_for_new_domain(Question *question, const ObjectPlace *place) {
    Why *why = question->why;
    Arena *arena = why->arena;
    bool is_vendors = starts_with(place->key, "/vendor/") || starts_with(place->key, "/odm/") ||
                      starts_with(place->key, "/system/vendor/");
    const char *name = free_domain(why, place->key, is_vendors);
    const char *file = format(arena, "%s.te", name);
    const char *kind = is_vendors ? "vendor_file_type" : "system_file_type";
    kind = resolver_knows(why->analysis->resolver, kind) ? format(arena, "%s, ", kind) : "";
    PolicyLines lines = {0};
    PUSH(arena, lines,
         {file, format(arena, "type %s, domain%s;", name, is_vendors ? "" : ", coredomain"),
          is_vendors});
    PUSH(arena, lines,
         {file, format(arena, "type %s_exec, exec_type, %sfile_type;", name, kind), is_vendors});
    PUSH(arena, lines, {file, format(arena, "init_daemon_domain(%s)", name), is_vendors});
    PUSH(arena, lines,
         {CONTEXTS_NAMES[FILE_CONTEXTS],
          format(arena, "%s u:object_r:%s_exec:s0", path_as_regex(arena, place->key), name),
          is_vendors});
    PUSH(
        arena, question->outcomes,
        {.type = format(arena, "%s_exec", name), .place = arena_copy(arena, place, sizeof *place)});
    return lines;
}

/* A type NAME_exec is meant for the domain NAME, unless it is the platform's, such as a shell. */
static void answer_unused_exec_type(Question *question, const char *type) {
    Analysis *analysis = question->why->analysis;
    Arena *arena = analysis->arena;
    const char *domain = arena_strndup(arena, type, strlen(type) - strlen("_exec"));
    const Symbol *symbol = statements_find(analysis->device->policy.statements, type);
    if (!symbol || symbol->declared.file->partition == PARTITION_SYSTEM ||
        !type_is_in(analysis, domain, "domain") || strstr(type, "shell") ||
        strstr(type, "toolbox")) {
        conclude_finding(
            question, NULL,
            "other programs share this label, so give the service a domain with a "
            "seclabel line; or start a script that has a type and a domain of its own");
        return;
    }
    PolicyLines lines = {0};
    PUSH(arena, lines,
         {format(arena, "%s.te", domain), format(arena, "init_daemon_domain(%s)", domain),
          is_vendor_side(symbol->declared.file->partition)});
    conclude_finding(question, NULL, "let init enter the program's domain");
    list_lines(question, &lines, true);
}

static bool answer_hal_program(Question *question, const char *path) {
    Arena *arena = question->why->arena;
    UsualLabel usual = usual_label_of_program(question->why->analysis, path);
    if (usual.type == NO_ID)
        return false;
    PolicyLines lines = {0};
    PUSH(arena, lines, usual.line);
    PUSH(arena, question->outcomes,
         {.type = policy_name(question->why->analysis->policy, usual.type),
          .place = arena_copy(arena, &usual.place, sizeof usual.place)});
    conclude_finding(question, NULL,
                     "the platform has a domain for this HAL; give the program its type");
    list_lines(question, &lines, true);
    return true;
}

void answer_no_domain(Question *question) {
    Why *why = question->why;
    const Policy *policy = why->analysis->policy;
    const Denial *denial = &question->group->denial;
    ObjectPlace place =
        object_place(why->analysis, &(LoggedObject){"", "file", denial->path, NULL});
    bool is_exact = false;
    const char *label = place.key ? object_label(why->analysis, &place,
                                                 path_as_regex(why->arena, place.key), &is_exact)
                                  : NULL;
    const char *type = label && ends_with(label, "_exec") ? label : or_empty(denial->type);
    if (policy_find_type(policy, type) != NO_ID &&
        policy_transition(policy, policy_find_type(policy, "init"),
                          policy_find_type(policy, type)) != NO_ID) {
        conclude(
            question, "allowed", "already allowed",
            format(why->arena,
                   "init has a domain for %s, the file's label in this policy; the log is from "
                   "another build, or the file was pushed and needs restorecon",
                   type));
    } else if (ends_with(type, "_exec")) {
        answer_unused_exec_type(question, type);
    } else if (!place.key || !answer_hal_program(question, place.key)) {
        conclude_finding(question, NULL,
                         "give the program a type and a domain of its own, with init_daemon_domain "
                         "and a line in file_contexts");
        PolicyLines lines =
            place.key && !is_exact ? lines_for_new_domain(question, &place) : (PolicyLines){0};
        list_lines(question, &lines, true);
    }
}
