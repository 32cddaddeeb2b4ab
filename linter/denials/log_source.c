/* Bytes are gathered into blocks of whole lines. Each block is decoded and handed on, and then
 * forgotten, so the size of a log costs no memory. */
#include "denials/log_source.h"

#include "base/encoding.h"
#include "base/io.h"
#include "base/limits.h"
#include "base/path.h"
#include "denials/test_results.h"
#include "files/zip_tree.h"

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

enum { BLOCK = 256 << 10, MARK = 3 };

typedef enum { UNSEEN, UTF_8, UTF_16_LE, UTF_16_BE, NOT_TEXT } Encoding;

/* A plain log, or one entry of a zip after another. */
typedef struct {
    Run *run;
    LogReader *reader;
    const char *name;
    Encoding encoding;
    TestResults *results; /* if it is a test_result.xml */
    char *block;          /* with room for a byte-order mark before it */
    size_t filled, total;
} Source;

/* A crash leaves stray bytes in a kernel's log, so a few are no sign. Packed data has a tenth. */
static bool is_text(Span bytes) {
    enum { MOST_PERCENT = 5, PERCENT = 100 };
    size_t controls = 0;
    size_t others = 0;
    for (size_t i = 0; i < bytes.length; i++) {
        unsigned char byte = (unsigned char)bytes.start[i];
        bool is_control = byte < ' ' && !is_space((char)byte) && byte != '\b' && byte != '\x1b';
        controls += byte && is_control;
        others += !is_control;
    }
    return !bytes.length || controls * PERCENT < others * MOST_PERCENT;
}

static Encoding encoding_of(Span bytes) {
    if (!encoding_is_utf16(&(File){.data = bytes.start, .size = bytes.length}))
        return is_text(bytes) ? UTF_8 : NOT_TEXT;
    if (bytes.start[0] == '\xff' || bytes.start[0] == '\xfe')
        return bytes.start[0] == '\xff' ? UTF_16_LE : UTF_16_BE;
    if (!is_text(bytes))
        return NOT_TEXT;
    return bytes.start[0] ? UTF_16_LE : UTF_16_BE;
}

/* Of the block's whole lines; or of all of it, if it is one line. */
static size_t whole_length(const Source *source) {
    static const Span newlines[] = {
        [UTF_8] = {"\n", 1}, [UTF_16_LE] = {"\n\0", 2}, [UTF_16_BE] = {"\0\n", 2}};
    Span newline = newlines[source->encoding];
    for (size_t end = source->filled; end; end -= newline.length)
        if (span_equal((Span){source->block + end - newline.length, newline.length}, newline))
            return end;
    return source->filled;
}

static bool pass_block(Source *source, bool is_last) {
    static const char *const marks[] = {
        [UTF_8] = "\xef\xbb\xbf", [UTF_16_LE] = "\xff\xfe", [UTF_16_BE] = "\xfe\xff"};
    bool is_first = source->encoding == UNSEEN;
    if (is_first)
        source->encoding = encoding_of((Span){source->block, source->filled});
    if (source->encoding == NOT_TEXT)
        return false;
    size_t length = is_last ? source->filled : whole_length(source);
    Span mark = span_of(marks[source->encoding]);
    memcpy(source->block - mark.length, mark.start, mark.length);
    Arena scratch = {0};
    Span text = file_span(encoding_decode(
        &scratch, &(File){.data = source->block - mark.length, .size = mark.length + length}));
    if (is_first && is_test_results(text))
        source->results = test_results_new(source->run, source->name, source->reader);
    if (source->results)
        test_results_add(source->results, text, is_last);
    else
        log_reader_add(source->reader, text);
    arena_free(&scratch);
    source->filled -= length;
    memmove(source->block, source->block + length, source->filled);
    return !source->run->error;
}

static bool take(void *context, Span bytes) {
    Source *source = context;
    if ((source->total += bytes.length) > LIMIT_TOTAL_BYTES)
        return FAIL(source->run, "%s: the log is larger than the limit of %zu MiB", source->name,
                    LIMIT_TOTAL_BYTES / MEBIBYTE);
    while (bytes.length) {
        size_t part = BLOCK - source->filled < bytes.length ? BLOCK - source->filled : bytes.length;
        memcpy(source->block + source->filled, bytes.start, part);
        source->filled += part;
        bytes = (Span){bytes.start + part, bytes.length - part};
        if (source->filled == BLOCK && !pass_block(source, false))
            return false;
    }
    return true;
}

/* False if it was not text. */
static bool end_file(Source *source) {
    bool is_read = !source->run->error && pass_block(source, true);
    log_reader_add(source->reader, span_of("\n\n"));
    source->encoding = UNSEEN;
    source->results = NULL;
    source->filled = 0;
    return is_read;
}

