#include "denials/macro_texts.h"

#include "base/android.h"
#include "checkout/m4.h"
#include "checkout/m4_variables.h"
#include "files/disk_tree.h"

#define A FIRST_ARGUMENT
#define B SECOND_ARGUMENT
#define READS_PROCESS(manager)                                                                     \
    "allow " manager " " A ":dir search; allow " manager " " A ":file { read open map };"          \
    "allow " manager " " A ":process getattr;"
#define CALLS(caller, called) "allow " caller " " called ":binder { call transfer };"
#define SETS                                                                                       \
    "allow " A " " B ":property_service set; allow " A " property_socket:sock_file write;"         \
    "allow " A " init:unix_stream_socket connectto;"
#define ADDS(manager)                                                                              \
    "allow " A " " B ":" manager " { add find };"                                                  \
    "neverallow { domain -" A " } " B ":" manager " add;"

/* The last row that a release has reached counts. */
static const struct {
    const char *name;
    int min_sdk;
    const char *text;
} CALLED_MACROS[] = {
    {"get_prop", 0, "allow " A " " B ":file { getattr open read map ioctl lock };"},
    {"get_prop", ANDROID_10, "allow " A " " B ":file { getattr open read map };"},
    {"set_prop", 0, SETS "allow " A " " B ":file { getattr open read map ioctl lock };"},
    {"set_prop", ANDROID_10, SETS "allow " A " " B ":file { getattr open read map };"},
    {"binder_call", 0, CALLS(A, B) "allow " B " " A ":binder transfer; allow " A " " B ":fd use;"},
    {"binder_use", 0, CALLS(A, "servicemanager") READS_PROCESS("servicemanager")},
    {"binder_use", ANDROID_11,
     CALLS(A, "servicemanager") CALLS("servicemanager", A) READS_PROCESS("servicemanager")},
    {"hwbinder_use", 0,
     CALLS(A, "hwservicemanager") CALLS("hwservicemanager", A) READS_PROCESS("hwservicemanager")},
    {"vndbinder_use", 0,
     CALLS(A, "vndservicemanager")
         READS_PROCESS("vndservicemanager") "allow " A " vndbinder_device:chr_file rw_file_perms;"},
    {"add_service", 0, ADDS("service_manager")},
    {"add_hwservice", 0,
     ADDS("hwservice_manager") "allow " A " hidl_base_hwservice:hwservice_manager add;"},
};

static const char *const PERMISSION_MACROS[] = {
    "r_file_perms",
    "w_file_perms",
    "ra_file_perms",
    "rw_file_perms",
    "rx_file_perms",
    "create_file_perms",
    "r_dir_perms",
    "w_dir_perms",
    "rw_dir_perms",
    "create_dir_perms",
    "rw_socket_perms_no_ioctl",
    "create_socket_perms_no_ioctl",
    NULL,
};

static const char *rule_with(Arena *arena, const char *permissions) {
    return format(arena, "allow " A " " B ":file %s;", permissions);
}

Map macro_texts_of_release(Analysis *analysis, bool is_for_vendor) {
    Arena *arena = analysis->arena;
    const Facts *facts = &analysis->device->facts;
    int sdk = is_for_vendor && facts->has_older_vendor ? facts->vendor_api : facts->sdk;
    Map texts = {0};
    for (size_t i = 0; i < COUNT_OF(CALLED_MACROS); i++)
        if (sdk >= CALLED_MACROS[i].min_sdk)
            map_put(arena, &texts, CALLED_MACROS[i].name, CALLED_MACROS[i].text);
    for (const char *const *name = PERMISSION_MACROS; *name; name++) {
        const char *later = strstr(*name, "socket")
                                ? (sdk < ANDROID_10 ? "-map" : "")
                                : (sdk < ANDROID_11 ? "-watch -watch_reads" : "");
        map_put(arena, &texts, *name, rule_with(arena, format(arena, "{ %s %s }", *name, later)));
    }
    return texts;
}

static void add_probe(Arena *arena, Files *files, Strings *names, const char *name,
                      const char *use) {
    if (strings_contain(names, name))
        return;
    PUSH(arena, *names, name);
    PUSH(arena, *files, m4_text_file(arena, format(arena, "ifdef(`%s', `%s')\n", name, use)));
}

/* If m4 fails here, no macro is known, and the advice spells its permissions out. */
static Map texts_of_sources(Arena *arena, const SourceBuild *build, bool is_for_vendor) {
    Files files = {0};
    EACH (file, build->files) {
        bool is_vendors = is_vendor_side((*file)->partition);
        bool is_seen = is_for_vendor ? is_vendors || (*file)->is_public : !is_vendors;
        if (is_seen && (ends_with((*file)->path, "_macros") || strstr((*file)->data, "define(")) &&
            !ends_with((*file)->path, "_defines"))
            PUSH(arena, files, *file);
    }
    size_t first_probe = files.count;
    Strings names = {0};
    for (size_t i = 0; i < COUNT_OF(CALLED_MACROS); i++)
        add_probe(arena, &files, &names, CALLED_MACROS[i].name,
                  format(arena, "%s(" A ", " B ")", CALLED_MACROS[i].name));
    for (const char *const *name = PERMISSION_MACROS; *name; name++)
        add_probe(arena, &files, &names, *name, rule_with(arena, *name));
    Run *lenient = NEW(arena, Run);
    lenient->arena = arena;
    M4 m4 = {disk_tree(lenient), build->m4, ".", .ignores_warnings = true};
    Strings defines = m4_policy_defines(arena, &build->variables);
    Spans pieces = {0};
    Map texts = {0};
    if (m4_expand_each(&m4, &defines, &files, &pieces))
        for (size_t i = first_probe; i < pieces.count && i - first_probe < names.count; i++)
            map_put(arena, &texts, names.items[i - first_probe], span_copy(arena, pieces.items[i]));
    return texts;
}

Map macro_texts_find(Analysis *analysis, bool is_for_vendor) {
    const SourceBuild *build = analysis->device->build;
    return build ? texts_of_sources(analysis->arena, build, is_for_vendor)
                 : macro_texts_of_release(analysis, is_for_vendor);
}
