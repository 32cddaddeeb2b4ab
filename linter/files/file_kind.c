#include "files/file_kind.h"

#include "base/encoding.h"
#include "base/path.h"

#include <fcntl.h>
#include <unistd.h>

#define THEN_IMAGES "then unpack the system, vendor and other images into one folder"

static const char PAYLOAD_ADVICE[] =
    "an OTA update; extract its payload.bin with ota_extractor or payload-dumper-go, " THEN_IMAGES;

static const struct {
    size_t offset;
    const char *magic, *advice;
} IMAGES[] = {
    {0, "CrAU", PAYLOAD_ADVICE},
    {0, "\x3a\xff\x26\xed", "a sparse partition image; convert it with simg2img, " THEN_IMAGES},
    {0, "ANDROID!",
     "a boot image, which does not hold the device's policy; unpack the system and vendor images"},
    {4096, "gDla", "a super partition image; split it with lpunpack, " THEN_IMAGES},
    {1024, "\xe2\xe1\xf5\xe0",
     "an EROFS partition image; unpack it with 'fsck.erofs --extract=DIR/PARTITION IMAGE', and "
     "give DIR"},
    {1024, "\x10\x20\xf5\xf2",
     "an F2FS partition image; unpack it by mounting it at DIR/PARTITION, and give DIR"},
    {1080, "\x53\xef",
     "an ext4 partition image; unpack it with 'debugfs -R \"rdump / DIR/PARTITION\" IMAGE', and "
     "give DIR"},
};

Sniffed sniff_file(const char *path) {
    char head[4100] = {0};
    /* A pipe can be read only once. */
    int descriptor = is_regular_file(path) ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    if (descriptor < 0)
        return (Sniffed){0};
    ssize_t size = read(descriptor, head, sizeof head);
    close(descriptor);
    if (size >= 4 && (starts_with(head, "PK\x03\x04") || starts_with(head, "PK\x05\x06")))
        return (Sniffed){.is_zip = true};
    if (starts_with(head, "\x8c\xff\x7c\xf9")) /* a policy, whose bytes may look like anything */
        return (Sniffed){0};
    for (size_t i = 0; i < COUNT_OF(IMAGES); i++)
        if (memcmp(head + IMAGES[i].offset, IMAGES[i].magic, strlen(IMAGES[i].magic)) == 0)
            return (Sniffed){.advice = IMAGES[i].advice};
    return (Sniffed){0};
}

const char *sniff_names(const Strings *names) {
    EACH (name, *names) {
        if (equal(*name, "payload.bin"))
            return PAYLOAD_ADVICE;
        if (strstr(*name, ".new.dat"))
            return "a block OTA update; convert its *.new.dat files with brotli and "
                   "sdat2img, " THEN_IMAGES;
    }
    EACH (name, *names)
        if (ends_with(*name, ".img") || equal(*name, "IMAGES"))
            return "a set of partition images; unpack system.img, vendor.img and the others into "
                   "one folder (with simg2img, then debugfs or fsck.erofs --extract)";
    return NULL;
}

bool looks_like_cil(Arena *arena, const File *file) {
    enum { HEAD_BYTES = 4096 };
    const File *head =
        file_new(arena, file->path, file->data, file->size < HEAD_BYTES ? file->size : HEAD_BYTES);
    Span text = span_trim(file_span(encoding_decode(arena, head)));
    return span_starts_with(text, "(") || span_starts_with(text, ";");
}

bool file_check_is_content(Run *run, const File *file) {
    bool is_lfs = starts_with(file->data, "version https://git-lfs.github.com/spec/");
    return !(is_lfs || starts_with(file->data, "/annex/objects/")) ||
           FAIL_AT(run, location_at(file, 0), "a %s pointer, not the file itself; run '%s'",
                   is_lfs ? "Git LFS" : "git-annex", is_lfs ? "git lfs pull" : "git annex get");
}

static const char *find_marker(const File *file, const char *from, const char *marker) {
    const char *end = file->data + file->size;
    for (const char *at = from; (at = memmem(at, (size_t)(end - at), marker, strlen(marker))); at++)
        if (at == file->data || at[-1] == '\n')
            return at;
    return NULL;
}

File *file_note_conflict(Run *run, File *file) {
    const char *start =
        file && !run->conflict.file ? find_marker(file, file->data, "<<<<<<< ") : NULL;
    if (start && find_marker(file, start, ">>>>>>> "))
        run->conflict = location_of(file, start);
    return file;
}

bool files_check_no_conflict(Run *run) {
    if (!run->conflict.file)
        return true;
    run_forget_error(run);
    return FAIL_AT(run, run->conflict, "a merge left its markers here; resolve the conflict first");
}
