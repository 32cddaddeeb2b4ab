#include "checkout/soong.h"

#include "base/encoding.h"
#include "base/path.h"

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
    uint32_t line = 1;
    for (size_t i = 0; i < offset && i < reader->file->size; i++)
        line += reader->file->data[i] == '\n';
    return FAIL_AT(reader->run, location_at(reader->file, line), "not a soong.variables file: %s",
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

static void read_variables(Reader *reader, Board *board) {
    static const char *const scalars[][2] = {
        {"DeviceArch", "TARGET_ARCH"},
        {"VendorApiLevel", "BOARD_API_LEVEL"},
        {"Platform_sdk_version", "PLATFORM_SDK_VERSION"},
        {"ShippingApiLevel", "PRODUCT_SHIPPING_API_LEVEL"},
        {"Shipping_api_level", "PRODUCT_SHIPPING_API_LEVEL"},
    };
    Arena *arena = reader->run->arena;
    Location where = location_at(reader->file, 0);
    Strings defines = string_list(reader, "BoardSepolicyM4Defs");
    board_set(arena, board, "BOARD_SEPOLICY_M4DEFS", join(arena, &defines, " "), where);
    for (size_t i = 0; i < COUNT_OF(scalars); i++)
        if (*scalar(reader, scalars[i][0]))
            board_set(arena, board, scalars[i][1], scalar(reader, scalars[i][0]), where);
    json_object *flags = json_object_object_get(reader->root, "BuildFlags");
    if (!json_object_is_type(flags, json_type_object))
        return;
    json_object_object_foreach (flags, name, value)
        board_set(arena, board, name, or_empty(json_object_get_string(value)), where);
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
        has_folder_key |= json_object_object_get_ex(reader.root, FOLDER_KEYS[i].key, NULL);
        Strings folders = string_list(&reader, FOLDER_KEYS[i].key);
        EACH (folder, folders)
            PUSH(arena, board->folders, {FOLDER_KEYS[i].role, path_join(arena, top, *folder)});
    }
    if (!has_folder_key)
        return FAIL_AT(tree->run, location_at(file, 0),
                       "it has no BoardVendorSepolicyDirs; name the folders with --source");
    read_variables(&reader, board);
    board->device_name = scalar(&reader, "DeviceName");
    return !tree->run->error;
}
