#include "denials/boot_messages.h"

#include "denials/set_failure.h"
#include "properties/property_contexts.h"

/* A message while it is read. `rest` follows its first words. */
typedef struct {
    Arena *arena;
    const BootMessage *message;
    const char *before, *rest;
    Denial *denial;
} Reading;

struct BootMessage {
    const char *start;
    MessageOutcome (*read)(Reading *reading);
    const char *detail; /* a domain, a cause or advice, as its reader wants it */
    const char *rule_id;
};

static const char *after(const char *text, const char *marker) {
    const char *found = text ? strstr(text, marker) : NULL;
    return found ? found + strlen(marker) : NULL;
}

static const char *word_at(Arena *arena, const char *start) {
    size_t length = start ? strcspn(start, " \t\"'`]:") : 0;
    return length ? arena_strndup(arena, start, length) : NULL;
}

/* libc quotes with ", and init with '. A log inside JSON has a backslash before each. */
static const char *quoted_at(Arena *arena, const char *start) {
    start = start ? start + strspn(start, " \\") : "";
    const char *end = *start == '"' || *start == '\'' ? strchr(start + 1, *start) : NULL;
    return end ? arena_strndup(arena, start + 1, (size_t)(end - start - 1 - (end[-1] == '\\')))
               : NULL;
}

static const char *first_word(Reading *reading) {
    Span rest = span_of(reading->rest);
    Span word;
    return span_next_word(&rest, &word) ? span_copy(reading->arena, word) : NULL;
}

static MessageOutcome whole_if(const void *last_part) {
    return last_part ? MESSAGE_READ : MESSAGE_CUT_SHORT;
}

static MessageOutcome read_lookup(Reading *reading) {
    reading->denial->kind = DENIAL_READ;
    return whole_if(reading->denial->property = quoted_at(reading->arena, reading->rest));
}

/* A value may hold quotes and any words, so it ends where the message's own words go on. */
static const char *past_value(const char *text) {
    static const char *const endings[] = {"' from uid:", "' in property file '",
                                          "' in /data/", "' while loading",
                                          "\") failed",  "\": ",
                                          "': "};
    for (size_t i = 0; i < COUNT_OF(endings); i++)
        if (strstr(text, endings[i]))
            return strstr(text, endings[i]) + 1;
    return "";
}

static MessageOutcome read_failed_set(Reading *reading) {
    Arena *arena = reading->arena;
    Denial *denial = reading->denial;
    const char *reason = past_value(reading->rest);
    if (!(denial->property = quoted_at(arena, reading->rest)))
        return MESSAGE_CUT_SHORT;
    const char *value = after(reading->rest, " to ");
    denial->value = value && value < reason ? quoted_at(arena, value) : NULL;
    denial->has_shell_uid = starts_with(reason, " from uid:2000 ");
    denial->domain = denial->has_shell_uid ? "shell" : reading->message->detail;
    denial->prop_file = quoted_at(arena, after(reason, "in property file "));
    if (reading->rest[strspn(reading->rest, " \\")] == '"' && !starts_with(reason, ") failed")) {
        return set_failure_from_libc(reason, denial) ? MESSAGE_READ : MESSAGE_CUT_SHORT;
    }
    if (starts_with(reason, " while loading"))
        reason = format(arena, ": %s", or_empty(after(reason, ".prop files")));
    if (set_failure_is_cut_short(reason))
        return MESSAGE_CUT_SHORT;
    set_failure_from_init(arena, reason, denial);
    return MESSAGE_READ;
}

/* Other programs log the same words, but then a log's prefix stands in front. */
static MessageOutcome read_setprop(Reading *reading) {
    Denial *denial = reading->denial;
    bool is_logged = strpbrk(reading->before, "0123456789") && !strstr(reading->before, "setprop");
    denial->kind = DENIAL_SET;
    denial->domain = is_logged ? NULL : "shell";
    denial->is_from_setprop = denial->is_code_only = true;
    denial->value = quoted_at(reading->arena, after(reading->rest, "' to"));
    return whole_if(denial->property = quoted_at(reading->arena, reading->rest - 1));
}

/* These words are too common to be a denial without the rest. */
static MessageOutcome read_failed_load(Reading *reading) {
    return strstr(reading->rest, "' while loading") || strstr(reading->rest, "' in /data/local") ||
                   strstr(reading->rest, "\") failed: ")
               ? read_failed_set(reading)
               : MESSAGE_UNRELATED;
}

