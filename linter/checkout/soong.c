#include "checkout/soong.h"

#include "base/android.h"
#include "base/encoding.h"
#include "base/path.h"
#include "checkout/source_words.h"

#include <json-c/json.h>

typedef struct {
    Run *run;
    const File *file;
    json_object *root;
} Reader;

static const struct {
    const char *key, *role;
} FOLDER_KEYS[] = {
    {"SystemExtPublicSepolicyDirs", "system-ext-public"},
    {"SystemExtPrivateSepolicyDirs", "system-ext-private"},
    {"BoardPlatPublicSepolicyDirs", "system-ext-public"}, /* their names up to Android 11 */
    {"BoardPlatPrivateSepolicyDirs", "system-ext-private"},
    {"ProductPublicSepolicyDirs", "product-public"},
    {"ProductPrivateSepolicyDirs", "product-private"},
    {"BoardVendorSepolicyDirs", "vendor"},
    {"BoardOdmSepolicyDirs", "odm"},
};

static void release(void *object) {
    json_object_put(object);
}

static bool parse(Reader *reader) {
    json_tokener *tokener = json_tokener_new();
    if (!tokener)
        out_of_memory();
    reader->root = json_tokener_parse_ex(tokener, reader->file->data, (int)reader->file->size + 1);
    enum json_tokener_error error = json_tokener_get_error(tokener);
    size_t offset = json_tokener_get_parse_end(tokener);
    json_tokener_free(tokener);
    arena_on_free(reader->run->arena, release, reader->root);
    if (json_object_is_type(reader->root, json_type_object))
        return true;
    return FAIL_AT(reader->run, location_of(reader->file, reader->file->data + offset),
                   "not a soong.variables file: %s",
                   error ? json_tokener_error_desc(error) : "it is no JSON object");
}

static Strings string_list(Reader *reader, const char *key) {
    Strings strings = {0};
    json_object *list = json_object_object_get(reader->root, key);
    bool is_valid = !list || json_object_is_type(list, json_type_array);
    for (size_t i = 0; list && is_valid && i < json_object_array_length(list); i++) {
        json_object *item = json_object_array_get_idx(list, i);
        if ((is_valid = json_object_is_type(item, json_type_string)))
            PUSH(reader->run->arena, strings, json_object_get_string(item));
    }
    if (!is_valid)
        run_set_error(reader->run, location_at(reader->file, 0), "%s must be a list of strings",
                      key);
    return strings;
}

static const char *scalar(const Reader *reader, const char *key) {
    return or_empty(json_object_get_string(json_object_object_get(reader->root, key)));
}

/* Its paths start at the top of the tree, and it lives in out/soong. */
static const char *tree_top(Arena *arena, const char *path) {
    const char *top = getenv("ANDROID_BUILD_TOP");
    const char *folder = path_folder(arena, path);
    if (top && *top)
        return top;
    return equal(path_base(path_real(arena, folder)), "soong") ? path_join(arena, folder, "../..")
                                                               : ".";
}

/* Each key, and the make variable that the build wrote it from. */
static const char *const SCALAR_KEYS[][2] = {
    {"DeviceArch", "TARGET_ARCH"},
    {"VendorApiLevel", "BOARD_API_LEVEL"},
    {"BoardSepolicyVers", "BOARD_SEPOLICY_VERS"},
    {"Platform_sdk_version", "PLATFORM_SDK_VERSION"},
    {"ShippingApiLevel", "PRODUCT_SHIPPING_API_LEVEL"},
    {"Shipping_api_level", "PRODUCT_SHIPPING_API_LEVEL"},
    {"BuildDebugfsRestrictionsEnabled", "PRODUCT_SET_DEBUGFS_RESTRICTIONS"},
    {"SepolicySplit", "PRODUCT_SEPOLICY_SPLIT_OVERRIDE"},
    {"WithDexpreopt", "WITH_DEXPREOPT"},
};

/* For these, false means that the variable was not set. */
static const char *const FLAG_KEYS[][2] = {
    {"BuildBrokenEnforceSyspropOwner", "BUILD_BROKEN_ENFORCE_SYSPROP_OWNER"},
    {"BuildBrokenTrebleSyspropNeverallow", "BUILD_BROKEN_TREBLE_SYSPROP_NEVERALLOW"},
    {"BuildBrokenVendorPropertyNamespace", "BUILD_BROKEN_VENDOR_PROPERTY_NAMESPACE"},
    {"RequiresInsecureExecmemForSwiftshader", "PRODUCT_REQUIRES_INSECURE_EXECMEM_FOR_SWIFTSHADER"},
    {"SelinuxIgnoreNeverallows", "SELINUX_IGNORE_NEVERALLOWS"},
    {"ClangCoverage", "CLANG_COVERAGE"},
    {"GcovCoverage", "NATIVE_COVERAGE"},
    {"NativeCoverage", "NATIVE_COVERAGE"},
    {"CheckVendorSeappViolations", "PRODUCT_CHECK_VENDOR_SEAPP_VIOLATIONS"},
};

