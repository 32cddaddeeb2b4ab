#include "properties/rc_syntax.h"

#include "base/android.h"
#include "base/encoding.h"
#include "base/map.h"

enum { ANY = 100000 };

/* Of several rows for one name, the first that the release has counts. */
typedef struct {
    const char *name;
    size_t fewest, most; /* arguments */
    int since, until;    /* 0: no bound */
} Keyword;

// clang-format off
static const Keyword COMMANDS[] = {
    {"bootchart", 1, 1, 0, 0}, {"chmod", 2, 2, 0, 0}, {"chown", 2, 3, 0, 0},
    {"class_reset", 1, 1, 0, 0}, {"class_reset_post_data", 1, 1, 0, ANDROID_12L},
    {"class_restart", 1, 2, ANDROID_13, 0}, {"class_restart", 1, 1, 0, 0},
    {"class_start", 1, 1, 0, 0}, {"class_start_post_data", 1, 1, 0, ANDROID_12L},
    {"class_stop", 1, 1, 0, 0}, {"copy", 2, 2, 0, 0}, {"copy_per_line", 2, 2, ANDROID_12, 0},
    {"domainname", 1, 1, 0, 0}, {"enable", 1, 1, 0, 0}, {"enter_default_mount_ns", 0, 0, 0, 0},
    {"exec", 1, ANY, 0, 0}, {"exec_background", 1, ANY, 0, 0}, {"exec_start", 1, 1, 0, 0},
    {"export", 2, 2, 0, 0}, {"hostname", 1, 1, 0, 0}, {"ifup", 1, 1, 0, 0},
    {"init_user0", 0, 0, 0, 0}, {"insmod", 1, ANY, 0, 0}, {"installkey", 1, 1, 0, 0},
    {"interface_restart", 1, 1, 0, 0}, {"interface_start", 1, 1, 0, 0},
    {"interface_stop", 1, 1, 0, 0}, {"load_exports", 1, 1, ANDROID_12, 0},
    {"load_persist_props", 0, 0, 0, 0}, {"load_system_props", 0, 0, 0, ANDROID_10},
    {"loglevel", 1, 1, 0, 0}, {"mark_post_data", 0, 0, 0, 0},
    {"mkdir", 1, 6, ANDROID_11, 0}, {"mkdir", 1, 4, 0, 0}, {"mount", 3, ANY, 0, 0},
    {"mount_all", 0, ANY, ANDROID_11, 0}, {"mount_all", 1, ANY, 0, 0},
    {"parse_apex_configs", 0, 0, 0, ANDROID_10}, {"perform_apex_config", 0, 1, ANDROID_11, 0},
    {"readahead", 1, 2, 0, 0}, {"remount_userdata", 0, 0, ANDROID_11, ANDROID_15},
    {"restart", 1, 2, ANDROID_13, 0}, {"restart", 1, 1, 0, 0}, {"restorecon", 1, ANY, 0, 0},
    {"restorecon_recursive", 1, ANY, 0, 0}, {"rm", 1, 1, 0, 0}, {"rmdir", 1, 1, 0, 0},
    {"setprop", 2, 2, 0, 0}, {"setrlimit", 3, 3, 0, 0}, {"start", 1, 1, 0, 0},
    {"stop", 1, 1, 0, 0}, {"swapoff", 1, 1, ANDROID_15, 0},
    {"swapon_all", 0, 1, ANDROID_11, 0}, {"swapon_all", 1, 1, 0, 0}, {"symlink", 2, 2, 0, 0},
    {"sysclktz", 1, 1, 0, 0}, {"trigger", 1, 1, 0, 0}, {"umount", 1, 1, 0, 0},
    {"umount_all", 0, 1, ANDROID_11, 0}, {"umount_all", 1, 1, 0, 0},
    {"update_linker_config", 0, 0, ANDROID_11, 0}, {"verity_load_state", 0, 0, 0, ANDROID_10},
    {"verity_update_state", 0, 0, 0, 0}, {"wait", 1, 2, 0, 0}, {"wait_for_prop", 2, 2, 0, 0},
    {"write", 2, 2, 0, 0}, {0},
};

