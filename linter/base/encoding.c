#include "base/encoding.h"

#include <errno.h>
#include <iconv.h>

static const char REPLACEMENT[] = "\xef\xbf\xbd";
static const char UTF8_MARK[] = "\xef\xbb\xbf";

/* The length of the valid sequence at `at`, or 0. */
static size_t utf8_sequence(Span span, size_t at, uint32_t *code_point) {
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)span.start + at;
    *code_point = bytes[0];
    if (bytes[0] < 0x80)
        return 1;
    size_t length = (size_t)__builtin_clz(~((uint32_t)bytes[0] << 24));
    if (length < 2 || length > 4 || length > span.length - at)
        return 0;
    uint32_t code = bytes[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3fU);
    }
    *code_point = code;
    bool is_surrogate = code >= 0xd800 && code <= 0xdfff;
    return code < smallest[length] || code > 0x10ffff || is_surrogate ? 0 : length;
}

bool utf8_is_valid(Span span) {
    uint32_t code = 0;
    for (size_t at = 0, length = 0; at < span.length; at += length)
        if (!(length = utf8_sequence(span, at, &code)))
            return false;
    return true;
}

const char *utf8_repair(Arena *arena, Span span) {
    if (utf8_is_valid(span) && !memchr(span.start, 0, span.length))
        return span_copy(arena, span);
    Text text = {.arena = arena};
    for (size_t at = 0; at < span.length;) {
        uint32_t code = 0;
        size_t length = utf8_sequence(span, at, &code);
        if (length && code)
            text_append(&text, span.start + at, length);
        else
            text_add(&text, REPLACEMENT);
        at += length ? length : 1;
    }
    return text_string(&text);
}

size_t utf8_utf16_length(Span span) {
    size_t units = 0;
    for (size_t at = 0; at < span.length;) {
        uint32_t code = 0;
        size_t length = utf8_sequence(span, at, &code);
        units += length == 4 ? 2 : 1;
        at += length ? length : 1;
    }
    return units;
}

static bool steers_display(uint32_t code) {
    return (code >= 0x80 && code < 0xa0) || (code >= 0x2028 && code <= 0x202e) ||
           (code >= 0x2066 && code <= 0x2069) || code == 0xfeff;
}

const char *printable(Arena *arena, Span span) {
    Text text = {.arena = arena};
    text_reserve(&text, span.length);
    for (size_t at = 0; at < span.length;) {
        uint32_t code = 0;
        size_t length = utf8_sequence(span, at, &code);
        if (!length || (code < ' ' && code != '\t') || code == 0x7f)
            text_printf(&text, "\\x%02x", (unsigned char)span.start[at]);
        else if (steers_display(code))
            text_printf(&text, "\\u%04x", code);
        else
            text_append(&text, span.start + at, length);
        at += length ? length : 1;
    }
    return text_string(&text);
}

/* GitHub's runner obeys `::` after any white space, and `##[` anywhere; Azure's obeys `##vso[`. */
const char *log_safe(Arena *arena, Span span) {
    const char *shown = printable(arena, span);
    if (!strstr(shown, "::") && !strstr(shown, "##"))
        return shown;
    Text text = {.arena = arena};
    bool has_begun = false;
    for (const char *at = shown; *at; at++) {
        if ((!has_begun && starts_with(at, "::")) || starts_with(at, "##[") ||
            starts_with(at, "##vso["))
            text_printf(&text, "\\x%02x", (unsigned char)*at);
        else
            text_append(&text, at, 1);
        has_begun |= *at > ' ' && *at <= '~';
    }
    return text.data;
}

const char *excerpt(Arena *arena, Span span) {
    enum { LONGEST = 160 };
    if (span.length <= LONGEST)
        return printable(arena, span);
    span.length = LONGEST;
    while (span.length && (span.start[span.length] & 0xc0) == 0x80)
        span.length--;
    return format(arena, "%s...", printable(arena, span));
}

/* The iconv name of a UTF-16 file's encoding. Without a mark, ASCII shows by its zero bytes. */
static const char *utf16_name(const File *file) {
    const unsigned char *bytes = (const unsigned char *)file->data;
    if (file->size >= 2 && bytes[0] == 0xff && bytes[1] == 0xfe)
        return "UTF-16LE";
    if (file->size >= 2 && bytes[0] == 0xfe && bytes[1] == 0xff)
        return "UTF-16BE";
    if (file->size < 4 || file->size % 2)
        return NULL;
    if (bytes[0] && !bytes[1] && bytes[2] && !bytes[3])
        return "UTF-16LE";
    return !bytes[0] && bytes[1] && !bytes[2] && bytes[3] ? "UTF-16BE" : NULL;
}

static Span from_utf16(Arena *arena, const File *file, const char *name) {
    iconv_t converter = iconv_open("UTF-8", name);
    if ((intptr_t)converter == -1)
        return file_span(file);
    size_t in_left = file->size;
    size_t out_left = file->size * 2;
    char *in = (char *)file->data;
    char *start = arena_alloc(arena, out_left + 1);
    char *out = start;
    while (iconv(converter, &in, &in_left, &out, &out_left) == (size_t)-1 && errno == EILSEQ &&
           in_left >= 2) {
        in += 2;
        in_left -= 2;
        out = stpcpy(out, REPLACEMENT);
        out_left -= strlen(REPLACEMENT);
    }
    iconv_close(converter);
    return (Span){start, (size_t)(out - start)};
}

File *encoding_decode(Arena *arena, const File *file) {
    const char *utf16 = utf16_name(file);
    char *text =
        (char *)utf8_repair(arena, utf16 ? from_utf16(arena, file, utf16) : file_span(file));
    size_t length = 0;
    for (const char *in = text; *in; in++) {
        /* Joined files carry a mark at the start of each part. */
        while (in[0] == UTF8_MARK[0] && (!length || text[length - 1] == '\n') &&
               starts_with(in, UTF8_MARK))
            in += strlen(UTF8_MARK);
        if (!*in)
            break;
        if (*in != '\r') {
            text[length++] = *in;
            continue;
        }
        /* Some adb versions write CR CR LF. */
        if (in[1] == '\r' && in[2] == '\n')
            in += 2;
        else if (in[1] == '\n')
            in++;
        text[length++] = '\n';
    }
    text[length] = '\0';
    return file_new(arena, file->path, text, length);
}

bool encoding_has_utf8_mark(const File *file) {
    return span_starts_with(file_span(file), UTF8_MARK);
}

bool encoding_is_utf16(const File *file) {
    return utf16_name(file) != NULL;
}

const char *encoding_fault(const File *file) {
    if (encoding_is_utf16(file))
        return "is saved as UTF-16";
    if (memchr(file->data, 0, file->size))
        return "holds NUL bytes";
    if (encoding_has_utf8_mark(file))
        return "starts with a byte-order mark";
    const char *carriage_return = memchr(file->data, '\r', file->size);
    if (carriage_return && carriage_return + 1 < file->data + file->size &&
        !memchr(file->data, '\n', file->size))
        return "ends its lines with CR alone";
    return NULL;
}
