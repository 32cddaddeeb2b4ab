#include "input/m4.h"

#include "base/io.h"
#include "base/process.h"

Strings m4_default_defines(Arena *arena, const char *board_api_level) {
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
    Strings defines = table_strings(arena, defaults);
    PUSH(arena, defines, format(arena, "target_board_api_level=%s", board_api_level));
    return defines;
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

/* A file that git gave us, or whose name would break a `#line` mark, is passed from memory. */
static const char *name_for_m4(Run *run, const File *file) {
    bool is_plain = file->is_on_disk && file->path[0] != '-' && !strpbrk(file->path, "\n\r");
    return is_plain ? file->path : io_memory_file(run, file_span(file));
}

File *m4_expand(const M4 *m4, const Files *files, const char *output_name) {
    Arena *arena = m4->run->arena;
    Strings arguments =
        table_strings(arena, (const char *[]){m4->program, "--fatal-warnings", "-s", NULL});
    EACH (define, m4->defines)
        PUSH(arena, arguments, format(arena, "-D%s", *define));
    EACH (file, *files) {
        const char *name = name_for_m4(m4->run, *file);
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
