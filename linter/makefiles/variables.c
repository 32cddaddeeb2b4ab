#include "makefiles/variables.h"

#include "base/android.h"

#define SETTING(variable)                                                                          \
    { .name = (variable), .use = USE_SETTING }
#define FOLDERS(variable, to, first, last)                                                         \
    { variable, USE_FOLDERS, first, last, .role = (to) }
#define PROP_FILES(variable, to, first)                                                            \
    { variable, USE_PROP_FILES, first, .partition = (to) }
#define PROPERTIES(variable, to, first)                                                            \
    { variable, USE_PROPERTIES, first, .partition = (to) }
#define SPLIT_PROPERTIES(variable, first)                                                          \
    { variable, USE_PROPERTIES, first, .partition = PARTITION_VENDOR, .needs_split = true }

const WantedVariable WANTED_VARIABLES[] = {
    SETTING("BOARD_API_LEVEL"),
    SETTING("BOARD_PROPERTY_OVERRIDES_SPLIT_ENABLED"),
    SETTING("BOARD_SEPOLICY_M4DEFS"),
    SETTING("BOARD_SEPOLICY_VERS"),
    SETTING("BOARD_SHIPPING_API_LEVEL"),
    SETTING("BUILD_BROKEN_%"),
    SETTING("CLANG_COVERAGE"),
    SETTING("NATIVE_COVERAGE"),
    SETTING("PRODUCT_ACTIONABLE_COMPATIBLE_PROPERTY_DISABLE"),
    SETTING("PRODUCT_CHARACTERISTICS"),
    SETTING("PRODUCT_CHECK_DEV_TYPE_VIOLATIONS"),
    SETTING("PRODUCT_CHECK_VENDOR_SEAPP_VIOLATIONS"),
    SETTING("PRODUCT_COMPATIBLE_PROPERTY_OVERRIDE"),
    SETTING("PRODUCT_FULL_TREBLE_OVERRIDE"),
    SETTING("PRODUCT_NOT_DEBUGGABLE_IN_USERDEBUG"),
    SETTING("PRODUCT_REQUIRES_INSECURE_EXECMEM_FOR_SWIFTSHADER"),
    SETTING("PRODUCT_SEPOLICY_SPLIT"),
    SETTING("PRODUCT_SEPOLICY_SPLIT_OVERRIDE"),
    SETTING("PRODUCT_SET_DEBUGFS_RESTRICTIONS"),
    SETTING("PRODUCT_SHIPPING_API_LEVEL"),
    SETTING("PRODUCT_SHIPPING_VENDOR_API_LEVEL"),
    SETTING("SANITIZE_TARGET"),
    SETTING("SELINUX_IGNORE_NEVERALLOWS"),
    SETTING("TARGET_ARCH"),
    SETTING("TARGET_BUILD_VARIANT"),
    SETTING("TARGET_DEVICE"),
    SETTING("TARGET_PRODUCT"),
    SETTING("TARGET_RELEASE"),
    SETTING("WITH_DEXPREOPT"),

    FOLDERS("SYSTEM_EXT_PUBLIC_SEPOLICY_DIRS", "system-ext-public", ANDROID_12, 0),
    FOLDERS("BOARD_PLAT_PUBLIC_SEPOLICY_DIR", "system-ext-public", 0, ANDROID_13),
    FOLDERS("SYSTEM_EXT_PRIVATE_SEPOLICY_DIRS", "system-ext-private", ANDROID_12, 0),
    FOLDERS("BOARD_PLAT_PRIVATE_SEPOLICY_DIR", "system-ext-private", 0, ANDROID_13),
    FOLDERS("PRODUCT_PUBLIC_SEPOLICY_DIRS", "product-public", ANDROID_10, 0),
    FOLDERS("PRODUCT_PRIVATE_SEPOLICY_DIRS", "product-private", ANDROID_10, 0),
    FOLDERS("BOARD_VENDOR_SEPOLICY_DIRS", "vendor", 0, 0),
    FOLDERS("BOARD_SEPOLICY_DIRS", "vendor", 0, 0),
    FOLDERS("BOARD_ODM_SEPOLICY_DIRS", "odm", 0, 0),

    PROP_FILES("TARGET_SYSTEM_PROP", PARTITION_SYSTEM, 0),
    PROPERTIES("PRODUCT_SYSTEM_PROPERTIES", PARTITION_SYSTEM, ANDROID_12),
    PROPERTIES("PRODUCT_SYSTEM_DEFAULT_PROPERTIES", PARTITION_SYSTEM, 0),
    PROP_FILES("TARGET_SYSTEM_EXT_PROP", PARTITION_SYSTEM_EXT, ANDROID_11),
    PROPERTIES("PRODUCT_SYSTEM_EXT_PROPERTIES", PARTITION_SYSTEM_EXT, ANDROID_11),
    PROP_FILES("TARGET_VENDOR_PROP", PARTITION_VENDOR, 0),
    SPLIT_PROPERTIES("PRODUCT_VENDOR_PROPERTIES", ANDROID_12),
    SPLIT_PROPERTIES("PRODUCT_DEFAULT_PROPERTY_OVERRIDES", 0),
    SPLIT_PROPERTIES("PRODUCT_PROPERTY_OVERRIDES", 0),
    PROP_FILES("TARGET_ODM_PROP", PARTITION_ODM, ANDROID_10),
    PROPERTIES("PRODUCT_ODM_PROPERTIES", PARTITION_ODM, ANDROID_10),
    PROP_FILES("TARGET_PRODUCT_PROP", PARTITION_PRODUCT, ANDROID_10),
    PROPERTIES("PRODUCT_PRODUCT_PROPERTIES", PARTITION_PRODUCT, 0),

    {.name = "PRODUCT_COPY_FILES", .use = USE_SCRIPTS},
    {.name = "PRODUCT_PACKAGES", .use = USE_SCRIPTS},
    {.name = "PRODUCT_PACKAGES_DEBUG", .use = USE_SCRIPTS},
    {.name = "PRODUCT_PACKAGES_ENG", .use = USE_SCRIPTS},

    {.name = "PRODUCT_SOONG_NAMESPACES", .use = USE_SEARCH},
    {.name = "PRODUCT_SYSTEM_PROPERTY_BLACKLIST", .use = USE_SEARCH},
    {.name = "PRODUCT_VENDOR_PROPERTY_BLACKLIST", .use = USE_SEARCH},
    {.name = "TARGET_DEVICE_DIR", .use = USE_SEARCH},
    {0},
};

const WantedVariable *wanted_variable(Span name) {
    for (const WantedVariable *variable = WANTED_VARIABLES; variable->name; variable++) {
        size_t fixed = strcspn(variable->name, "%");
        if ((variable->name[fixed] ? name.length > fixed : name.length == fixed) &&
            memcmp(name.start, variable->name, fixed) == 0)
            return variable;
    }
    return NULL;
}

bool is_read_by_release(const WantedVariable *variable, int sdk) {
    return sdk >= variable->since && (!variable->until || sdk <= variable->until);
}