static const Keyword OPTIONS[] = {
    {"capabilities", 0, ANY, 0, 0}, {"class", 1, ANY, 0, 0}, {"console", 0, 1, 0, 0},
    {"critical", 0, 2, ANDROID_12, 0}, {"critical", 0, 0, 0, 0}, {"disabled", 0, 0, 0, 0},
    {"enter_namespace", 2, 2, 0, 0}, {"file", 2, 2, 0, 0}, {"gentle_kill", 0, 0, ANDROID_14, 0},
    {"group", 1, ANY, 0, 0}, {"interface", 2, 2, 0, 0}, {"ioprio", 2, 2, 0, 0},
    {"keycodes", 1, ANY, 0, 0}, {"memcg.limit_in_bytes", 1, 1, 0, 0},
    {"memcg.limit_percent", 1, 1, 0, 0}, {"memcg.limit_property", 1, 1, 0, 0},
    {"memcg.soft_limit_in_bytes", 1, 1, 0, 0}, {"memcg.swappiness", 1, 1, 0, 0},
    {"namespace", 1, 2, 0, 0}, {"oneshot", 0, 0, 0, 0}, {"onrestart", 1, ANY, 0, 0},
    {"oom_score_adjust", 1, 1, 0, 0}, {"override", 0, 0, 0, 0}, {"priority", 1, 1, 0, 0},
    {"reboot_on_failure", 1, 1, ANDROID_11, 0}, {"restart_period", 1, 1, 0, 0},
    {"rlimit", 3, 3, 0, 0}, {"seclabel", 1, 1, 0, 0}, {"setenv", 2, 2, 0, 0},
    {"shared_kallsyms", 0, 0, ANDROID_15, 0}, {"shutdown", 1, 1, 0, 0}, {"sigstop", 0, 0, 0, 0},
    {"socket", 3, 6, 0, 0}, {"stdio_to_kmsg", 0, 0, ANDROID_11, 0},
    {"task_profiles", 1, ANY, ANDROID_11, 0}, {"timeout_period", 1, 1, 0, 0},
    {"updatable", 0, 0, 0, 0}, {"user", 1, 1, 0, 0}, {"writepid", 1, ANY, 0, 0}, {0},
};

/* The arguments that are one of a few words, or a number in a range. */
static const struct {
    const char *keyword;
    size_t position; /* 0: each */
    const char *words;
    int lowest, highest;
} ARGUMENTS[] = {
    {"capabilities", 0,
     "AUDIT_CONTROL AUDIT_READ AUDIT_WRITE BLOCK_SUSPEND BPF CHECKPOINT_RESTORE CHOWN DAC_OVERRIDE "
     "DAC_READ_SEARCH FOWNER FSETID IPC_LOCK IPC_OWNER KILL LEASE LINUX_IMMUTABLE MAC_ADMIN "
     "MAC_OVERRIDE MKNOD NET_ADMIN NET_BIND_SERVICE NET_BROADCAST NET_RAW PERFMON SETFCAP SETGID "
     "SETPCAP SETUID SYSLOG SYS_ADMIN SYS_BOOT SYS_CHROOT SYS_MODULE SYS_NICE SYS_PACCT SYS_PTRACE "
     "SYS_RAWIO SYS_RESOURCE SYS_TIME SYS_TTY_CONFIG WAKE_ALARM", 0, 0},
    {"file", 2, "r w rw", 0, 0}, {"ioprio", 1, "rt be idle", 0, 0}, {"ioprio", 2, NULL, 0, 7},
    {"namespace", 0, "pid mnt", 0, 0}, {"oom_score_adjust", 1, NULL, -1000, 1000},
    {"priority", 1, NULL, -20, 19}, {"shutdown", 1, "critical", 0, 0},
    {"socket", 2, "dgram stream seqpacket", 0, 0},
};
// clang-format on

typedef enum { OUTSIDE, IN_ACTION, IN_SERVICE, IN_BAD_SECTION } Section;

typedef struct {
    Arena *arena;
    int sdk;
    bool needs_user;
    RcFaults faults;
    Section section;
    const RcLine *opener;
    Map options;  /* of the open service */
    Map services; /* their names */
} Parser;

static const char *shown(const Parser *parser, const char *word) {
    return excerpt(parser->arena, span_of(word));
}