static const char *const LIST_KEYS[][2] = {
    {"BoardSepolicyM4Defs", "BOARD_SEPOLICY_M4DEFS"},
    {"SanitizeDevice", "SANITIZE_TARGET"},
};

static bool has_key(const Reader *reader, const char *key) {
    return json_object_object_get_ex(reader->root, key, NULL);
}

static bool is_true(const Reader *reader, const char *key) {
    return equal(scalar(reader, key), "true");
}

static void set(const Reader *reader, Board *board, const char *key, const char *name,
                const char *value) {
    const char *at = strstr(reader->file->data, format(reader->run->arena, "\"%s\"", key));
    if (*value)
        board_set(reader->run->arena, board, name, value,
                  at ? location_of(reader->file, at) : location_at(reader->file, 0));
}

static void read_variables(Reader *reader, Board *board) {
    for (size_t i = 0; i < COUNT_OF(SCALAR_KEYS); i++)
        set(reader, board, SCALAR_KEYS[i][0], SCALAR_KEYS[i][1], scalar(reader, SCALAR_KEYS[i][0]));
    for (size_t i = 0; i < COUNT_OF(FLAG_KEYS); i++)
        if (is_true(reader, FLAG_KEYS[i][0]))
            set(reader, board, FLAG_KEYS[i][0], FLAG_KEYS[i][1], "true");
    for (size_t i = 0; i < COUNT_OF(LIST_KEYS); i++) {
        Strings words = string_list(reader, LIST_KEYS[i][0]);
        set(reader, board, LIST_KEYS[i][0], LIST_KEYS[i][1], join(reader->run->arena, &words, " "));
    }
    if (is_true(reader, "Eng"))
        set(reader, board, "Eng", "TARGET_BUILD_VARIANT", "eng");
    else if (has_key(reader, "Debuggable"))
        set(reader, board, "Debuggable", "TARGET_BUILD_VARIANT",
            is_true(reader, "Debuggable") ? "userdebug" : "user");
    json_object *flags = json_object_object_get(reader->root, "BuildFlags");
    if (!json_object_is_type(flags, json_type_object))
        return;
    board->knows_release = true;
    json_object_object_foreach (flags, name, value)
        if (starts_with(name, "RELEASE_"))
            set(reader, board, name, name, or_empty(json_object_get_string(value)));
}

/* Before Android 12, make built the policy, so Soong was told only some of what that needs. */
static void note_lacking(const Reader *reader, Board *board) {
    static const struct {
        int since, until;
        const char *key, *what;
    } facts[] = {
        {ANDROID_10, ANDROID_10, "ProductPrivateSepolicyDirs", "the product folders (--source)"},
        {0, ANDROID_10, "BoardSepolicyM4Defs", "BOARD_SEPOLICY_M4DEFS (--define)"},
        {0, ANDROID_11, "ShippingApiLevel", "the launch level (--launch-api)"},
        {ANDROID_11, ANDROID_11, "BuildBrokenTrebleSyspropNeverallow",
         "BUILD_BROKEN_TREBLE_SYSPROP_NEVERALLOW (--define)"},
    };
    Arena *arena = reader->run->arena;
    int sdk = 0;
    parse_count(scalar(reader, "Platform_sdk_version"), &sdk);
    Strings lacking = {0};
    for (size_t i = 0; i < COUNT_OF(facts); i++)
        if (sdk && sdk >= facts[i].since && sdk <= facts[i].until && !has_key(reader, facts[i].key))
            PUSH(arena, lacking, facts[i].what);
    if (lacking.count)
        PUSH(arena, board->notices,
             format(arena,
                    "in this Android, %s does not give %s; add them by hand, or use --product",
                    reader->file->path, join(arena, &lacking, ", ")));
}

bool soong_read(Tree *tree, const char *path, Board *board) {
    Arena *arena = tree->run->arena;
    const File *file = tree->read(tree, path);
    Reader reader = {tree->run, file ? encoding_decode(arena, file) : NULL, NULL};
    if (!file || !parse(&reader))
        return false;
    const char *top = board->top = tree_top(arena, path);
    PUSH(arena, board->folders, {"platform", path_join(arena, top, "system/sepolicy")});
    bool has_folder_key = false;
    for (size_t i = 0; i < COUNT_OF(FOLDER_KEYS); i++) {
        has_folder_key |= has_key(&reader, FOLDER_KEYS[i].key);
        Strings folders = string_list(&reader, FOLDER_KEYS[i].key);
        EACH (folder, folders)
            PUSH(arena, board->folders, {FOLDER_KEYS[i].role, path_join(arena, top, *folder)});
    }
    if (!has_folder_key)
        return FAIL_AT(tree->run, location_at(file, 0),
                       "it has no BoardVendorSepolicyDirs; name the folders with --source");
    read_variables(&reader, board);
    note_lacking(&reader, board);
    board->device_name = scalar(&reader, "DeviceName");
    return !tree->run->error;
}
