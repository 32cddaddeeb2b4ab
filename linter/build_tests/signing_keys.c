#include "build_tests/signing_keys.h"

#include "base/android.h"
#include "base/encoding.h"
#include "base/lookalikes.h"
#include "base/path.h"
#include "build_tests/keys_file.h"
#include "checkout/m4_cache.h"
#include "checkout/m4_variables.h"
#include "checkout/source_folders.h"

typedef struct {
    Tester *tester;
    Arena *arena;
    Map reported;   /* by place: a file is part of more than one partition's keys */
    Strings absent; /* folders of certificates */
} Test;

static void fail(Test *test, LineFault fault, Location where, Location first) {
    Arena *arena = test->arena;
    if (!map_add(arena, &test->reported, location_string(arena, where)))
        return;
    Span line = span_trim(file_line(where.file, where.line));
    Lookalike lookalike = lookalike_find(line);
    TestFailure *failure = tester_fail(
        test->tester,
        (TestFailure){.cause = fault.cause,
                      .subject = excerpt(arena, line),
                      .headline = fault.problem,
                      .detail = lookalike.meant ? format(arena, "the line has %s",
                                                         lookalike_name(arena, lookalike))
                                                : NULL,
                      .fix = fault.fix,
                      .where = where});
    if (first.file)
        tester_relate(test->tester, failure, "the first one", first);
}

static bool check_encoding(Test *test, const File *file) {
    const char *fault = encoding_fault(file);
    uint32_t line = 1;
    if (!fault && test->tester->release.sdk >= ANDROID_13 && !utf8_is_valid(file_span(file))) {
        fault = "is not in UTF-8";
        while (utf8_is_valid(file_line(file, line)) && line < file_line_count(file))
            line++;
    }
    if (fault)
        fail(test,
             (LineFault){"encoding", format(test->arena, "the file %s", fault),
                         "save the file as UTF-8 with no byte-order mark and LF line endings"},
             location_at(file, line), (Location){0});
    return !fault;
}

/* m4 puts nothing between two files. */
static void check_final_newline(Test *test, const File *file, const File *next) {
    if (file->data[file->size - 1] != '\n' && span_trim(file_line(next, 1)).length)
        fail(test,
             (LineFault){"no-newline",
                         format(test->arena,
                                "the file has no final newline, so the build joins this line to "
                                "the first line of %s",
                                next->path),
                         "end the file with a newline"},
             location_at(file, file_line_count(file)), (Location){0});
}

static bool expand(Test *test, const Files *files, KeysLines *lines) {
    Tester *tester = test->tester;
    Arena *arena = test->arena;
    Strings defines = m4_contexts_defines(arena, &tester->device->build->variables);
    Spans pieces = {0};
    if (!m4_expand_cached(&tester->m4, tester->cache, &defines, files, &pieces)) {
        Fault fault = tester_take_error(tester);
        if (fault.where.file)
            fail(test, (LineFault){"m4", fault.message, "correct the file, which goes through m4"},
                 fault.where, (Location){0});
        return false;
    }
    EACH (piece, pieces) {
        MarkedLines marked = marked_lines(arena, file_new(arena, "", piece->start, piece->length),
                                          &tester->m4.marked_files);
        for (KeysLine line; marked_lines_next(&marked, &line.text, &line.where);)
            PUSH(arena, *lines, line);
    }
    return true;
}

/* The path with its variable filled in. NULL unless the product says where its own keys are. */
static const char *with_variable(const Test *test, const char *path) {
    const char *own = tester_setting(test->tester, "PRODUCT_DEFAULT_DEV_CERTIFICATE");
    const char *folder = *own ? path_folder(test->arena, own) : "";
    const char *rest = path_below("$DEFAULT_SYSTEM_DEV_CERTIFICATE", path);
    if (!rest) {
        const char *mainline =
            tester_setting(test->tester, "PRODUCT_MAINLINE_SEPOLICY_DEV_CERTIFICATES");
        folder = *mainline ? mainline : folder;
        rest = path_below("$MAINLINE_SEPOLICY_DEV_CERTIFICATES", path);
    }
    return rest && *folder ? path_join(test->arena, folder, rest) : NULL;
}

