#include "build_tests/duplicate_properties.h"

#include "base/encoding.h"

/* What the build itself writes into the vendor's build.prop. */
static const struct {
    const char *property, *variable;
    bool is_always_written; /* with an empty value if the variable is not set */
} ASSIGNED[] = {
    {"ro.board.first_api_level", "BOARD_SHIPPING_API_LEVEL", false},
    {"ro.board.platform", "TARGET_BOARD_PLATFORM", true},
    {"ro.boot.dynamic_partitions", "PRODUCT_USE_DYNAMIC_PARTITIONS", false},
    {"ro.build.ab_update", "AB_OTA_UPDATER", false},
    {"ro.hwui.use_vulkan", "TARGET_USES_VULKAN", true},
    {"ro.minui.default_rotation", "TARGET_RECOVERY_DEFAULT_ROTATION", false},
    {"ro.minui.overscan_percent", "TARGET_RECOVERY_OVERSCAN_PERCENT", false},
    {"ro.minui.pixel_format", "TARGET_RECOVERY_PIXEL_FORMAT", false},
    {"ro.product.board", "TARGET_BOOTLOADER_BOARD_NAME", true},
    {"ro.product.first_api_level", "PRODUCT_SHIPPING_API_LEVEL", false},
    {"ro.sf.lcd_density", "TARGET_SCREEN_DENSITY", false},
    {"ro.vendor.build.security_patch", "VENDOR_SECURITY_PATCH", true},
};

static const char *shown(const Tester *tester, const char *value) {
    return excerpt(tester->arena, span_of(value));
}

static bool clashes_with_build(Tester *tester, const PropLine *line) {
    Arena *arena = tester->arena;
    /* Only a whole product tells that a variable is not set. */
    bool is_whole = *tester_setting(tester, "TARGET_PRODUCT");
    for (size_t i = 0; i < COUNT_OF(ASSIGNED); i++) {
        if (!equal(ASSIGNED[i].property, line->name))
            continue;
        BuildVariable variable = setting_find(&tester->settings, ASSIGNED[i].variable);
        const char *value = span_copy(arena, span_trim(span_of(or_empty(variable.value))));
        Strings unquoted = split(arena, value, '"');
        if ((!*value && !(is_whole && ASSIGNED[i].is_always_written)) ||
            equal(join(arena, &unquoted, ""), line->value) || equal(value, line->value))
            return false;
        TestFailure *failure = tester_fail(
            tester, (TestFailure){
                        .property = line->name,
                        .cause = PARTITION_NAMES[PARTITION_VENDOR],
                        .headline = format(
                            arena, "%s is '%s' here, but the build itself assigns it '%s', from %s",
                            line->name, shown(tester, line->value), shown(tester, value),
                            ASSIGNED[i].variable),
                        .fix = format(arena, "delete this assignment, and set %s := %s",
                                      ASSIGNED[i].variable, shown(tester, line->value)),
                        .where = line->where});
        if (variable.where.file)
            tester_relate(tester, failure, "the variable is set here", variable.where);
        return true;
    }
    return false;
}

static void fail_pair(Tester *tester, const PropLine *first, const PropLine *line) {
    const char *partition = PARTITION_NAMES[line->where.file->partition];
    TestFailure *failure = tester_fail(
        tester,
        (TestFailure){
            .property = line->name,
            .cause = partition,
            .headline = format(tester->arena,
                               "%s has two values for the %s partition: '%s' and '%s'", line->name,
                               partition, shown(tester, first->value), shown(tester, line->value)),
            .fix = "delete one of the two, or write the one that is only a default with '?='",
            .where = line->where});
    tester_relate(tester, failure, "the other value", first->where);
}

const char *test_duplicate_properties(Tester *tester) {
    Arena *arena = tester->arena;
    if (setting_is_true(&tester->settings, "BUILD_BROKEN_DUP_SYSPROP"))
        return "BUILD_BROKEN_DUP_SYSPROP is true";
    Map firsts[PARTITION_COUNT] = {0};
    Map reported[PARTITION_COUNT] = {0};
    EACH (line, tester->device->init.assigned) {
        Partition partition = line->where.file->partition;
        if (map_get(&reported[partition], line->name))
            continue;
        const PropLine *first = map_get(&firsts[partition], line->name);
        bool is_repeat = first && !equal(first->value, line->value);
        if (is_repeat)
            fail_pair(tester, first, line);
        if (is_repeat || (partition == PARTITION_VENDOR && clashes_with_build(tester, line)))
            map_add(arena, &reported[partition], line->name);
        if (!first)
            map_put(arena, &firsts[partition], line->name, line);
    }
    return NULL;
}