static void list_files(Tree *zip, const char *folder, int depth, Strings *paths) {
    Strings names = depth < LIMIT_NESTING ? zip->list(zip, folder) : (Strings){0};
    EACH (name, names) {
        const char *path = path_join(zip->run->arena, folder, *name);
        EntryKind kind = zip->kind(zip, path);
        if (kind == ENTRY_FOLDER)
            list_files(zip, path, depth + 1, paths);
        else if (kind == ENTRY_FILE)
            PUSH(zip->run->arena, *paths, path);
    }
}

/* The other files of a bugreport or a test run repeat these, or are no logs. */
static bool is_main_entry(const char *path) {
    const char *name = path_base(path);
    return equal(name, "test_result.xml") ||
           (ends_with(name, ".txt") &&
            (starts_with(name, "bugreport") || starts_with(name, "dumpstate-")));
}

static bool next_bytes(Source *source, gzFile stream, char *buffer, Span *bytes) {
    int got = gzread(stream, buffer, BLOCK);
    int fault = Z_OK;
    gzerror(stream, &fault);
    *bytes = (Span){buffer, got > 0 ? (size_t)got : 0};
    if (fault == Z_ERRNO)
        return FAIL(source->run, "%s: %s", source->name, strerror(errno));
    if (fault != Z_OK)
        return FAIL(source->run, "%s: the gzip data is %s; give what zcat can unpack of it",
                    source->name, fault == Z_BUF_ERROR ? "cut short" : "damaged");
    return got > 0;
}

/* CTS keeps its logs gzipped inside its zip. */
static void take_gzipped(Source *source, Tree *zip, const char *path) {
    Arena scratch = {0};
    Run *run = source->run;
    const File *packed = zip->read(zip, path);
    const char *name = packed ? io_memory_file(&(Run){.arena = &scratch}, file_span(packed)) : NULL;
    gzFile stream = name ? gzopen(name, "re") : NULL;
    if (stream) {
        char *buffer = arena_alloc(&scratch, BLOCK);
        for (Span bytes; next_bytes(source, stream, buffer, &bytes) && take(source, bytes);)
            continue;
        gzclose(stream);
    } else {
        run_set_error(run, (Location){0}, "%s: cannot unpack it: %s", path, strerror(errno));
    }
    arena_free(&scratch);
}

static void read_zip(Source *source, const char *openable) {
    Run *run = source->run;
    const char *name = source->name;
    const char *root = NULL;
    Tree *zip = openable ? zip_tree(run, name, openable, &root) : NULL;
    Strings paths = {0};
    if (zip)
        list_files(zip, root, 0, &paths);
    bool has_main_entry = false;
    EACH (path, paths)
        has_main_entry |= is_main_entry(*path);
    bool has_text = false;
    EACH (path, paths) {
        if (run->error || (has_main_entry && !is_main_entry(*path)))
            continue;
        source->name = *path;
        if (ends_with(*path, ".gz"))
            take_gzipped(source, zip, *path);
        else
            zip_stream(zip, *path, take, source);
        has_text |= end_file(source);
    }
    if (!has_text)
        run_set_error(run, (Location){0}, "%s: the zip holds no text; unpack the log first", name);
}

/* A zip is read from its end, so one that comes through a pipe is kept in memory. */
static const char *openable_zip(Source *source, int descriptor, gzFile stream, Span bytes) {
    Run *run = source->run;
    struct stat status;
    if (gzdirect(stream) && fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode))
        return format(run->arena, "/dev/fd/%d", descriptor);
    Text zip = {.arena = run->arena};
    do
        text_append(&zip, bytes.start, bytes.length);
    while (zip.length <= LIMIT_FILE_BYTES && next_bytes(source, stream, source->block, &bytes));
    return !run->error && io_admit(run, source->name, zip.length)
               ? io_memory_file(run, (Span){zip.data, zip.length})
               : NULL;
}

Log *log_read(Run *run, int descriptor, const char *name) {
    Source source = {.run = run,
                     .reader = log_reader_new(run->arena),
                     .name = name,
                     .block = (char *)arena_alloc(run->arena, MARK + BLOCK) + MARK};
    io_note_input(run, format(run->arena, "/dev/fd/%d", descriptor));
    /* zlib passes on what is not gzipped as it is. */
    gzFile stream = gzdopen(dup(descriptor), "r");
    if (!stream) {
        run_set_error(run, (Location){0}, "%s: %s", name, strerror(errno));
        return NULL;
    }
    char *buffer = arena_alloc(run->arena, BLOCK);
    Span bytes;
    bool has_more = next_bytes(&source, stream, buffer, &bytes);
    if (span_starts_with(bytes, "PK\3\4") || span_starts_with(bytes, "PK\5\6")) {
        read_zip(&source, openable_zip(&source, descriptor, stream, bytes));
    } else {
        while (has_more && take(&source, bytes))
            has_more = next_bytes(&source, stream, buffer, &bytes);
        if (!end_file(&source))
            run_set_error(run, (Location){0},
                          "%s is not text; unpack a log that is not packed with gzip or zip", name);
    }
    gzclose(stream);
    return run->error ? NULL : log_reader_finish(source.reader);
}