/* init's own names: "NAME: err=11 (REASON)", with or without quotes around the name. */
static MessageOutcome read_failed_default(Reading *reading) {
    const char *reason = after(after(reading->rest, ": err="), "(");
    if (!reason)
        return MESSAGE_UNRELATED;
    Arena *arena = reading->arena;
    reading->denial->domain = "init";
    reading->denial->property = word_at(arena, reading->rest + strspn(reading->rest, " '"));
    set_failure_from_init(arena, format(arena, ": %.*s", (int)strcspn(reason, ")"), reason),
                          reading->denial);
    return whole_if(reading->denial->property);
}

static MessageOutcome read_other_cause(Reading *reading) {
    reading->denial->kind = DENIAL_OTHER_SET;
    reading->denial->cause = reading->message->detail;
    return whole_if(reading->denial->property = quoted_at(reading->arena, reading->rest));
}

/* Android 8.1's "sys_prop(PROP_MSG_SETPROP2): ...". */
static MessageOutcome read_old_refusal(Reading *reading) {
    Arena *arena = reading->arena;
    Denial *denial = reading->denial;
    const char *rest = reading->rest;
    denial->kind = DENIAL_SET;
    if (strstr(rest, "permission denied"))
        return whole_if(denial->property = word_at(arena, after(rest, " name:")));
    if (strstr(rest, "Unable to ")) {
        denial->property =
            format(arena, "ctl.%s", or_empty(word_at(arena, after(rest, "Unable to "))));
        return whole_if(denial->value = word_at(arena, after(rest, "service ctl [")));
    }
    reading->rest = after(rest, "illegal property name");
    return reading->rest ? read_other_cause(reading) : MESSAGE_UNRELATED;
}

static MessageOutcome control_failed(Reading *reading, const char *action, const char *target,
                                     const char *cause) {
    Denial *denial = reading->denial;
    denial->kind = DENIAL_OTHER_SET;
    denial->property = format(reading->arena, "ctl.%s", action ? action : "start");
    denial->value = target;
    denial->cause = cause;
    return MESSAGE_READ;
}

static MessageOutcome no_such_target(Reading *reading, const char *action, const char *target) {
    if (!target)
        return MESSAGE_CUT_SHORT;
    return control_failed(
        reading, action, target,
        format(reading->arena,
               starts_with(or_empty(action), "interface_")
                   ? "no service declares the interface %s; install its service, or give the "
                     "service an `interface` line in its .rc file. If the device has no such "
                     "service, take it out of the VINTF manifest"
                   : "no .rc file declares a service %s; check the name, and that the file is "
                     "installed",
               target));
}

static MessageOutcome read_unknown_target(Reading *reading) {
    const char *action = word_at(reading->arena, after(reading->rest, "' for ctl."));
    if (!action && !reading->message->detail && !strstr(reading->before, "Control message"))
        return MESSAGE_UNRELATED;
    return no_such_target(reading, action, quoted_at(reading->arena, reading->rest - 1));
}

/* Android 8.1 does not name the action. */
static MessageOutcome read_old_unknown_service(Reading *reading) {
    return strstr(reading->before, "init") ? read_unknown_target(reading) : MESSAGE_UNRELATED;
}

static MessageOutcome read_old_unknown_interface(Reading *reading) {
    return no_such_target(reading, "interface_start", first_word(reading));
}

static MessageOutcome read_failed_control(Reading *reading) {
    Arena *arena = reading->arena;
    const char *rest = reading->rest;
    const char *target = quoted_at(arena, after(rest, " for "));
    const char *reason = after(rest, "): ") ? after(rest, "): ") : after(rest, ": ");
    /* Where the reason is a message of its own, the line ends before it. */
    if (starts_with(or_empty(reason), "File /"))
        reason = "its program has no domain, which has an answer of its own";
    return control_failed(
        reading, word_at(arena, rest),
        target ? target : word_at(arena, after(rest, " for service ")),
        format(arena, "init allowed it, and then failed: %s", reason ? reason : "see its log"));
}

static MessageOutcome read_dropped_control(Reading *reading) {
    const char *action = quoted_at(reading->arena, reading->rest);
    return action ? control_failed(reading, action,
                                   quoted_at(reading->arena, after(reading->rest, " for ")),
                                   reading->message->detail)
                  : MESSAGE_CUT_SHORT;
}

static MessageOutcome read_trigger(Reading *reading) {
    Denial *denial = reading->denial;
    denial->kind = DENIAL_READ;
    denial->domain = "vendor_init";
    denial->cause = "init dropped the whole `on` block that has this trigger";
    return whole_if(denial->property = first_word(reading));
}