static void add_fault(Parser *parser, const RcLine *line, const char *cause, const char *problem,
                      const char *fix) {
    const Strings *opening = parser->opener ? &parser->opener->words : &line->words;
    PUSH(parser->arena, parser->faults,
         {cause, problem, fix, opening->items[opening->count > 1], line});
}

static bool is_legal_property_name(const char *name) {
    for (const char *at = name; *at; at++)
        if (!is_letter(*at) && !is_digit(*at) && !strchr("._-@:", *at))
            return false;
    return *name && *name != '.' && !ends_with(name, ".") && !strstr(name, "..");
}

static void check_arguments(Parser *parser, const RcLine *line) {
    Arena *arena = parser->arena;
    const Strings *words = &line->words;
    for (size_t i = 0; i < COUNT_OF(ARGUMENTS); i++) {
        for (size_t at = 1; at < words->count && equal(ARGUMENTS[i].keyword, words->items[0]);
             at++) {
            if (ARGUMENTS[i].position && ARGUMENTS[i].position != at)
                continue;
            /* A socket's type can have flags after a `+`. */
            const char *word = arena_strndup(
                arena, words->items[at], strcspn(words->items[at], ARGUMENTS[i].words ? "+" : ""));
            Strings known = split(arena, or_empty(ARGUMENTS[i].words), ' ');
            char *end = NULL;
            long number = strtol(word, &end, 0);
            if (ARGUMENTS[i].words ? strings_contain(&known, word)
                                   : *word && !*end && number >= ARGUMENTS[i].lowest &&
                                         number <= ARGUMENTS[i].highest)
                continue;
            add_fault(
                parser, line, "argument",
                format(arena, "'%s' is no argument for %s", shown(parser, word), words->items[0]),
                ARGUMENTS[i].words
                    ? format(arena, "correct it%s", did_you_mean(arena, word, &known))
                    : format(arena, "give a number from %d to %d", ARGUMENTS[i].lowest,
                             ARGUMENTS[i].highest));
            return;
        }
    }
}

static const Keyword *find_keyword(const Keyword *table, const char *name, int sdk) {
    for (; table->name; table++)
        if (equal(table->name, name) && sdk >= table->since &&
            (!table->until || sdk <= table->until))
            return table;
    return NULL;
}

static const char *fix_for_unknown(const Parser *parser, const Keyword *table, const char *name) {
    if (find_keyword(table == OPTIONS ? COMMANDS : OPTIONS, name, parser->sdk))
        return table == OPTIONS ? "it is a command: move it to an 'on' section"
                                : "it is an option: move it to a service";
    Strings known = {0};
    for (; table->name; table++)
        if (find_keyword(table, table->name, parser->sdk) == table)
            PUSH(parser->arena, known, table->name);
    return format(parser->arena, "correct the line, or delete it%s",
                  did_you_mean_if_close(parser->arena, name, &known));
}

/* For the words of the line from `first` on. */
static bool check_keyword(Parser *parser, const RcLine *line, size_t first, const Keyword *table) {
    Arena *arena = parser->arena;
    const char *name = line->words.items[first];
    size_t count = line->words.count - first - 1;
    const Keyword *keyword = find_keyword(table, name, parser->sdk);
    if (!keyword) {
        add_fault(parser, line, "keyword",
                  format(arena, "this release's init has no %s '%s'",
                         table == OPTIONS ? "service option" : "command", shown(parser, name)),
                  fix_for_unknown(parser, table, name));
        return false;
    }
    bool has_few = count < keyword->fewest;
    if (!has_few && count <= keyword->most)
        return true;
    size_t bound = has_few ? keyword->fewest : keyword->most;
    const char *side = has_few ? "at least " : "at most ";
    add_fault(parser, line, "arguments",
              format(arena, "%s takes %s%zu argument%s, and has %zu", name,
                     keyword->fewest == keyword->most ? "" : side, bound, plural(bound), count),
              has_few ? "add what is missing; write an empty value as \"\""
                      : "delete the rest, or put quotes around a value with spaces");
    return false;
}

