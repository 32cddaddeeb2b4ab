#include "checkout/release.h"

#include "base/android.h"
#include "base/path.h"
#include "checkout/source_words.h"
#include "device/version_markers.h"

static bool files_have_name(const void *files, const char *name) {
    return find_word(files, name).file;
}

/* Every version has a marker in these files. */
static int sdk_by_names(Tree *tree, const char *platform) {
    static const char *const names[] = {"public/attributes", "public/property.te",
                                        "private/attributes", "private/property.te"};
    Arena *arena = tree->run->arena;
    Files files = {0};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const char *path = path_join(arena, platform, names[i]);
        const File *file = tree->kind(tree, path) != ENTRY_NONE ? tree->read(tree, path) : NULL;
        if (file)
            PUSH(arena, files, file);
    }
    const char *marker = NULL;
    return version_by_markers(files_have_name, &files, &marker);
}

int release_sdk(Tree *tree, const char *platform) {
    Arena *arena = tree->run->arena;
    int sdk = sdk_by_names(tree, platform);
    /* 12L has no name of its own, but it has a mapping for 12. */
    if (sdk == ANDROID_12 &&
        tree->kind(tree, path_join(arena, platform, "private/compat/31.0/31.0.cil")))
        return ANDROID_12L;
    return sdk;
}

/* A platform's own level is frozen before its release, and a later one never is. */
static const char *own_board_api_level(Tree *tree, const char *platform, int sdk) {
    const char *level = sdk >= ANDROID_16 ? "202504" : "202404";
    Strings frozen = tree->list(tree, path_join(tree->run->arena, platform, "prebuilts/api"));
    EACH (name, frozen)
        if (strlen(*name) == strlen(level) &&
            policy_version_level(*name) > policy_version_level(level))
            level = *name;
    return level;
}

static bool has_file(Tree *tree, const char *platform, const char *name) {
    return tree->kind(tree, path_join(tree->run->arena, platform, name)) != ENTRY_NONE;
}

static bool file_has(Tree *tree, const char *platform, const char *name, const char *text) {
    const File *file = has_file(tree, platform, name)
                           ? tree->read(tree, path_join(tree->run->arena, platform, name))
                           : NULL;
    return file && strstr(file->data, text);
}

/* The macro that moves a declaration to private policy came with the end of that scheme. */
static bool guards_only_vendor(Tree *tree, const char *platform) {
    const char *macros = has_file(tree, platform, "flagging/te_macros")
                             ? "flagging/te_macros"
                             : "flagging/flagging_macros";
    return file_has(tree, platform, macros, "starting_at_board_api") &&
           !file_has(tree, platform, macros, "until_board_api");
}

Release release_find(Tree *tree, const char *platform, int stated_sdk) {
    int sdk = stated_sdk ? stated_sdk : sdk_by_names(tree, platform);
    bool is_first_15 = guards_only_vendor(tree, platform);
    return (Release){
        .sdk = sdk,
        /* Such a platform does not compile in the older order, whatever level is stated. */
        .has_late_attributes = sdk >= ANDROID_14 || file_has(tree, platform, "public/attributes",
                                                             "dalvik_config_prop_type"),
        .has_flags = sdk >= ANDROID_15 || has_file(tree, platform, "flagging"),
        .guards_only_vendor = is_first_15,
        .knows_not_self = sdk >= ANDROID_15 && !is_first_15,
        .knows_nlmsg = has_file(tree, platform, "public/nlmsg_defines"),
        .board_api_level = own_board_api_level(tree, platform, sdk),
    };
}

Partition release_partition(const Release *release, Partition partition) {
    return partition == PARTITION_SYSTEM_EXT && release->sdk < ANDROID_11 ? PARTITION_SYSTEM
                                                                          : partition;
}
