#include "checkout/stray_characters.h"

#include "base/android.h"
#include "base/encoding.h"
#include "base/line_marks.h"
#include "checkout/source_words.h"

static char *next_stray(Span text) {
    static const bool is_punctuation[128] = {
        [' '] = 1, ['\t'] = 1, ['\n'] = 1, ['\f'] = 1, [','] = 1, [':'] = 1, [';'] = 1, ['('] = 1,
        [')'] = 1, ['{'] = 1,  ['}'] = 1,  ['['] = 1,  [']'] = 1, ['-'] = 1, ['.'] = 1, ['~'] = 1,
        ['*'] = 1, ['='] = 1,  ['!'] = 1,  ['&'] = 1,  ['|'] = 1, ['^'] = 1};
    for (const char *at = text.start; at < text.start + text.length; at++) {
        if (is_word_character(*at) ||
            ((unsigned char)*at < COUNT_OF(is_punctuation) && is_punctuation[(unsigned char)*at]))
            continue;
        if (*at == '#')
            at += strcspn(at, "\n");
        else if (*at == '/')
            at += strcspn(at, " \t\r\n\f") - 1;
        else if (*at == '"' && at[1 + strcspn(at + 1, "\"\n")] == '"')
            at += 1 + strcspn(at + 1, "\"\n");
        else
            return (char *)at;
    }
    return NULL;
}

static void report(Run *run, const Release *release, Location where, char stray,
                   SourceBuild *build) {
    Arena *arena = run->arena;
    const char *what = format(arena, "the character '%s' has no meaning in a policy",
                              printable(arena, (Span){&stray, 1}));
    const char *fix = "delete it";
    if (stray == '\r' || (where.line == 1 && encoding_has_utf8_mark(where.file))) {
        what = format(arena, "the file %s",
                      encoding_fault(where.file) ? encoding_fault(where.file)
                                                 : "has CRLF line endings");
        fix = "save it as plain UTF-8 with LF line endings";
    }
    if (release->sdk < ANDROID_13)
        PUSH(arena, build->remarks, {"stray-character", NULL, what, fix, false, where});
    else
        run_add_fault(run, (Fault){.where = where,
                                   .message = format(
                                       arena, "%s, which checkpolicy refuses from Android 13; %s",
                                       what, fix)});
}

void handle_stray_characters(M4 *m4, const Release *release, Span piece, SourceBuild *build) {
    Run *run = m4->tree->run;
    if (!next_stray(piece))
        return;
    bool has_reported_cr = false;
    Span line;
    Location where;
    MarkedLines lines = marked_lines(
        run->arena, file_new(run->arena, "", piece.start, piece.length), &m4->marked_files);
    lines.keeps_blank_lines = true;
    while (marked_lines_next(&lines, &line, &where)) {
        char *stray = next_stray(line);
        /* A CR from a macro is the fault of the macro's file. */
        if (stray && (*stray != '\r' || (!has_reported_cr && strchr(where.file->data, '\r')))) {
            report(run, release, where, *stray, build);
            has_reported_cr |= *stray == '\r';
        }
        for (; stray && release->sdk < ANDROID_13; stray = next_stray(line))
            *stray = ' ';
    }
}