/* "File PATH(labeled "CONTEXT") has incorrect label ...". */
static MessageOutcome read_no_domain(Reading *reading) {
    Arena *arena = reading->arena;
    Denial *denial = reading->denial;
    const char *path = after(reading->before, "File /");
    const char *context = quoted_at(arena, reading->rest);
    if (!path)
        return MESSAGE_UNRELATED;
    denial->kind = DENIAL_NO_DOMAIN;
    denial->path = span_copy(arena, span_trim(span_of(path - 1)));
    denial->type = context ? context_type(arena, span_of(context)) : NULL;
    denial->message = format(arena, NO_DOMAIN_MESSAGE, denial->path);
    return whole_if(context);
}

static MessageOutcome read_old_no_domain(Reading *reading) {
    const char *service = word_at(reading->arena, after(reading->before, "service "));
    reading->denial->kind = DENIAL_NO_DOMAIN;
    reading->denial->message = format(reading->arena, NO_DOMAIN_MESSAGE, or_empty(service));
    return service ? MESSAGE_READ : MESSAGE_UNRELATED;
}

/* The file and line stand in front, as "/vendor/etc/init/a.rc: 12: ". */
static MessageOutcome read_bad_file(Reading *reading) {
    Arena *arena = reading->arena;
    Denial *denial = reading->denial;
    const char *file = after(reading->before, " /");
    file = starts_with(reading->before, "/") ? reading->before : file ? file - 1 : "";
    denial->kind = DENIAL_BAD_FILE;
    denial->advice = reading->message->detail;
    const char *text = format(arena, "%s%s%s", file, reading->message->start, reading->rest);
    denial->message = span_copy(arena, span_trim(span_of(text)));
    return MESSAGE_READ;
}

/* With no words left, the reason is a message of its own. */
static MessageOutcome read_bad_trigger(Reading *reading) {
    return first_word(reading) ? read_bad_file(reading) : MESSAGE_UNRELATED;
}

static MessageOutcome read_bad_contexts_line(Reading *reading) {
    return strstr(reading->before, "_contexts") || strstr(reading->rest, "_contexts")
               ? read_bad_file(reading)
               : MESSAGE_UNRELATED;
}

/* "PATH: context CONTEXT is invalid" in libselinux; "Context CONTEXT is not valid" in the kernel.
 */
static MessageOutcome read_unknown_context(Reading *reading) {
    const char *rest = reading->rest + strcspn(reading->rest, " ");
    if (!starts_with(rest, " is invalid") && !starts_with(rest, " is not valid"))
        return MESSAGE_UNRELATED;
    return read_bad_file(reading);
}

static MessageOutcome read_duplicate(Reading *reading) {
    reading->before = "";
    read_bad_file(reading);
    return whole_if(reading->denial->property = quoted_at(reading->arena, reading->rest));
}

static const char DELETE_ONE[] = "two lines label the same name; delete one of them";
static const char USE_START[] = "use init's own command: start, stop or restart";
static const char USE_RESTORECON[] = "use init's own command: restorecon_recursive";
static const char DECLARE_TYPE[] = "declare the type in the policy, or correct the line";
static const char CORRECT_LINE[] = "correct that line; the device skips it or stops";

