#include "boot/policy_files.h"

#include "base/android.h"
#include "base/encoding.h"
#include "boot/misfit.h"
#include "files/file_kind.h"

static File *read_selinux(const Boot *boot, const char *partition, const char *name) {
    return dump_read(boot->dump, format(boot->run->arena, "/%s/etc/selinux/%s", partition, name));
}

static const char *expected(const Boot *boot, const char *partition, const char *name) {
    return dump_expected_path(boot->dump,
                              format(boot->run->arena, "/%s/etc/selinux/%s", partition, name));
}

static const char *first_line(Arena *arena, const File *file) {
    return arena_strndup(arena, file->data, strcspn(file->data, "\n"));
}

/* The first line as its author meant it. Where init would read it otherwise, a rule says so. */
static const char *version_in(Arena *arena, const File *file) {
    return span_copy(arena, span_trim(span_of(first_line(arena, encoding_decode(arena, file)))));
}

typedef struct {
    const char *partition, *name, *twin;
} HashPair;

/* init hashes nothing: it compares the first lines of stored hashes. */
static const char *hash_mismatch(const Boot *boot, const char *home, HashPair pair,
                                 bool is_required) {
    Arena *arena = boot->run->arena;
    const char *twin_name =
        format(arena, "precompiled_sepolicy.%s", pair.twin ? pair.twin : pair.name);
    const File *own = read_selinux(boot, pair.partition, pair.name);
    const File *twin = read_selinux(boot, home, twin_name);
    if (!own && !twin && !is_required)
        return NULL;
    if (!own || !twin)
        return format(arena, "%s is missing",
                      own ? expected(boot, home, twin_name)
                          : expected(boot, pair.partition, pair.name));
    const char *hash = first_line(arena, own);
    if (!*hash)
        return format(arena, "%s is empty", own->path);
    return equal(hash, first_line(arena, twin))
               ? NULL
               : format(arena, "%s differs from %s", twin->path, own->path);
}

/* The APEX pair of Android 13 and 14 is left out: its system-side hash is inside an APEX. */
static const char *stale_reason(const Boot *boot, const char *home) {
    static const HashPair before_10 = {"system", "plat_and_mapping_sepolicy.cil.sha256",
                                       "plat_and_mapping.sha256"};
    static const HashPair plat = {"system", "plat_sepolicy_and_mapping.sha256", NULL};
    static const HashPair system_ext = {"system_ext", "system_ext_sepolicy_and_mapping.sha256",
                                        NULL};
    static const HashPair product = {"product", "product_sepolicy_and_mapping.sha256", NULL};
    if (boot->sdk < ANDROID_10 ||
        (boot->sdk == ANDROID_NEWEST && read_selinux(boot, "system", before_10.name)))
        return hash_mismatch(boot, home, before_10, true);
    bool is_required = boot->sdk < ANDROID_12;
    const char *reason = hash_mismatch(boot, home, plat, is_required);
    if (!reason && boot->sdk >= ANDROID_11)
        reason = hash_mismatch(boot, home, system_ext, is_required);
    return reason ? reason : hash_mismatch(boot, home, product, is_required);
}

static void note_if_lacking(const Boot *boot, BootPolicy *found, const char *home,
                            const char *partition) {
    Arena *arena = boot->run->arena;
    if (!dump_lacks_partition(boot->dump, partition) ||
        !read_selinux(
            boot, home,
            format(arena, "precompiled_sepolicy.%s_sepolicy_and_mapping.sha256", partition)))
        return;
    found->state.lacks_partitions = true;
    PUSH(arena, boot->parts->device->skips,
         {format(arena, "the %s partition", partition),
          "the precompiled policy was built with it, but the input lacks it, so the verdict is "
          "incomplete; add it, or give it with --partition"});
}

static void read_precompiled(const Boot *boot, BootPolicy *found) {
    const char *home = "odm";
    const File *binary =
        boot->sdk >= ANDROID_9 ? read_selinux(boot, home, "precompiled_sepolicy") : NULL;
    if (!binary)
        binary = read_selinux(boot, home = "vendor", "precompiled_sepolicy");
    found->files.binary = found->state.precompiled = binary;
    if (!binary)
        return;
    found->state.stale_reason = stale_reason(boot, home);
    note_if_lacking(boot, found, home, "system_ext");
    note_if_lacking(boot, found, home, "product");
}

typedef enum { OPTIONAL, REQUIRED } Need;

static File *add_cil(const Boot *boot, PolicyFiles *files, int since, const char *partition,
                     const char *name, Need need) {
    File *file = boot->sdk >= since ? read_selinux(boot, partition, name) : NULL;
    if (file && file->size)
        PUSH(boot->run->arena, files->cil, file);
    else if (file && need == REQUIRED)
        run_set_error(boot->run, location_at(file, 0), "the file is empty");
    else if (need == REQUIRED && !files->no_cil_reason)
        files->no_cil_reason =
            format(boot->run->arena, "%s is missing", expected(boot, partition, name));
    return file;
}