static void check_certificate(Test *test, const KeyEntry *entry) {
    Arena *arena = test->arena;
    Tester *tester = test->tester;
    const char *name = strchr(entry->path, '$') ? with_variable(test, entry->path) : entry->path;
    if (!name && entry->where.file->is_platform)
        return; /* the build's own test keys */
    const char *path = name && tester->top ? path_join(arena, tester->top, name) : NULL;
    bool is_mistyped = strpbrk(entry->path, "\n\"'") || lookalike_find(span_of(entry->path)).meant;
    if (!is_mistyped && (!path || !tester_has_folder(tester, path_folder(arena, path)))) {
        const char *folder =
            printable(arena, span_of(path_folder(arena, name ? name : entry->path)));
        if (!strings_contain(&test->absent, folder))
            PUSH(arena, test->absent, folder);
        return;
    }
    const File *file = path ? tester_read(tester, path) : NULL;
    const char *fault = file ? certificate_fault(arena, file) : "does not exist";
    const char *fix =
        file ? "keep only the certificate: openssl x509 -in FILE -out NAME.x509.pem"
             : "add the certificate, or correct its path, which starts at the top of the checkout";
    if (strchr(entry->path, '\n'))
        fix = "remove the space at the start of the next line, which makes it part of this path";
    if (fault)
        fail(test,
             (LineFault){
                 "certificate",
                 format(arena, "%s %s", excerpt(arena, span_of(name ? name : entry->path)), fault),
                 fix},
             entry->where, (Location){0});
}

static void check_joined(Test *test, const Files *files) {
    Tester *tester = test->tester;
    bool is_readable = true;
    EACH (file, *files) {
        is_readable &= check_encoding(test, *file);
        if (file > files->items)
            check_final_newline(test, file[-1], *file);
    }
    KeysLines lines = {0};
    if (!files->count || !is_readable || !expand(test, files, &lines))
        return;
    Keys keys = keys_parse(test->arena, &lines, tester->release.sdk >= ANDROID_13);
    EACH (fault, keys.faults)
        fail(test, fault->fault, fault->where, fault->first);
    Map chosen = {0};
    EACH (entry, keys.entries) {
        if (!equal((*entry)->variant, "all") &&
            !equal((*entry)->variant, tester->device->build->variant))
            continue;
        const KeyEntry *first = map_get(&chosen, (*entry)->tag);
        if (first && !equal(first->variant, (*entry)->variant))
            fail(test,
                 (LineFault){"repeated", "the section has a line for ALL and one for this variant",
                             "delete one of the two"},
                 (*entry)->where, first->where);
        map_put(test->arena, &chosen, (*entry)->tag, *entry);
        check_certificate(test, *entry);
    }
}

const char *test_signing_keys(Tester *tester) {
    Test test = {tester, tester->arena, .reported = {0}};
    SourceFolders all = source_folders_list(tester->tree, &tester->device->build->folders);
    Files files = {0};
    EACH (folder, all.folders)
        if (!folder->group->is_public)
            source_folder_read(tester->tree, folder, "keys.conf", &files);
    /* The system's keys take in those of system_ext and product, which are also built alone. */
    for (Partition partition = 0; partition < PARTITION_COUNT; partition++) {
        Files joined = {0};
        EACH (file, files)
            if ((*file)->size &&
                (partition == PARTITION_SYSTEM
                     ? !is_vendor_side((*file)->partition)
                     : release_partition(&tester->release, (*file)->partition) == partition))
                PUSH(test.arena, joined, *file);
        check_joined(&test, &joined);
    }
    if (test.absent.count)
        tester_skip(tester, "the certificates in %s, which the input lacks",
                    join(test.arena, &test.absent, ", "));
    return files.count ? NULL : "no policy folder has a keys.conf";
}