static void check_command(Parser *parser, const RcLine *line, size_t first) {
    const char *command = line->words.items[first];
    if (!check_keyword(parser, line, first, COMMANDS) || parser->sdk < ANDROID_11 ||
        (!equal(command, "setprop") && !equal(command, "wait_for_prop")))
        return;
    const char *name = line->words.items[first + 1];
    if (strchr(name, '$') || !*name)
        return;
    if (!is_legal_property_name(name))
        add_fault(parser, line, "property",
                  format(parser->arena, "'%s' is no property's name", shown(parser, name)),
                  "use only letters, digits and ._-@: and no dot at an end or beside another");
    else if (starts_with(name, "ctl."))
        add_fault(parser, line, "property", format(parser->arena, "a script must not set %s", name),
                  "use the command start, stop or restart");
}

static void end_service(Parser *parser) {
    Arena *arena = parser->arena;
    const RcLine *line = parser->opener;
    const char *name = line->words.items[1];
    if (parser->needs_user && !map_get(&parser->options, "user"))
        add_fault(parser, line, "no-user",
                  format(arena,
                         "the service %s has no 'user' line, which it needs from launch level 36",
                         name),
                  "add 'user NAME'; write 'user root' if it must run as root");
    else if (parser->sdk >= ANDROID_11 && map_get(&parser->options, "critical") &&
             map_get(&parser->options, "oneshot"))
        add_fault(parser, line, "critical-oneshot",
                  format(arena, "the service %s is both critical and oneshot", name),
                  "delete one of the two");
    else if (!map_add(arena, &parser->services, name) && !map_get(&parser->options, "override"))
        add_fault(parser, line, "repeated",
                  format(arena, "the file defines the service %s already", name),
                  "delete one of the two, or rename it");
}

static Section open_section(Parser *parser, const RcLine *line) {
    Arena *arena = parser->arena;
    RcAction action = rc_action_read(arena, &line->words, line->where);
    const Strings *words = &line->words;
    const char *problem = NULL;
    const char *fix = "write 'on EVENT', 'on property:NAME=VALUE', or several joined by ' && '";
    parser->opener = line;
    parser->options = (Map){0};
    if (equal(words->items[0], "import")) {
        problem = words->count == 2 ? NULL : "import takes one path";
        fix = "write 'import PATH'";
    } else if (equal(words->items[0], "service")) {
        if (words->count < 3 || !is_legal_property_name(words->items[1]))
            problem = "the service needs a name of letters, digits and ._-@: and a program";
        fix = "write 'service NAME PATH [ARGUMENTS]'";
    } else if (words->count < 2 || action.fault) {
        problem = format(arena, "init refuses the action: %s",
                         action.fault ? action.fault : "it has no trigger");
    } else if (parser->sdk >= ANDROID_11) {
        for (const char *at = or_empty(action.event); *at; at++)
            if (!is_letter(*at) && !is_digit(*at) && !strchr("_-", *at))
                problem = format(arena, "'%s' is no event's name", shown(parser, action.event));
    }
    if (problem) {
        add_fault(parser, line, "section", problem, fix);
        return IN_BAD_SECTION;
    }
    if (equal(words->items[0], "import"))
        return OUTSIDE;
    return equal(words->items[0], "on") ? IN_ACTION : IN_SERVICE;
}

RcFaults rc_syntax_faults(Arena *arena, const RcFile *script, int sdk, bool needs_user) {
    static const char *const openers[] = {"on", "service", "import", NULL};
    Parser parser = {.arena = arena, .sdk = sdk, .needs_user = needs_user};
    EACH (line, script->lines) {
        const char *keyword = line->words.items[0];
        if (table_index(openers, keyword) >= 0) {
            if (parser.section == IN_SERVICE)
                end_service(&parser);
            parser.section = open_section(&parser, line);
        } else if (parser.section == IN_ACTION) {
            check_command(&parser, line, 0);
        } else if (parser.section == IN_SERVICE && check_keyword(&parser, line, 0, OPTIONS)) {
            map_add(arena, &parser.options, keyword);
            check_arguments(&parser, line);
            if (equal(keyword, "onrestart"))
                check_command(&parser, line, 1);
        } else if (parser.section == OUTSIDE) {
            add_fault(&parser, line, "outside", "the line is in no 'on' or 'service' section",
                      "move it into one, or make it a comment with '#'");
            parser.section = IN_BAD_SECTION;
        }
    }
    if (parser.section == IN_SERVICE)
        end_service(&parser);
    return parser.faults;
}