static void read_vendor_cil(const Boot *boot, PolicyFiles *files) {
    bool has_split_files =
        dump_kind(boot->dump, "/vendor/etc/selinux/vendor_sepolicy.cil") != ENTRY_NONE;
    if (!has_split_files && add_cil(boot, files, 0, "vendor", "nonplat_sepolicy.cil", OPTIONAL))
        return;
    File *public = add_cil(boot, files, 0, "vendor", "plat_pub_versioned.cil", REQUIRED);
    if (public) {
        public->partition = PARTITION_SYSTEM; /* the vendor's copy of the platform's text */
        public->is_public = true;
    }
    add_cil(boot, files, 0, "vendor", "vendor_sepolicy.cil", REQUIRED);
}

static void read_cil(const Boot *boot, PolicyFiles *files) {
    Arena *arena = boot->run->arena;
    StatedFacts *stated = &boot->parts->stated;
    add_cil(boot, files, 0, "system", "plat_sepolicy.cil", REQUIRED);
    if (!stated->vendor_policy) {
        if (!files->no_cil_reason)
            files->no_cil_reason =
                format(arena, "%s is missing", expected(boot, "vendor", "plat_sepolicy_vers.txt"));
        return;
    }
    const char *mapping = format(arena, "mapping/%s.cil", stated->vendor_policy);
    const char *compat = format(arena, "mapping/%s.compat.cil", stated->vendor_policy);
    add_cil(boot, files, 0, "system", mapping, REQUIRED);
    add_cil(boot, files, ANDROID_11, "system", compat, OPTIONAL);
    add_cil(boot, files, ANDROID_11, "system_ext", "system_ext_sepolicy.cil", OPTIONAL);
    add_cil(boot, files, ANDROID_11, "system_ext", mapping, OPTIONAL);
    add_cil(boot, files, ANDROID_12, "system_ext", compat, OPTIONAL);
    add_cil(boot, files, ANDROID_10, "product", "product_sepolicy.cil", OPTIONAL);
    add_cil(boot, files, ANDROID_10, "product", mapping, OPTIONAL);
    read_vendor_cil(boot, files);
    add_cil(boot, files, ANDROID_9, "odm", "odm_sepolicy.cil", OPTIONAL);
    const File *genfs = read_selinux(boot, "vendor", "genfs_labels_version.txt");
    add_cil(
        boot, files, ANDROID_15, "system",
        format(arena, "plat_sepolicy_genfs_%s.cil", genfs ? version_in(arena, genfs) : "202404"),
        OPTIONAL);
}

static bool read_versions(const Boot *boot, BootPolicy *found) {
    Arena *arena = boot->run->arena;
    StatedFacts *stated = &boot->parts->stated;
    /* As CTS does, take the newest mapping for the platform's own version. */
    Strings mappings = dump_list(boot->dump, "/system/etc/selinux/mapping");
    EACH (name, mappings)
        if (policy_version_level(*name) > policy_version_level(stated->platform_policy))
            stated->platform_policy = *name;
    if (!(found->state.version_file = read_selinux(boot, "vendor", "plat_sepolicy_vers.txt")))
        return true;
    if (!file_check_is_content(boot->run, found->state.version_file))
        return false;
    stated->vendor_policy = version_in(arena, found->state.version_file);
    return policy_version_level(stated->vendor_policy) ||
           FAIL_AT(boot->run, location_at(found->state.version_file, 1),
                   "expected a policy version such as 30.0 or 202404, found '%s'",
                   excerpt(arena, span_of(stated->vendor_policy)));
}

bool boot_find_policy(const Boot *boot, BootPolicy *found) {
    PolicyChoice choice = boot->parts->request->from;
    PolicyFiles *files = &found->files;
    if (!read_versions(boot, found))
        return false;
    read_precompiled(boot, found);
    read_cil(boot, files);
    if (files->no_cil_reason)
        files->cil.count = 0;
    files->is_binary_forced = choice == FROM_PRECOMPILED;
    const char *stale = found->state.stale_reason;
    found->prefers_cil = choice == FROM_BOOTED ? !files->binary || stale : choice == FROM_CIL;
    if (!found->prefers_cil && !files->binary)
        return FAIL(boot->run, "--from precompiled: %s is missing",
                    expected(boot, "vendor", "precompiled_sepolicy"));
    if (!found->prefers_cil || files->cil.count)
        return true;
    if (!misfit_check_version(boot, found->state.version_file,
                              choice == FROM_BOOTED ? stale : NULL))
        return false;
    if (stale && choice == FROM_BOOTED)
        return FAIL(boot->run,
                    "%s, and init would ignore the precompiled policy: %s (--from precompiled "
                    "checks it all the same)",
                    files->no_cil_reason, stale);
    return FAIL(boot->run, "%s", files->no_cil_reason);
}

bool boot_load_policy(const Boot *boot, const BootPolicy *found) {
    Run *run = boot->run;
    DeviceParts *parts = boot->parts;
    if (!found->prefers_cil)
        return device_policy_from_binary(run, parts->pool, &found->files, &parts->device->policy);
    if (device_policy_from_cil(run, parts->pool, &found->files.cil, &parts->device->policy))
        return true;
    if (misfit_list_names(boot, found->state.version_file, &found->files.cil))
        return false;
    if (found->state.stale_reason && parts->request->from == FROM_BOOTED)
        run->error = format(
            run->arena, "%s\n  init would compile it too, and not use the precompiled policy: %s",
            run->error, found->state.stale_reason);
    return false;
}
