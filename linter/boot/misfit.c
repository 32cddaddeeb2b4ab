#include "boot/misfit.h"

#include "base/android.h"
#include "base/path.h"
#include "statements/missing_names.h"
#include "syntax/cil_reader.h"

static int compare_versions(const void *a, const void *b) {
    return COMPARE(policy_version_level(*(const char *const *)a),
                   policy_version_level(*(const char *const *)b));
}

/* The vendor policy versions that the system has a mapping for, from the oldest. */
static Strings offered_versions(const Boot *boot) {
    Arena *arena = boot->run->arena;
    Strings names = dump_list(boot->dump, "/system/etc/selinux/mapping");
    Strings versions = {0};
    EACH (name, names)
        if (policy_version_level(*name) && ends_with(*name, ".cil") && !strstr(*name, ".compat."))
            PUSH(arena, versions, arena_strndup(arena, *name, strlen(*name) - strlen(".cil")));
    SORT(versions, compare_versions);
    return versions;
}

static const char *both_versions(const Boot *boot, const Strings *offered) {
    Arena *arena = boot->run->arena;
    const char *wanted = boot->parts->stated.vendor_policy;
    const char *oldest = offered->items[0];
    const char *newest = offered->items[offered->count - 1];
    int level = policy_version_level(wanted);
    bool is_in_a_gap = !strings_contain(offered, wanted) && level >= policy_version_level(oldest) &&
                       level <= policy_version_level(newest);
    return format(arena, "the vendor asks for policy version %s, and this system offers %s", wanted,
                  offered->count < 3 || is_in_a_gap ? join(arena, offered, ", ")
                                                    : format(arena, "%s to %s", oldest, newest));
}

static const char *way_to_fit(const char *wanted, const Strings *offered) {
    int level = policy_version_level(wanted);
    if (level == ANDROID_NEWEST)
        return "the vendor was built from a branch in development, and fits only a system of the "
               "same build";
    if (level > policy_version_level(offered->items[offered->count - 1]))
        return "use a system that is at least as new as the vendor";
    return "use a newer vendor, or a system that has this mapping";
}

bool misfit_check_version(const Boot *boot, const File *version_file, const char *stale_reason) {
    Arena *arena = boot->run->arena;
    const char *wanted = boot->parts->stated.vendor_policy;
    Strings offered = offered_versions(boot);
    if (!wanted || !offered.count || strings_contain(&offered, wanted))
        return true;
    const char *mapping =
        dump_expected_path(boot->dump, format(arena, "/system/etc/selinux/mapping/%s.cil", wanted));
    Text message = {.arena = arena};
    text_printf(&message, "%s, so the phone will not boot: %s\n  %s is missing",
                both_versions(boot, &offered), way_to_fit(wanted, &offered), mapping);
    if (stale_reason)
        text_printf(&message,
                    ", and init would ignore the precompiled policy: %s (--from precompiled checks "
                    "it all the same)",
                    stale_reason);
    run_add_fault(boot->run, (Fault){location_at(version_file, 1), message.data, {0}});
    return false;
}

/* A public type is NAME_30_0 to the vendor. The vendor declares those, and the system side says in
 * its mapping files which of today's types each one stands for. */
static const char *owner_of(const Boot *boot, const char *name, const File *user) {
    Arena *arena = boot->run->arena;
    Strings numbers = split(arena, or_empty(boot->parts->stated.vendor_policy), '.');
    bool is_versioned = ends_with(name, format(arena, "_%s", join(arena, &numbers, "_")));
    bool is_mapping = equal(path_base(path_folder(arena, user->path)), "mapping");
    const char *partition = PARTITION_NAMES[user->partition];
    if (is_versioned && !is_vendor_side(user->partition))
        return format(arena,
                      "vendor should declare it in plat_pub_versioned.cil, but was built without "
                      "this public type of %s",
                      partition);
    if (is_versioned)
        return format(arena,
                      "vendor should declare it in plat_pub_versioned.cil, which is not the one "
                      "that %s was built with",
                      path_base(user->path));
    if (is_mapping)
        return format(arena, "%s should declare it, as its mapping names it", partition);
    if (user->partition == PARTITION_ODM)
        return "vendor should declare it: odm was built with another vendor";
    if (user->partition == PARTITION_VENDOR || user->is_public)
        return "the system side should declare it: vendor was built with other public policy of "
               "system, system_ext or product";
    if (user->partition == PARTITION_SYSTEM)
        return "system should declare it; is its file cut short?";
    return format(arena, "%s should declare it: %s was built with another one",
                  user->partition == PARTITION_PRODUCT ? "system or system_ext" : "system",
                  partition);
}

typedef LIST(Fault) Faults;

/* Classes and permissions are the system's alone, so its policy is compiled to look them up. */
static void add_missing_access(const Boot *boot, const Statements *all, const File *system,
                               Faults *faults) {
    Run run = {.arena = boot->run->arena};
    DevicePolicy own = {0};
    if (!device_policy_from_cil(&run, boot->parts->pool, &(Files){&system, 1, 0}, &own))
        return;
    Map seen = {0};
    Bitset *tried = bitset_new(run.arena, all->pool->count);
    const AccessStatements *const lists[] = {&all->grants, &all->assertions};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        EACH (statement, *lists[i]) {
            MissingNames missing = {0};
            if (!bitset_has(tried, statement->access->index))
                resolver_missing_access(own.resolver, statement->access, &missing);
            bitset_add(tried, statement->access->index);
            EACH (name, missing) {
                const char *message =
                    format(run.arena,
                           "no CIL file declares the %s '%s': system should, but is of another "
                           "release than %s was built for%s",
                           name->kind, name->name, path_base(statement->where.file->path),
                           resolver_suggest(own.resolver, *name));
                if (map_add(run.arena, &seen, name->name))
                    PUSH(run.arena, *faults, {statement->where, message, {0}});
            }
        }
    }
}

bool misfit_list_names(const Boot *boot, const File *version_file, const Files *cil) {
    Run *run = boot->run;
    Arena *arena = run->arena;
    const Statements *statements = cil_read(&(Run){.arena = arena}, boot->parts->pool, cil);
    Strings offered = offered_versions(boot);
    if (!statements || statements->opaque_construct || !offered.count)
        return false;
    Faults faults = {0};
    EACH (symbol, statements->symbols) {
        const char *name = (*symbol)->name->name;
        Location use = (*symbol)->first_use;
        if ((*symbol)->kind == SYMBOL_UNDECLARED && use.file)
            PUSH(arena, faults,
                 {use,
                  format(arena, "no CIL file declares '%s': %s", name,
                         owner_of(boot, name, use.file)),
                  {0}});
    }
    add_missing_access(boot, statements, cil->items[0], &faults);
    if (!faults.count)
        return false;
    run_forget_error(run);
    const char *outcome =
        format(arena, "init cannot compile the policy, and the phone will not boot: %s",
               both_versions(boot, &offered));
    /* One name is as likely a slip on its own line. */
    EACH (fault, faults)
        if (faults.count == 1)
            fault->message = format(arena, "%s\n%s", fault->message, outcome);
    if (faults.count > 1)
        run_add_fault(
            run,
            (Fault){location_at(version_file, 1),
                    format(arena,
                           "the partitions do not fit together, so %s, but %zu names are missing",
                           outcome, faults.count),
                    {0}});
    EACH (fault, faults)
        run_add_fault(run, *fault);
    return true;
}
