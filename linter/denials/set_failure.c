#include "denials/set_failure.h"

#include "base/text.h"

enum { LOWEST_CODE = 0x04, PERMISSION_DENIED = 0x18, CONTROL_MESSAGE = 0x20 };

static const char CONTROL_DENIED[] = "Invalid permissions to perform '";

/* A row with no cause is the policy's doing. The first row of a code speaks for it. */
static const struct {
    unsigned long code;
    const char *words, *cause;
} REASONS[] = {
    {PERMISSION_DENIED, "SELinux permission check failed", NULL},
    {CONTROL_MESSAGE, CONTROL_DENIED, NULL},
    {0x0b, "Read-only property", "the property is read-only and already set"},
    {0x0b, "property already set", "the property is read-only and already set"},
    {0x10, "Illegal property name", "the name is illegal"},
    {0x10, "bad name", "the name is illegal"},
    {0x14, NULL, "the value is not of the property's type, is too long, or is not UTF-8"},
    {0x14, "Property type check failed", "the value is not of the property's type"},
    {0x14, "value too long", "the value is too long"},
    {0x14, "Value is not a UTF8", "the value is not UTF-8"},
    {0x14, "Userspace reboot", "this device has no userspace reboot"},
    {0x24, "__system_property_add failed", "init could not store the property"},
    {0x04, NULL, "init could not read the request"},
    {0x08, NULL, "init could not read the request"},
    {0x1b, NULL, "init does not know this kind of request"},
    {0, "Received control message after shutdown", "the device was already shutting down"},
    {0, "getpeercon() failed", "init could not learn who asked; the process may have ended"},
};

/* From Android 9 the words follow "from uid:0 gid:0 pid:1: " or a file's name. */
static const char *words_of(const char *reason) {
    const char *colon = strstr(reason, ": ");
    return colon ? colon + 2 : "";
}

bool set_failure_is_cut_short(const char *reason) {
    const char *words = words_of(reason);
    const char *control = strstr(reason, CONTROL_DENIED);
    if (control)
        return !(control = strstr(control, "' on '")) || !strchr(control + strlen("' on '"), '\'');
    for (size_t i = 0; i < COUNT_OF(REASONS); i++)
        if (REASONS[i].words && strstr(reason, REASONS[i].words))
            return false;
    for (size_t i = 0; i < COUNT_OF(REASONS); i++)
        if (REASONS[i].words && starts_with(REASONS[i].words, words))
            return true;
    return false;
}

void set_failure_from_init(Arena *arena, const char *reason, Denial *denial) {
    const char *service = strstr(reason, CONTROL_DENIED) ? strstr(reason, "' on '") : NULL;
    if (service) {
        service += strlen("' on '");
        denial->value = arena_strndup(arena, service, strcspn(service, "'"));
    }
    denial->cause = format(arena, "init says: %s", words_of(reason));
    for (size_t i = 0; i < COUNT_OF(REASONS); i++)
        if (REASONS[i].words && strstr(reason, REASONS[i].words))
            denial->cause = REASONS[i].cause;
    denial->kind = denial->cause ? DENIAL_OTHER_SET : DENIAL_SET;
}

/* The code is "error code: 0xb" or, from Android 15, "PROP_ERROR_READ_ONLY_PROPERTY (0xb)". */
bool set_failure_from_libc(const char *reason, Denial *denial) {
    const char *digits = strstr(reason, "0x");
    unsigned long code = digits ? strtoul(digits, NULL, 16) : 0;
    if (strstr(reason, "errno=13") || strstr(reason, "errno 13") ||
        strstr(reason, "connection failed: Permission denied")) {
        denial->kind = DENIAL_SOCKET;
        return true;
    }
    if (strstr(reason, " failed")) {
        /* The number is what tells a denial from a fault. */
        if (!strchr(reason, '(') && !strstr(reason, "failed: "))
            return false;
        denial->cause = "the connection to init failed, and not for lack of permission";
    } else if (code < LOWEST_CODE) {
        return false;
    } else {
        denial->cause = "init could not store the property";
        for (size_t i = COUNT_OF(REASONS); i-- > 0;)
            if (code == REASONS[i].code)
                denial->cause = REASONS[i].cause;
        denial->has_two_causes = code == CONTROL_MESSAGE;
    }
    denial->is_code_only = true;
    denial->kind = denial->cause ? DENIAL_OTHER_SET : DENIAL_SET;
    return true;
}