static const BootMessage MESSAGES[] = {
    /* libc */
    {"Access denied finding property", read_lookup, NULL, NULL},
    {"Unable to set property", read_failed_set, NULL, NULL},
    {"Property service has timed out while trying to set", read_other_cause,
     "init did not answer in time", NULL},

    /* setprop: toolbox's from Android 10, and toybox's before */
    {"Failed to set property '", read_setprop, NULL, NULL},
    {"failed to set property '", read_setprop, NULL, NULL},

    /* init, on a set */
    {"Error setting property", read_failed_default, NULL, NULL},
    {"Error setting product property", read_failed_default, NULL, NULL},
    {"Do not have permissions to set", read_failed_set, NULL, NULL},
    {"Init cannot set", read_failed_set, "init", NULL},
    {"Subcontext init could not set", read_failed_set, "vendor_init", NULL},
    {"Could not set", read_failed_load, "init", NULL},
    {"property_set(", read_failed_load, NULL, NULL},
    {"sys_prop(", read_old_refusal, "the name is illegal", NULL},
    {"Ignoring disallowed property", read_other_cause,
     "a .prop file may not set this name; do it from an init script", NULL},

    /* init, on a control message */
    {"Could not find '", read_unknown_target, NULL, NULL},
    {"No such service '", read_unknown_target, NULL, NULL},
    {"no such service '", read_old_unknown_service, "start", NULL},
    {"Could not find service hosting interface", read_old_unknown_interface, NULL, NULL},
    {"Could not ctl.", read_failed_control, NULL, NULL},
    {"Could not handle ctl.", read_failed_control, NULL, NULL},
    {"Unknown control msg", read_dropped_control, "init has no such control message", NULL},
    {"unknown control msg", read_dropped_control, "init has no such control message", NULL},
    {"Too many pending control messages, dropped", read_dropped_control,
     "init had too many control messages waiting", NULL},

    /* init, on the device's files */
    {"unexported property trigger found:", read_trigger, NULL, "vendor-trigger-dropped"},
    {"unexported property tigger found:", read_trigger, NULL, "vendor-trigger-dropped"},
    {"ParseTriggers() failed:", read_bad_trigger,
     "init drops this whole block; write: on [EVENT &&] property:NAME=VALUE",
     "vendor-trigger-dropped"},
    {"Actions must have a trigger", read_bad_file, "write: on EVENT, or on property:NAME=VALUE",
     NULL},
    {"cannot setexeccon(", read_bad_file,
     "the service's seclabel names a domain that the policy lacks; declare it, or correct the line",
     NULL},
    {"Do not set ctl. properties from init", read_bad_file, USE_START, "vendor-setprop-denied"},
    {"Do not set selinux.restorecon_recursive from init", read_bad_file, USE_RESTORECON,
     "vendor-setprop-denied"},
    {"Cannot set ctl. properties from init", read_bad_file, USE_START, "vendor-setprop-denied"},
    {"Cannot set 'selinux.restorecon_recursive' from init", read_bad_file, USE_RESTORECON,
     "vendor-setprop-denied"},
    {"Duplicate prefix match detected for", read_duplicate, DELETE_ONE, "contexts-duplicate"},
    {"Duplicate exact match detected for", read_duplicate, DELETE_ONE, "contexts-duplicate"},
    {"Could not read line from", read_bad_contexts_line, CORRECT_LINE, "contexts-syntax"},
    {"(labeled", read_no_domain, NULL, "service-without-domain"},
    {"does not have a SELinux domain defined", read_old_no_domain, NULL, "service-without-domain"},

    /* libselinux */
    {"has invalid context", read_bad_contexts_line, DECLARE_TYPE, NULL},
    {"context u:", read_unknown_context, DECLARE_TYPE, NULL},
    {"error due to:", read_bad_contexts_line, CORRECT_LINE, NULL},
    {"No specific seinfo value specified", read_bad_file,
     "an entry with name= needs a seinfo= other than default", "seapp-contexts"},
    {"is missing fields", read_bad_contexts_line, CORRECT_LINE, NULL},
    {"has invalid regex", read_bad_contexts_line, CORRECT_LINE, "file-contexts"},
    {"has invalid file type", read_bad_contexts_line, CORRECT_LINE, "file-contexts"},
    {"Multiple different specifications for", read_bad_file, DELETE_ONE, NULL},
    {"Multiple same specifications for", read_bad_file, DELETE_ONE, NULL},
    {"Invalid entry on line", read_bad_contexts_line, CORRECT_LINE, "seapp-contexts"},
    {"Duplicated entry", read_bad_contexts_line,
     "two entries have the same selectors; delete one of them", "seapp-contexts"},
    {"No match for app with uid", read_bad_file,
     "no seapp_contexts entry fits this app, so it cannot start; add one for its user and seinfo",
     NULL},

    /* the kernel */
    {"Context u:", read_unknown_context,
     "a file has a label that the policy lacks, so it counts as unlabeled; declare the type, or "
     "label the file in file_contexts and run restorecon",
     NULL},
};

const BootMessage *boot_message_at(const char *text) {
    for (size_t i = 0; i < COUNT_OF(MESSAGES); i++)
        if (*text == *MESSAGES[i].start && starts_with(text, MESSAGES[i].start))
            return &MESSAGES[i];
    return NULL;
}

MessageOutcome boot_message_read(Arena *arena, const BootMessage *message, const char *before,
                                 const Strings *lines, Denial *denial) {
    MessageOutcome outcome = MESSAGE_CUT_SHORT;
    /* A terminal wraps inside a word, and an editor between words. */
    static const char *const joints[] = {"", " "};
    for (size_t count = 1; count <= lines->count; count++) {
        for (size_t i = 0; i < COUNT_OF(joints) && outcome == MESSAGE_CUT_SHORT; i++) {
            const char *text = join(arena, &(Strings){lines->items, count, 0}, joints[i]);
            *denial = (Denial){.ioctl_number = -1, .rule_id = message->rule_id};
            outcome = message->read(
                &(Reading){arena, message, before, text + strlen(message->start), denial});
        }
    }
    return outcome;
}
