/* A log is not read by lines: a bug tracker joins lines, and a terminal wraps them. So it is cut at
 * the start of each record or message, and each piece goes to its reader. */
#include "denials/log_reader.h"

#include "denials/avc_record.h"
#include "denials/boot_messages.h"

enum { MOST_WRAPPED_LINES = 12, LONGEST_PIECE = 8192, LONGEST_PREFIX = 512 };

typedef struct {
    const char *at;
    const BootMessage *message; /* NULL for an avc record */
    const char *brace;          /* of a record; NULL if it is cut short before that */
    bool is_granted;
} Start;

typedef LIST(Start) Starts;

/* A log that went through a web page has no-break spaces. */
static const char *with_plain_spaces(Arena *arena, const File *log) {
    char *text = arena_alloc(arena, log->size + 1);
    size_t length = 0;
    for (size_t i = 0; i < log->size; i++) {
        bool is_no_break = log->data[i] == '\xc2' && log->data[i + 1] == '\xa0';
        bool is_space = is_no_break || !log->data[i] || log->data[i] == '\t';
        text[length++] = (char)(is_space ? ' ' : log->data[i]);
        i += is_no_break;
    }
    return text;
}

static const char *past_spaces(const char *text) {
    return text + strspn(text, " \r\n>\\");
}

static Starts find_starts(Arena *arena, const char *text) {
    Starts starts = {0};
    for (const char *at = text; *at; at++) {
        const char *verdict =
            *at == 'a' && starts_with(at, "avc:") ? past_spaces(at + strlen("avc:")) : at;
        bool is_granted = *verdict == 'g' && starts_with(verdict, "granted");
        const BootMessage *message = NULL;
        if (is_granted || (*verdict == 'd' && starts_with(verdict, "denied"))) {
            const char *next = past_spaces(verdict + strlen(is_granted ? "granted" : "denied"));
            if (*next != '{' && verdict == at)
                continue;
            PUSH(arena, starts, {at, NULL, *next == '{' ? next : NULL, is_granted});
            at = verdict;
        } else if (((is_letter(*at) && (at == text || !is_letter(at[-1]))) || *at == '(') &&
                   (message = boot_message_at(at))) {
            PUSH(arena, starts, {at, message, NULL, false});
        }
    }
    return starts;
}

/* By the prefixes of logcat and dmesg: "01-02 03:04", "[ 1.2]", "<6>" and "E/libc". */
static bool starts_an_entry(const char *line) {
    size_t digits = strspn(line, "0123456789");
    return (digits && line[digits] == '-' && is_digit(line[digits + 1]) &&
            strchr(line, ':') > strchr(line, ' ') && strchr(line, ' ')) ||
           ((*line == '[' || *line == '<') && (line[1] == ' ' || is_digit(line[1]))) ||
           (strchr("VDIWEF", *line) && (line[1] == '/' || line[1] == ' '));
}

/* The first line, and those that may be its rest, without their indent, their quoting marks, or
 * a backslash at the end. */
static Strings wrapped_lines(Arena *arena, Span text) {
    Strings lines = {0};
    text.length = text.length < LONGEST_PIECE ? text.length : LONGEST_PIECE;
    for (Span line; lines.count < MOST_WRAPPED_LINES && span_next_line(&text, &line);) {
        char *copy = span_copy(arena, line);
        if (ends_with(copy, "\\") || ends_with(copy, "\\\r"))
            *strrchr(copy, '\\') = '\0';
        size_t indent = strspn(copy, " >*#");
        if (lines.count && (!copy[indent] || starts_an_entry(copy + indent)))
            break;
        /* One space is where a terminal wrapped before a word. */
        PUSH(arena, lines, indent == 1 && *copy == ' ' ? copy : copy + indent);
    }
    return lines;
}

/* The ends of records whose starts are lost. */
static size_t count_tails(const char *start, const char *end) {
    static const char key[] = "tclass=";
    size_t count = 0;
    for (; (start = memmem(start, (size_t)(end - start), key, strlen(key))); start++)
        count++;
    return count;
}

static void read_record(Arena *arena, const Start *start, const char *end, DenialLog *read) {
    if (!start->brace) {
        read->unreadable++;
        return;
    }
    static const char header[] = "audit(";
    const char *next_header =
        memmem(start->brace, (size_t)(end - start->brace), header, strlen(header));
    end = next_header ? next_header : end;
    Strings lines = wrapped_lines(arena, (Span){start->brace, (size_t)(end - start->brace)});
    Denial denial = {.kind = DENIAL_AVC, .ioctl_number = -1};
    if (avc_record_read(arena, &lines, &denial))
        PUSH(arena, read->denials, denial);
    else
        read->unreadable++;
}

static void read_message(Arena *arena, const char *text, const Start *start, const char *end,
                         DenialLog *read) {
    const char *line = start->at;
    while (line > text && line[-1] != '\n' && start->at - line < LONGEST_PREFIX)
        line--;
    Strings lines = wrapped_lines(arena, (Span){start->at, (size_t)(end - start->at)});
    Denial denial = {0};
    MessageOutcome outcome =
        boot_message_read(arena, start->message,
                          arena_strndup(arena, line, (size_t)(start->at - line)), &lines, &denial);
    if (outcome == MESSAGE_READ)
        PUSH(arena, read->denials, denial);
    read->unreadable += outcome == MESSAGE_CUT_SHORT;
}

DenialLog denials_read(Arena *arena, const File *log) {
    const char *text = with_plain_spaces(arena, log);
    const char *text_end = text + strlen(text);
    Starts starts = find_starts(arena, text);
    DenialLog read = {.unreadable = count_tails(text, starts.count ? starts.items->at : text_end)};
    EACH (start, starts) {
        const char *end = start + 1 < starts.items + starts.count ? start[1].at : text_end;
        size_t tails = count_tails(start->at, end);
        if (start->message)
            read_message(arena, text, start, end, &read);
        else if (!start->is_granted)
            read_record(arena, start, end, &read);
        read.unreadable += tails - (tails && !start->message);
    }
    return read;
}
