#include "make/command.h"

#include "base/encoding.h"
#include "base/path.h"

#include <errno.h>

const char *command_shift(ShellCommand *command) {
    if (!command->arguments.count)
        return NULL;
    command->arguments.count--;
    return *command->arguments.items++;
}

static bool is_option(const char *argument) {
    return argument[0] == '-' && argument[1];
}

bool command_options(ShellCommand *command, const char *known, CommandOptions *options) {
    *options = (CommandOptions){0};
    while (command->arguments.count && is_option(command->arguments.items[0])) {
        for (const char *at = command_shift(command) + 1; *at; at++) {
            const char *row = *at == ':' ? NULL : strchr(known, *at);
            unsigned char letter = (unsigned char)*at;
            if (!row || options->has[letter])
                return false;
            options->has[letter] = true;
            if (row[1] != ':')
                continue;
            if (!(options->value[letter] = at[1] ? at + 1 : command_shift(command)))
                return false;
            break;
        }
    }
    EACH (argument, command->arguments)
        if (is_option(*argument) && !equal(command->name, "tr"))
            return false;
    return true;
}

bool command_kind(ShellCommand *command, const char *path, bool follows_links, EntryKind *kind) {
    Make *make = command->make;
    const char *absolute =
        path_normalize(command->arena, path_join(command->arena, make->host.folder, path));
    if (!path_below(make->host.folder, absolute))
        return false;
    *kind = *path ? make->host.kind(make, path, follows_links) : ENTRY_NONE;
    if (*kind == ENTRY_FILE && ends_with(path, "/"))
        *kind = ENTRY_NONE;
    if (*kind == ENTRY_NONE)
        make_add_gap(make, GAP_ABSENT_FILE, "%s is missing",
                     excerpt(command->arena, span_of(path)));
    return true;
}

bool command_input(ShellCommand *command, Span *text) {
    Make *make = command->make;
    if (!command->arguments.count) {
        *text = command->input ? *command->input : span_of("");
        return command->input;
    }
    Text all = {.arena = command->arena};
    EACH (name, command->arguments) {
        const File *file = make->host.read(make, *name);
        EntryKind kind = ENTRY_FILE;
        if (!file && command->arguments.count == 1 && command_kind(command, *name, true, &kind) &&
            !kind) {
            make_add_gap(make, GAP_OTHER, "%s is missing", excerpt(command->arena, span_of(*name)));
            command->lacks_input = true;
        }
        if (!file || memchr(file->data, '\0', file->size))
            return false;
        /* Only cat would join an unfinished line to the next file. */
        if (all.length && all.data[all.length - 1] != '\n' && !equal(command->name, "cat"))
            return false;
        make_put(make, &all, file_span(file));
    }
    *text = make_span(&all);
    return true;
}

bool command_next_line(const ShellCommand *command, Span *rest, Span *line) {
    return make_spend(command->make, 4) && span_next_line(rest, line);
}

void command_put(const ShellCommand *command, Span text) {
    make_put(command->make, command->out, text);
}

void command_put_line(const ShellCommand *command, Span text) {
    command_put(command, text);
    command_put(command, span_of("\n"));
}

bool command_number(const char *text, int64_t *number) {
    char *end = NULL;
    errno = 0;
    *number = strtoll(text, &end, 10);
    return is_digit(text[*text == '-']) && !*end && !errno;
}
