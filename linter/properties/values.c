#include "properties/values.h"

#include "base/encoding.h"

#include <errno.h>

enum { PROP_VALUE_MAX = 92 };

bool property_name_is_legal(const char *name) {
    if (!*name || name[0] == '.' || ends_with(name, ".") || strstr(name, ".."))
        return false;
    for (; *name; name++)
        if (!is_letter(*name) && !is_digit(*name) && !strchr("._-@:", *name))
            return false;
    return true;
}

bool property_name_is_vendors(const char *name) {
    static const char *const leads[] = {"",          "ro.",        "persist.", "ctl.",
                                        "init.svc.", "ctl.start$", "ctl.stop$"};
    for (size_t i = 0; i < COUNT_OF(leads); i++) {
        if (!starts_with(name, leads[i]))
            continue;
        const char *rest = name + strlen(leads[i]);
        if (starts_with(rest, "vendor.") || starts_with(rest, "odm."))
            return true;
    }
    return starts_with(name, "ro.boot.") || starts_with(name, "ro.hardware.");
}

static bool is_integer(const char *value, bool is_signed) {
    while (is_space(*value))
        value++;
    char *end = NULL;
    int base = value[0] == '0' && (value[1] == 'x' || value[1] == 'X') ? 16 : 10;
    errno = 0;
    if (is_signed)
        (void)strtoll(value, &end, base);
    else
        (void)strtoull(value, &end, base);
    return !errno && end != value && !*end && (is_signed || *value != '-');
}

static bool is_double(const char *value) {
    char *end = NULL;
    errno = 0;
    double number = strtod(value, &end);
    bool is_infinite = number > __DBL_MAX__ || number < -__DBL_MAX__;
    return !errno && end != value && !*end && !is_infinite;
}

static bool is_listed(const char *value, Span words) {
    Span word;
    while (span_next_word(&words, &word))
        if (span_is(word, value))
            return true;
    return false;
}

bool property_value_has_type(const char *value, const char *value_type) {
    if (equal(value_type, "bool"))
        return is_listed(value, span_of("true false 1 0"));
    if (equal(value_type, "int") || equal(value_type, "uint"))
        return is_integer(value, value_type[0] == 'i');
    if (equal(value_type, "double"))
        return is_double(value);
    if (equal(value_type, "size")) {
        size_t digits = strspn(value, "0123456789");
        return digits && is_listed(value + digits, span_of("g k m"));
    }
    if (starts_with(value_type, "enum "))
        return is_listed(value, span_of(value_type + strlen("enum ")));
    return true;
}

const char *property_value_fault(const char *name, const char *value) {
    if (strlen(value) >= PROP_VALUE_MAX && !starts_with(name, "ro."))
        return "is longer than 91 bytes, which only ro.* properties may be";
    return utf8_is_valid(span_of(value)) ? NULL : "is not UTF-8";
}
