#include "base/encoding.h"
#include "input/android.h"
#include "input/boot.h"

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

static void read_precompiled(const Boot *boot) {
    const char *home = "odm";
    const File *binary =
        boot->sdk >= ANDROID_9 ? read_selinux(boot, home, "precompiled_sepolicy") : NULL;
    if (!binary)
        binary = read_selinux(boot, home = "vendor", "precompiled_sepolicy");
    boot->input->binary = binary;
    if (!binary)
        return;
    boot->input->stale_reason = stale_reason(boot, home);
    static const char *const optional[] = {"system_ext", "product"};
    for (size_t i = 0; i < COUNT_OF(optional); i++)
        if (dump_lacks_partition(boot->dump, optional[i]) &&
            read_selinux(boot, home,
                         format(boot->run->arena,
                                "precompiled_sepolicy.%s_sepolicy_and_mapping.sha256",
                                optional[i])))
            PUSH(boot->run->arena, boot->input->lacking_partitions, optional[i]);
}

typedef enum { OPTIONAL, REQUIRED } Need;

static File *add_cil(const Boot *boot, int since, const char *partition, const char *name,
                     Need need) {
    Input *input = boot->input;
    File *file = boot->sdk >= since ? read_selinux(boot, partition, name) : NULL;
    if (file && file->size)
        PUSH(boot->run->arena, input->cil, file);
    else if (file && need == REQUIRED)
        run_set_error(boot->run, location_at(file, 0), "the file is empty");
    else if (need == REQUIRED && !input->no_cil_reason)
        input->no_cil_reason =
            format(boot->run->arena, "%s is missing", expected(boot, partition, name));
    return file;
}

static void read_vendor_cil(const Boot *boot) {
    bool has_split_files =
        dump_kind(boot->dump, "/vendor/etc/selinux/vendor_sepolicy.cil") != ENTRY_NONE;
    if (!has_split_files && add_cil(boot, 0, "vendor", "nonplat_sepolicy.cil", OPTIONAL))
        return;
    File *public = add_cil(boot, 0, "vendor", "plat_pub_versioned.cil", REQUIRED);
    if (public) {
        public->partition = PARTITION_SYSTEM; /* the vendor's copy of the platform's text */
        public->is_public = true;
    }
    add_cil(boot, 0, "vendor", "vendor_sepolicy.cil", REQUIRED);
}

static void read_cil(const Boot *boot) {
    Arena *arena = boot->run->arena;
    Input *input = boot->input;
    add_cil(boot, 0, "system", "plat_sepolicy.cil", REQUIRED);
    if (!input->vendor_policy) {
        if (!input->no_cil_reason)
            input->no_cil_reason =
                format(arena, "%s is missing", expected(boot, "vendor", "plat_sepolicy_vers.txt"));
        return;
    }
    const char *mapping = format(arena, "mapping/%s.cil", input->vendor_policy);
    const char *compat = format(arena, "mapping/%s.compat.cil", input->vendor_policy);
    add_cil(boot, 0, "system", mapping, REQUIRED);
    add_cil(boot, ANDROID_11, "system", compat, OPTIONAL);
    add_cil(boot, ANDROID_11, "system_ext", "system_ext_sepolicy.cil", OPTIONAL);
    add_cil(boot, ANDROID_11, "system_ext", mapping, OPTIONAL);
    add_cil(boot, ANDROID_12, "system_ext", compat, OPTIONAL);
    add_cil(boot, ANDROID_10, "product", "product_sepolicy.cil", OPTIONAL);
    add_cil(boot, ANDROID_10, "product", mapping, OPTIONAL);
    read_vendor_cil(boot);
    add_cil(boot, ANDROID_9, "odm", "odm_sepolicy.cil", OPTIONAL);
    const File *genfs = read_selinux(boot, "vendor", "genfs_labels_version.txt");
    add_cil(
        boot, ANDROID_15, "system",
        format(arena, "plat_sepolicy_genfs_%s.cil", genfs ? version_in(arena, genfs) : "202404"),
        OPTIONAL);
}

static bool read_versions(const Boot *boot) {
    Arena *arena = boot->run->arena;
    Input *input = boot->input;
    /* As CTS does, take the newest mapping for the platform's own version. */
    Strings mappings = dump_list(boot->dump, "/system/etc/selinux/mapping");
    EACH (name, mappings)
        if (policy_version_level(*name) > policy_version_level(input->platform_policy))
            input->platform_policy = *name;
    if (!(input->version_file = read_selinux(boot, "vendor", "plat_sepolicy_vers.txt")))
        return true;
    input->vendor_policy = version_in(arena, input->version_file);
    return policy_version_level(input->vendor_policy) ||
           FAIL_AT(boot->run, location_at(input->version_file, 1),
                   "expected a policy version such as 30.0 or 202404, found '%s'",
                   excerpt(arena, span_of(input->vendor_policy)));
}

bool boot_read_policy(const Boot *boot, PolicyChoice choice) {
    Input *input = boot->input;
    if (!read_versions(boot))
        return false;
    read_precompiled(boot);
    read_cil(boot);
    if (input->no_cil_reason)
        input->cil.count = 0;
    input->is_choice_forced = choice != FROM_BOOTED;
    input->prefers_cil =
        choice == FROM_BOOTED ? !input->binary || input->stale_reason : choice == FROM_CIL;
    if (!input->prefers_cil && !input->binary)
        return FAIL(boot->run, "--from precompiled: %s is missing",
                    expected(boot, "vendor", "precompiled_sepolicy"));
    if (!input->prefers_cil || input->cil.count)
        return true;
    if (input->stale_reason && choice == FROM_BOOTED)
        return FAIL(boot->run,
                    "%s, and init would ignore the precompiled policy: %s (--from precompiled "
                    "checks it all the same)",
                    input->no_cil_reason, input->stale_reason);
    return FAIL(boot->run, "%s", input->no_cil_reason);
}
