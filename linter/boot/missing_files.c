#include "boot/missing_files.h"

#include "base/android.h"

static bool has(const Boot *boot, const char *path) {
    return dump_kind(boot->dump, path) != ENTRY_NONE;
}

void boot_expect_file(const Boot *boot, const char *path) {
    if (!has(boot, path))
        PUSH(boot->run->arena, boot->parts->device->skips,
             {dump_expected_path(boot->dump, path),
              "missing from the input; if the device has it, the verdict is incomplete"});
}

static bool has_labels(const Boot *boot, Partition partition) {
    EACH (part, boot->parts->device->contexts_files[PROPERTY_CONTEXTS])
        if (part->file->partition == partition && part->file->size)
            return true;
    return false;
}

/* From Android 12 a partition has a hash, beside it and beside the precompiled policy, only if it
 * has a policy. */
static bool has_hash(const Boot *boot, const char *partition) {
    Arena *arena = boot->run->arena;
    const char *name = format(arena, "%s_sepolicy_and_mapping.sha256", partition);
    const File *precompiled = boot->parts->device->boot->precompiled;
    if (boot->sdk < ANDROID_12)
        return false;
    return has(boot, format(arena, "/%s/etc/selinux/%s", partition, name)) ||
           (precompiled && !dump_is_system_replaced(boot->dump) &&
            has(boot, format(arena, "/%s/etc/selinux/precompiled_sepolicy.%s",
                             PARTITION_NAMES[precompiled->partition], name)));
}

static void check_partition(const Boot *boot, Partition partition) {
    Arena *arena = boot->run->arena;
    const StatedFacts *stated = &boot->parts->stated;
    const char *name = PARTITION_NAMES[partition];
    if (dump_lacks_partition(boot->dump, name))
        return;
    const char *folder = format(arena, "/%s/etc/selinux", name);
    const char *cil = format(arena, "%s/%s_sepolicy.cil", folder, name);
    const char *mapping =
        format(arena, "%s/mapping/%s.cil", folder, or_empty(stated->vendor_policy));
    if (has_labels(boot, partition) || has_hash(boot, name) || has(boot, mapping))
        boot_expect_file(boot, cil);
    if (has(boot, cil) || has_hash(boot, name))
        boot_expect_file(boot, format(arena, "%s/%s_property_contexts", folder, name));
    /* A partition with public policy has mappings, and always one for the system's own version. */
    if (has(boot, format(arena, "%s/mapping", folder)) && stated->vendor_policy &&
        policy_version_level(stated->vendor_policy) ==
            policy_version_level(stated->platform_policy))
        boot_expect_file(boot, mapping);
}

void boot_note_missing_files(const Boot *boot) {
    if (boot->sdk >= ANDROID_11)
        check_partition(boot, PARTITION_SYSTEM_EXT);
    if (boot->sdk >= ANDROID_10) {
        check_partition(boot, PARTITION_PRODUCT);
        check_partition(boot, PARTITION_ODM);
    }
    if (!has(boot, "/vendor/etc/selinux/nonplat_property_contexts"))
        boot_expect_file(boot, "/vendor/etc/selinux/vendor_property_contexts");
    boot_expect_file(boot, "/system/build.prop");
    boot_expect_file(boot, "/vendor/build.prop");
    if (boot->parts->request->needs >= NEEDS_PROPERTIES)
        boot_expect_file(boot, "/vendor/etc/init");
}
