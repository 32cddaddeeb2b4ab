/* A program runs where those who start it put it: init by a service or an `exec`, or a script whose
 * domain is known. If we see nobody start it, its label tells, as we do not see every init script.
 */
#include "analysis/program_domains.h"

#include "analysis/app_domain.h"
#include "base/path.h"
#include "device/device_paths.h"
#include "labels/path_order.h"

const Label *program_label(Analysis *analysis, const char *path) {
    Labels found = labels_matching(analysis->run, &analysis->device->labels.of_kind[FILE_CONTEXTS],
                                   path, "--", 1);
    return found.count ? found.items[0] : NULL;
}

static TypeId type_of_program(Analysis *analysis, const char *path) {
    const Label *label = path ? program_label(analysis, path) : NULL;
    return label ? policy_find_type(analysis->policy, label->type) : NO_ID;
}

TypeId program_transition(Analysis *analysis, TypeId parent, const char *path) {
    TypeId type = type_of_program(analysis, path);
    TypeId domain = type == NO_ID ? NO_ID : policy_transition(analysis->policy, parent, type);
    if (domain == NO_ID)
        type = type_of_program(analysis, device_path_other(analysis->arena, path));
    return domain == NO_ID && type != NO_ID ? policy_transition(analysis->policy, parent, type)
                                            : domain;
}

typedef struct {
    Analysis *analysis;
    const Code *code;
    TypeId init;
    Bitset **domains;
    bool *is_started;
    Map by_path;         /* the programs */
    Map started_on_user; /* by service: "yes", or "" if only debug builds start it */
} Search;

static const CodeProgram *program_at(const Search *search, const char *path) {
    return map_get(&search->by_path, device_path_usual(search->analysis->arena, path));
}

/* With NO_ID, we only know that its label does not tell. */
static void runs_in(Search *search, const CodeProgram *program, TypeId domain) {
    size_t index = (size_t)(program - search->code->programs.items);
    search->is_started[index] = true;
    if (domain == NO_ID || bitset_has(search->domains[index], domain))
        return;
    bitset_add(search->domains[index], domain);
    EACH (path, program->sourced)
        if (program_at(search, *path))
            runs_in(search, program_at(search, *path), domain);
    EACH (path, program->started) {
        if (!program_at(search, *path))
            continue;
        TypeId entered = program_transition(search->analysis, domain, *path);
        runs_in(search, program_at(search, *path), entered == NO_ID ? domain : entered);
    }
}

/* The command is the line's words from `first` on. `seclabel` is optional. */
static void init_starts(Search *search, const RcLine *line, size_t first, const char *seclabel,
                        bool ever_runs) {
    Analysis *analysis = search->analysis;
    if (first >= line->words.count)
        return;
    const char *path = device_path_usual(analysis->arena, line->words.items[first]);
    size_t at = first;
    if (equal(path_base(path), "sh"))
        for (at++; at < line->words.count && *line->words.items[at] == '-';)
            at++;
    const char *command = at < line->words.count ? line->words.items[at] : "";
    const CodeProgram *program =
        program_at(search, arena_strndup(analysis->arena, command, strcspn(command, " ;")));
    if (!program)
        return;
    Strings fields = split(analysis->arena, or_empty(seclabel), ':');
    TypeId domain = fields.count > 2 ? policy_find_type(analysis->policy, fields.items[2])
                                     : program_transition(analysis, search->init, path);
    runs_in(search, program, ever_runs ? domain : NO_ID);
}

static bool is_for_debug_builds(const Search *search, const RcLine *line) {
    static const char *const triggers[] = {"property:ro.debuggable=1",
                                           "property:ro.build.type=userdebug",
                                           "property:ro.build.type=eng", NULL};
    EACH (word, line->words)
        if (table_index(triggers, *word) >= 0)
            return search->analysis->device->facts.is_user_build;
    return false;
}

/* exec [SECLABEL [USER [GROUP...]] --] COMMAND */
static void read_exec(Search *search, const RcLine *line, bool ever_runs) {
    size_t first = 1;
    for (size_t i = line->words.count; i-- > 1;)
        first = equal(line->words.items[i], "--") ? i + 1 : first;
    init_starts(search, line, first, first > 2 ? line->words.items[1] : NULL, ever_runs);
}

static void read_commands(Search *search, const RcFile *script) {
    static const char *const starters[] = {"start", "exec_start", "enable", "restart", NULL};
    bool ever_runs = true;
    EACH (line, script->lines) {
        const char *const *words = line->words.items;
        if (equal(words[0], "on") || equal(words[0], "service"))
            ever_runs = !is_for_debug_builds(search, line);
        else if (equal(words[0], "exec") || equal(words[0], "exec_background"))
            read_exec(search, line, ever_runs);
        else if (line->words.count == 2 && table_index(starters, words[0]) >= 0 &&
                 (ever_runs || !map_get(&search->started_on_user, words[1])))
            map_put(search->analysis->arena, &search->started_on_user, words[1],
                    ever_runs ? "yes" : "");
    }
}

static void read_services(Search *search, const RcFile *script) {
    const RcService *service = script->services.items;
    EACH (line, script->lines) {
        if (!equal(line->words.items[0], "service"))
            continue;
        const char *started = map_get(&search->started_on_user, service->name);
        init_starts(search, line, 2, service->seclabel, !started || *started);
        service++;
    }
}

/* That of init's transition; or else the one domain that can be entered through the label. */
static TypeId domain_by_label(const Search *search, const char *path) {
    Analysis *analysis = search->analysis;
    const Policy *policy = analysis->policy;
    TypeId domain = program_transition(analysis, search->init, path);
    TypeId type = domain == NO_ID ? type_of_program(analysis, path) : NO_ID;
    if (type == NO_ID || !type_is_in(analysis, policy_name(policy, type), "exec_type"))
        return domain;
    ClassId file = policy_find_class(policy, "file");
    const Bitset *entered = policy_sources(analysis->arena, policy, type, file,
                                           policy_find_permission(policy, file, "entrypoint"));
    return bitset_count(entered) == 1 ? bitset_next(entered, 0) : NO_ID;
}

Bitset **program_domains(Analysis *analysis) {
    Arena *arena = analysis->arena;
    const Device *device = analysis->device;
    const CodeProgram *programs = device->code.programs.items;
    size_t count = device->code.programs.count;
    Search search = {analysis, &device->code, policy_find_type(analysis->policy, "init"),
                     NEW_ARRAY(arena, Bitset *, count + 1),
                     .is_started = NEW_ARRAY(arena, bool, count + 1)};
    for (size_t i = 0; i < count; i++) {
        search.domains[i] = bitset_new(arena, analysis->policy->type_count);
        if (programs[i].path)
            map_put(arena, &search.by_path, device_path_usual(arena, programs[i].path),
                    &programs[i]);
    }
    EACH (program, device->code.programs)
        EACH (path, program->sourced)
            if (program_at(&search, *path))
                runs_in(&search, program_at(&search, *path), NO_ID);
    EACH (script, device->init.scripts)
        read_commands(&search, script);
    EACH (script, device->init.scripts)
        read_services(&search, script);
    for (size_t i = 0; i < count; i++) {
        const CodeProgram *program = &programs[i];
        if (program->app)
            runs_in(&search, program,
                    policy_find_type(analysis->policy,
                                     or_empty(app_domain(&device->labels, program->app))));
        else if (program->path && !search.is_started[i])
            runs_in(&search, program,
                    domain_by_label(&search, device_path_usual(arena, program->path)));
    }
    return search.domains;
}
