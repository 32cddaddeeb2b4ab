/* The build compiles each older version's public policy with today's system side and the mappings.
 * We do not compile: a name must be declared by one of those three, and be used as what it is.
 * Versions are taken newest first, as each mapping takes over from the next. */
#include "build_tests/mappings.h"

#include "base/android.h"
#include "base/path.h"
#include "build_tests/declared_names.h"
#include "build_tests/mapping_files.h"
#include "build_tests/platform_build.h"
#include "statements/missing_names.h"

typedef LIST(const MappingFile *) MappingFiles;

typedef struct {
    const char *name, *frozen_folder;
    const MappingFile *mapping, *ignored; /* the platform's */
    MappingFiles compiled;
    const DeclaredNames *old_public; /* with a board's own frozen folders */
} Version;

typedef struct {
    Tester *tester;
    Arena *arena;
    const DeclaredNames *today; /* the types that need a mapping; NULL if that is not tested */
    bool compares_private;      /* a type that was private is not new */
    bool needs_every_list;      /* no mapping takes over from the next */
    Map unmapped;               /* for each type, the position of its failure */
    Map unknown;
} Test;

/* Up to Android 12 the old vendor side is at hand as CIL, with the names of that vendor. */
static bool old_vendor_declares(const Test *test, const Version *version, const char *name) {
    static const char *const files[] = {"nonplat_sepolicy.cil", "plat_pub_versioned.cil",
                                        "vendor_sepolicy.cil"};
    for (size_t i = 0; i < COUNT_OF(files) && test->tester->release.sdk < ANDROID_13; i++) {
        const File *file =
            tester_read(test->tester, path_join(test->arena, version->frozen_folder, files[i]));
        if (file && (strstr(file->data, format(test->arena, "(type %s)", name)) ||
                     strstr(file->data, format(test->arena, "(typeattribute %s)", name))))
            return true;
    }
    return false;
}

static bool system_declares(const Test *test, const char *name) {
    const DevicePolicy *policy = &test->tester->device->policy;
    const Symbol *symbol = statements_find(policy->statements, name);
    return symbol && symbol->declared.file ? !is_vendor_side(symbol->declared.file->partition)
                                           : resolver_knows(policy->resolver, name);
}

static bool resolves(const Test *test, const Version *version, const char *name) {
    const char *plain = without_version(test->arena, name, version->name);
    if (map_get(&version->old_public->by_name, name) ||
        (plain && declares(version->old_public, plain, false)))
        return true;
    EACH (file, version->compiled)
        if (map_get(&(*file)->declared, name))
            return true;
    return system_declares(test, name) || old_vendor_declares(test, version, name);
}

static void fail_unknown(Test *test, const Version *version, const Symbol *symbol) {
    Arena *arena = test->arena;
    const char *name = symbol->name->name;
    const char *plain = without_version(arena, name, version->name);
    const char *similar = resolver_suggest(test->tester->device->policy.resolver,
                                           (MissingName){"type or attribute", name, NULL});
    tester_fail(
        test->tester,
        (TestFailure){
            .cause = "unknown-name",
            .type = name,
            .headline = plain
                            ? format(arena, "%s does not resolve: policy %s has no public type %s",
                                     name, version->name, plain)
                            : format(arena,
                                     "%s does not resolve: neither the system side nor "
                                     "policy %s declares it",
                                     name, version->name),
            .fix = plain ? format(arena,
                                  "correct the name; a type that is newer than %s goes into the "
                                  "set of the old type that it replaces, or into %s.ignore.cil",
                                  version->name, version->name)
                         : format(arena, "correct the name, or declare it here with (type %s)%s",
                                  name, similar),
            .where = symbol->first_use});
}

