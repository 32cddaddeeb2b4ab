/* A log is not read by lines: a bug tracker joins lines, and a terminal wraps them. So it is cut at
 * the start of each record or message, and each piece goes to its reader.
 *
 * It passes through a window. What starts in the window's last part waits for the next window,
 * which begins a little before it, so every reader sees enough on both sides. */
#include "denials/log_reader.h"

#include "denials/avc_record.h"
#include "denials/boot_messages.h"

enum { MOST_WRAPPED_LINES = 12, LONGEST_PIECE = 8192, LONGEST_PREFIX = 512 };
enum { WINDOW = 1 << 20, LONGEST_FAILURE = 128 << 10 };

struct LogReader {
    DistinctDenials distinct;
    FailureReader *failures;
    size_t unreadable;
    char *window;
    size_t length;
    size_t from;   /* in the window: what lies before has been read */
    size_t offset; /* of the window in the log */
    bool is_in_escape;
};

typedef struct {
    const char *at;
    const BootMessage *message; /* NULL for an avc record */
    const char *brace;          /* of a record; NULL if it is cut short before that */
    bool is_granted;
} Start;

typedef LIST(Start) Starts;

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

static void read_record(LogReader *reader, Arena *arena, const Start *start, const char *end) {
    if (!start->brace) {
        reader->unreadable++;
        return;
    }
    static const char header[] = "audit(";
    const char *next_header =
        memmem(start->brace, (size_t)(end - start->brace), header, strlen(header));
    end = next_header ? next_header : end;
    Strings lines = wrapped_lines(arena, (Span){start->brace, (size_t)(end - start->brace)});
    Denial denial = {.kind = DENIAL_AVC, .ioctl_number = -1};
    if (avc_record_read(arena, &lines, &denial))
        distinct_denials_add(&reader->distinct, arena, denial);
    else
        reader->unreadable++;
}

static void read_message(LogReader *reader, Arena *arena, const Start *start, const char *end) {
    const char *line = start->at;
    while (line > reader->window && line[-1] != '\n' && start->at - line < LONGEST_PREFIX)
        line--;
    Strings lines = wrapped_lines(arena, (Span){start->at, (size_t)(end - start->at)});
    Denial denial = {0};
    MessageOutcome outcome =
        boot_message_read(arena, start->message,
                          arena_strndup(arena, line, (size_t)(start->at - line)), &lines, &denial);
    if (outcome == MESSAGE_READ)
        distinct_denials_add(&reader->distinct, arena, denial);
    reader->unreadable += outcome == MESSAGE_CUT_SHORT;
}

static void read_window(LogReader *reader, size_t until) {
    Arena lasting = {0};
    Arena scratch = {0};
    const char *text = reader->window;
    const char *text_end = text + reader->length;
    reader->window[reader->length] = '\0';
    Starts starts = find_starts(&lasting, text);
    /* Each record takes its own end off this count, even if the next window adds it. */
    reader->unreadable +=
        count_tails(text + reader->from, text_end) - count_tails(text + until, text_end);
    EACH (start, starts) {
        if (start->at < text + reader->from || start->at >= text + until)
            continue;
        const char *end = start + 1 < starts.items + starts.count ? start[1].at : text_end;
        if (start->message)
            read_message(reader, &scratch, start, end);
        else if (!start->is_granted)
            read_record(reader, &scratch, start, end);
        reader->unreadable -= !start->message && count_tails(start->at, end);
        arena_recycle(&scratch);
    }
    failure_reader_scan(reader->failures, (Span){text, reader->length}, reader->from, until,
                        reader->offset);
    arena_free(&scratch);
    arena_free(&lasting);
}

static void move_window(LogReader *reader) {
    size_t until = reader->length - LONGEST_FAILURE;
    size_t dropped = until - LONGEST_PREFIX;
    read_window(reader, until);
    reader->length -= dropped;
    memmove(reader->window, reader->window + dropped, reader->length);
    reader->from = LONGEST_PREFIX;
    reader->offset += dropped;
}

LogReader *log_reader_new(Arena *arena) {
    LogReader *reader = NEW(arena, LogReader);
    *reader = (LogReader){.distinct = {.arena = arena},
                          .failures = failure_reader_new(arena),
                          .window = arena_alloc(arena, WINDOW + 1)};
    return reader;
}

/* A build's log has a terminal's colours, and one that went through a web page no-break spaces. */
void log_reader_add(LogReader *reader, Span text) {
    for (size_t i = 0; i < text.length; i++) {
        char c = text.start[i];
        if (c == '\x1b' || (reader->is_in_escape && c != '\n')) {
            reader->is_in_escape = c == '\x1b' || c == '[' || c == ';' || is_digit(c);
            continue;
        }
        reader->is_in_escape = false;
        bool is_no_break =
            c == '\xa0' && reader->length && reader->window[reader->length - 1] == '\xc2';
        reader->length -= is_no_break;
        reader->window[reader->length++] = (char)(is_no_break || !c || c == '\t' ? ' ' : c);
        if (reader->length == WINDOW)
            move_window(reader);
    }
}

Log *log_reader_finish(LogReader *reader) {
    read_window(reader, reader->length);
    Log *log = NEW(reader->distinct.arena, Log);
    *log = (Log){.denials = reader->distinct.denials, .unreadable = reader->unreadable};
    log->failures = failure_reader_finish(reader->failures, &log->has_other_failure);
    return log;
}
