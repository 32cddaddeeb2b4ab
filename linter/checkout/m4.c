#include "checkout/m4.h"

#include "base/io.h"
#include "base/process.h"
#include "syntax/line_notes.h"

Strings m4_default_defines(Arena *arena) {
    static const char *const defaults[] = {
        "mls_num_sens=1",
        "mls_num_cats=1024",
        "target_arch=arm64",
        "target_build_variant=user",
        "target_compatible_property=true",
        "target_enforce_debugfs_restriction=true",
        "target_enforce_sysprop_owner=true",
        "target_exclude_build_test=false",
        "target_full_treble=true",
        "target_recovery=false",
        "target_requires_insecure_execmem_for_swiftshader=false",
        "target_treble_sysprop_neverallow=true",
        "target_with_asan=false",
        "target_with_dexpreopt=true",
        "target_with_native_coverage=false",
        NULL,
    };
    return table_strings(arena, defaults);
}

/* m4 complains as "m4:FILE:LINE: what". */
static void report_failure(const M4 *m4, Span errors) {
    Arena *arena = m4->run->arena;
    Span line = span_of("it failed and gave no reason");
    span_next_line(&errors, &line);
    const char *text = span_copy(arena, line);
    const char *name = strchr(text, ':');
    for (const char *colon = name; colon && (colon = strchr(colon + 1, ':'));) {
        const File *file = map_find(m4->sources, name + 1, (size_t)(colon - name - 1));
        if (!file)
            continue;
        char *what = NULL;
        uint32_t number = (uint32_t)strtoul(colon + 1, &what, 10);
        run_set_error(m4->run, location_at(file, number), "m4%s%s", what,
                      strstr(what, "end of file in comment") ? "; the file needs a final newline"
                                                             : "");
    }
    run_set_error(m4->run, (Location){0}, "%s: %s", m4->program, text);
}

/* Without its newline, a file's last line would swallow the `#line` mark of the next. Where the
 * newline could change the meaning, the text stays as the build would have it. */
static bool can_take_newline(const File *file) {
    const char *last_line = memrchr(file->data, '\n', file->size);
    return file->size && strchr(";) \t", file->data[file->size - 1]) &&
           !strchr(last_line ? last_line : file->data, '#');
}

/* A file that we add to, that git gave us, or whose name would break a `#line` mark, is passed from
 * memory. */
static const char *name_for_m4(const M4 *m4, const File *file) {
    Arena *arena = m4->run->arena;
    Span text = ends_with(file->path, ".te") ? line_notes_add(arena, file) : span_of("");
    if (!text.length)
        text = file_span(file);
    if (file->size && file->data[file->size - 1] != '\n' &&
        (m4->separates_files || can_take_newline(file))) {
        Text ended = {.arena = arena};
        text_append(&ended, text.start, text.length);
        text_add(&ended, "\n");
        text = (Span){ended.data, ended.length};
    }
    bool is_plain = text.start == file->data && file->is_on_disk && file->path[0] != '-' &&
                    !strpbrk(file->path, "\n\r");
    return is_plain ? file->path : io_memory_file(m4->run, text);
}

File *m4_expand(const M4 *m4, const Files *files, const char *output_name) {
    Arena *arena = m4->run->arena;
    Strings arguments = table_strings(
        arena, (const char *[]){m4->program, "-s", m4->ignores_warnings ? NULL : "--fatal-warnings",
                                NULL});
    EACH (define, m4->defines)
        PUSH(arena, arguments, format(arena, "-D%s", *define));
    EACH (file, *files) {
        const char *name = name_for_m4(m4, *file);
        if (!name)
            return NULL;
        map_put(arena, m4->sources, name, *file);
        PUSH(arena, arguments, name);
    }
    ProcessResult result = {0};
    if (!process_run(m4->run, &arguments, span_of(""), "m4", &result))
        return NULL;
    if (!result.succeeded) {
        report_failure(m4, result.errors);
        return NULL;
    }
    return file_new(arena, output_name, result.output.start, result.output.length);
}