static void check_access(Test *test, const AccessStatement *grant) {
    const Policy *policy = test->tester->device->policy.compiled;
    Exprs classes = {0};
    Exprs permissions = {0};
    expr_collect_names(test->arena, grant->access->classes, &classes);
    if (classes.count != 1 || grant->access->extended || !grant->access->permissions)
        return;
    expr_collect_names(test->arena, grant->access->permissions, &permissions);
    ClassId class_id = policy_find_class(policy, classes.items[0]->name);
    const char *unknown = class_id == NO_ID ? classes.items[0]->name : NULL;
    EACH (permission, permissions)
        if (!unknown && !policy_find_permission(policy, class_id, (*permission)->name))
            unknown = (*permission)->name;
    if (unknown)
        tester_fail(
            test->tester,
            (TestFailure){.cause = "unknown-name",
                          .subject = unknown,
                          .headline = format(test->arena, "the %s %s does not resolve",
                                             class_id == NO_ID ? "class" : "permission", unknown),
                          .fix = "correct the name",
                          .where = grant->where});
}

static void check_kind(Test *test, const Symbol *symbol) {
    const char *name = symbol->name->name;
    const Symbol *today = statements_find(test->tester->device->policy.statements, name);
    if (!today || !today->declared.file || is_vendor_side(today->declared.file->partition))
        return;
    bool is_filled_type = today->kind == SYMBOL_TYPE && symbol->memberships.count;
    bool is_redeclared = symbol->kind != SYMBOL_UNDECLARED && symbol->kind != today->kind;
    if (is_filled_type || is_redeclared)
        tester_fail(
            test->tester,
            (TestFailure){
                .cause = "wrong-kind",
                .type = name,
                .headline = format(
                    test->arena,
                    is_redeclared ? "%s is declared here as another kind of name than in the policy"
                                  : "%s is a type, and only an attribute has members",
                    name),
                .fix = is_redeclared ? "delete this declaration"
                                     : "add the version to the name, as the other sets have it",
                .where = is_redeclared ? symbol->declared : symbol->memberships.items[0].where});
}

static void check_names(Test *test, const Version *version) {
    EACH (file, version->compiled) {
        const Statements *statements = (*file)->statements;
        if (!statements || statements->opaque_construct)
            continue;
        EACH (symbol, statements->symbols)
            if ((*symbol)->kind == SYMBOL_UNDECLARED && (*symbol)->first_use.file &&
                !resolves(test, version, (*symbol)->name->name) &&
                map_add(test->arena, &test->unknown, (*symbol)->name->name))
                fail_unknown(test, version, *symbol);
        EACH (symbol, statements->symbols)
            check_kind(test, *symbol);
        EACH (grant, statements->grants)
            check_access(test, grant);
    }
}

static bool was_declared(Test *test, const Version *version, const char *type) {
    const DeclaredNames *old =
        declared_names_in(test->tester, version->frozen_folder, false, version->name);
    if (old && !declares(old, type, false) && test->compares_private)
        old = declared_names_in(test->tester, version->frozen_folder, true, version->name);
    return !old || declares(old, type, false);
}

/* The line that opens the list of new types. */
static Location list_of_new_types(const Test *test, const Version *version) {
    const MappingFile *ignored = version->ignored;
    const Symbol *list =
        ignored->statements ? statements_find(ignored->statements, "new_objects") : NULL;
    if (ignored->file && list && list->memberships.count)
        return location_at(ignored->file, list->memberships.items[0].where.line);
    const char *path = platform_path(test->tester, "private/compat/%s/%s.ignore.cil", version->name,
                                     version->name);
    return location_at(ignored->file ? ignored->file : file_new(test->arena, path, "", 0), 0);
}

