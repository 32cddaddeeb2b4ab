#include "checks/service_domains.h"

#include "analysis/program_domains.h"
#include "base/path.h"
#include "checks/label_finding.h"

static Draft draft_service(const Rule *rule, const RcService *service, Location where) {
    return (Draft){.finding = {.rule = rule, .entry = service->name, .where = where},
                   .partition = where.file->partition};
}

/* Much of a chip maker's tooling has a domain only inside userdebug_or_eng, and declaring it again
 * would break those builds. */
static const char *unless_debug_only(Checker *checker, const char *fix) {
    if (!checker->device->facts.is_user_build)
        return fix;
    return format(checker->arena,
                  "%s. If only debug builds have the domain, install the service only there", fix);
}

static void check_seclabel(Checker *checker, const Rule *rule, const RcService *service) {
    Arena *arena = checker->arena;
    Strings fields = split(arena, service->seclabel, ':');
    bool is_context = fields.count > 3;
    if (has_property_reference(service->seclabel) ||
        (is_context && type_is_in(checker->analysis, fields.items[2], "domain")))
        return;
    Draft draft = draft_service(rule, service, service->seclabel_location);
    draft.finding.cause = "seclabel";
    draft.finding.headline =
        format(arena, "the service %s has the seclabel %s, which %s", service->name,
               service->seclabel, is_context ? "names no domain of the policy" : "is no context");
    draft.finding.fix = unless_debug_only(
        checker, "write u:r:DOMAIN:s0 with a declared domain; or delete the line, and give "
                 "the program's type a transition with init_daemon_domain");
    checker_report(checker, &draft);
}

static const char *fix_for(Checker *checker, const RcService *service, const Label *label) {
    Arena *arena = checker->arena;
    Location declared = label ? declaration_of(checker, label->type) : (Location){0};
    if (label && ends_with(label->type, "_exec") && declared.file) {
        if (!is_vendor_side(declared.file->partition))
            return "other programs share this file, so give the service a domain with a seclabel "
                   "line; or start a script that has a type and a domain of its own";
        const char *domain =
            arena_strndup(arena, label->type, strlen(label->type) - strlen("_exec"));
        return unless_debug_only(
            checker,
            type_is_in(checker->analysis, domain, "domain")
                ? format(arena, "add init_daemon_domain(%s)", domain)
                : format(arena, "add type %s, domain; init_daemon_domain(%s)", domain, domain));
    }
    return format(arena,
                  "label the program NAME_exec in file_contexts, and add type NAME, domain; type "
                  "NAME_exec, exec_type, %s, file_type; init_daemon_domain(NAME). If the device "
                  "has no such program, delete the service",
                  starts_with(service->path, "/vendor/") || starts_with(service->path, "/odm/")
                      ? "vendor_file_type"
                      : "system_file_type");
}

static void check_program(Checker *checker, const Rule *rule, const RcService *service) {
    Arena *arena = checker->arena;
    const char *path = path_normalize(arena, path_join(arena, "/", service->path));
    Analysis *analysis = checker->analysis;
    if (program_transition(analysis, policy_find_type(analysis->policy, "init"), path) != NO_ID)
        return;
    const Label *label = program_label(analysis, path);
    Draft draft = draft_service(rule, service, service->where);
    Finding *finding = &draft.finding;
    finding->cause = "transition";
    finding->headline = format(arena, "the service %s has no domain", service->name);
    finding->detail = label ? format(arena, "%s is labelled %s, and init has no transition for it",
                                     path, label->type)
                            : format(arena, "no file_contexts entry labels %s", path);
    finding->fix = fix_for(checker, service, label);
    if (label)
        finding_relate(arena, finding, "its label", label->where, false);
    checker_report(checker, &draft);
}

const char *check_service_domains(Checker *checker, const Rule *rule) {
    const Device *device = checker->device;
    if (!device->init.scripts.count)
        return "no vendor init scripts given";
    if (!device->contexts_files[FILE_CONTEXTS].count)
        return "no file_contexts given";
    Strings unknown = {0};
    EACH (script, device->init.scripts) {
        EACH (service, script->services) {
            if (!service->path)
                continue;
            if (service->seclabel)
                check_seclabel(checker, rule, service);
            else if (starts_with(service->path, "/apex/") || has_property_reference(service->path))
                PUSH(checker->arena, unknown, service->name);
            else
                check_program(checker, rule, service);
        }
    }
    if (unknown.count)
        checker_skip_part(checker, rule,
                          format(checker->arena,
                                 "the path of the program is in an APEX or holds ${...}, for %s",
                                 join_some(checker->arena, &unknown, 3)));
    return NULL;
}