static void fail_unmapped(Test *test, const Version *version, const DeclaredName *type) {
    Arena *arena = test->arena;
    Tester *tester = test->tester;
    Location list = list_of_new_types(test, version);
    const size_t *known = map_get(&test->unmapped, type->name);
    if (known && !test->needs_every_list)
        return;
    if (!known) {
        known = arena_copy(arena, &tester->outcome->failures.count, sizeof *known);
        map_put(arena, &test->unmapped, type->name, known);
        bool is_public = ends_with(type->folder, "public");
        tester_fail(
            tester,
            (TestFailure){
                .cause = "new-type",
                .type = type->name,
                .headline =
                    format(arena, "the type %s is new since policy %s, and no mapping names it",
                           type->name, version->name),
                .fix = format(arena,
                              "declare it in %s; or, unless it takes over an old type's objects "
                              "and so belongs in that type's set in %s, add it to new_objects in",
                              system_ext_folder_words(tester, is_public),
                              path_base(version->mapping->file->path)),
                .where = declared_at(tester, type)});
    }
    TestFailure *failure = &tester->outcome->failures.items[*known];
    failure->fix = format(arena, "%s %s%s", failure->fix, failure->related.count ? "and " : "",
                          list.file->path);
    tester_relate(tester, failure, "the list of new types", list);
    if (tester->release.has_flags || !strings_contain(&tester->outcome->ran, "frozen-policy"))
        return;
    const File *frozen = tester_read(
        tester, platform_path(tester, "prebuilts/api/%s/private/compat/%s/%s",
                              platform_version(tester), version->name, path_base(list.file->path)));
    if (frozen) {
        failure->fix = format(arena, "%s and its frozen copy %s", failure->fix, frozen->path);
        tester_relate(tester, failure, "its frozen copy", location_at(frozen, 0));
    }
}

static bool mapping_declares_type(const Version *version, const char *name) {
    const Symbol *mapped = map_get(&version->mapping->declared, name);
    return (mapped && mapped->kind == SYMBOL_TYPE) || map_get(&version->ignored->declared, name);
}

/* The test knows versioned names only in the form foo_33_0. */
static void check_removed_types(Test *test, const Version *version) {
    Arena *arena = test->arena;
    Tester *tester = test->tester;
    EACH (symbol, version->mapping->statements->symbols) {
        const char *type = without_version(arena, (*symbol)->name->name, version->name);
        if (!type || !strchr(version->name, '.') || !(*symbol)->memberships.count ||
            declares(test->today, type, false) || mapping_declares_type(version, type) ||
            !declares(version->old_public, type, false))
            continue;
        const DeclaredNames *kept =
            tester->release.has_flags
                ? test->today
                : declared_names_in(tester, tester->platform, true, platform_version(tester));
        if (kept && !declares(kept, type, false) && map_add(arena, &test->unknown, type))
            tester_fail(
                tester,
                (TestFailure){
                    .cause = "removed-type",
                    .type = type,
                    .headline = format(arena,
                                       "the public type %s of policy %s is gone, and its mapping "
                                       "does not declare it",
                                       type, version->name),
                    .fix = format(arena, "keep the type in public/; or add (type %s) to this file",
                                  type),
                    .where = (*symbol)->memberships.items[0].where});
    }
}

static void check_types(Test *test, const Version *version) {
    if (!test->today || (version->ignored->file && !version->ignored->statements))
        return;
    EACH (type, test->today->all)
        if (!(*type)->is_attribute && !map_get(&version->mapping->holders, (*type)->name) &&
            !map_get(&version->ignored->holders, (*type)->name) &&
            !was_declared(test, version, (*type)->name))
            fail_unmapped(test, version, *type);
    check_removed_types(test, version);
}

/* `latest` holds the file that was last read from each folder with each ending. */
static const MappingFile *read_next(Test *test, Map *latest, const char *folder,
                                    const char *version, const char *ending) {
    Arena *arena = test->arena;
    const char *key = format(arena, "%s %s", folder, ending);
    bool takes_over = !test->needs_every_list && !equal(ending, "compat.cil");
    const MappingFile *file = mapping_file_read(
        test->tester,
        path_join(arena, folder, format(arena, "compat/%s/%s.%s", version, version, ending)),
        takes_over ? map_get(latest, key) : NULL);
    if (file->file)
        map_put(arena, latest, key, file);
    return file;
}

static Strings frozen_folders(const Test *test, const Version *version) {
    static const char *const variables[] = {
        "BOARD_SYSTEM_EXT_PREBUILT_DIR", "BOARD_SYSTEM_EXT_SEPOLICY_PREBUILT_DIRS",
        "BOARD_PRODUCT_PREBUILT_DIR", "BOARD_PRODUCT_SEPOLICY_PREBUILT_DIRS"};
    Arena *arena = test->arena;
    Strings folders = {0};
    PUSH(arena, folders, version->frozen_folder);
    for (size_t i = 0; i < COUNT_OF(variables) && test->tester->top; i++) {
        Span words = span_of(tester_setting(test->tester, variables[i]));
        for (Span word; span_next_word(&words, &word);)
            PUSH(arena, folders,
                 path_join(
                     arena, test->tester->top,
                     format(arena, "%s/prebuilts/api/%s", span_copy(arena, word), version->name)));
    }
    return folders;
}

static Version read_version(Test *test, Map *latest, const char *name) {
    Arena *arena = test->arena;
    Tester *tester = test->tester;
    const char *private = platform_path(tester, "private");
    Version version = {name, platform_path(tester, "prebuilts/api/%s", name),
                       .mapping = read_next(test, latest, private, name, "cil"),
                       .ignored = read_next(test, latest, private, name, "ignore.cil")};
    PUSH(arena, version.compiled, version.mapping);
    PUSH(arena, version.compiled, read_next(test, latest, private, name, "compat.cil"));
    EACH (folder, tester->device->build->folders) {
        bool is_system_ext = equal(folder->name, "system-ext-private");
        if (tester->release.sdk < ANDROID_13)
            break;
        if (is_system_ext || equal(folder->name, "product-private"))
            PUSH(arena, version.compiled, read_next(test, latest, folder->path, name, "cil"));
        if (is_system_ext)
            PUSH(arena, version.compiled,
                 read_next(test, latest, folder->path, name, "compat.cil"));
    }
    Strings folders = frozen_folders(test, &version);
    version.old_public = declared_names(tester, &folders, false, name);
    return version;
}

/* From 14 QPR2 the makefiles take the frozen copy for today's policy. Soong's first form of the
 * test, in 15 QPR2, compares each old policy with itself. */
static const DeclaredNames *types_of_today(Tester *tester, const File *in_soong) {
    if (in_soong && !strstr(in_soong->data, "base_plat_pub_policy"))
        return NULL;
    const char *version = platform_version(tester);
    const char *frozen = platform_path(tester, "prebuilts/api/%s", version);
    bool takes_frozen = tester->release.has_flags && !in_soong && tester_has_folder(tester, frozen);
    return declared_names_in(tester, takes_frozen ? frozen : tester->platform,
                             tester->release.sdk < ANDROID_10, version);
}

const char *test_mappings(Tester *tester) {
    const SourceBuild *build = tester->device->build;
    int sdk = tester->release.sdk;
    const char *reason = platform_leaves_out(tester, "treble_sepolicy_tests_");
    if (reason && platform_leaves_out(tester, "sepolicy_compat_test"))
        return reason;
    bool has_makefile = tester_read(tester, platform_path(tester, "Android.mk"));
    if (has_makefile ? build->has_asan || build->ignores_neverallows
                     : build->has_asan && build->ignores_neverallows)
        return "the build leaves this test out with SELINUX_IGNORE_NEVERALLOWS or ASan";
    const File *in_soong =
        tester_read(tester, platform_path(tester, "treble_sepolicy_tests_for_release/Android.bp"));
    Test test = {tester, tester->arena,
                 .compares_private = !in_soong || strstr(in_soong->data, "_plat_policy.cil"),
                 .needs_every_list = sdk < ANDROID_10};
    test.today = reason ? NULL : types_of_today(tester, in_soong);
    Strings names = platform_older_versions(tester);
    if (!names.count)
        return tester_skip(tester, "the checkout has no older version in %s",
                           platform_path(tester, "private/compat"));
    Map latest = {0};
    EACH (name, names) {
        Version version = read_version(&test, &latest, *name);
        if (!version.mapping->file)
            tester_skip(tester, "the checkout lacks the mapping for %s", *name);
        if (!version.old_public || !version.mapping->statements)
            continue;
        check_types(&test, &version);
        if (tester->device->policy.statements)
            check_names(&test, &version);
    }
    if (test.today && frozen_folders(&test, &(Version){.name = ""}).count > 1)
        tester_skip(tester, "whether the new public types of system_ext and product are mapped");
    return NULL;
}
