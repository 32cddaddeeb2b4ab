/* Fuzz targets for the files that only the build's tests read. */
#include "fuzz.h"

#include "base/android.h"
#include "base/lookalikes.h"
#include "build_tests/declared_names.h"
#include "build_tests/keys_file.h"
#include "properties/rc_syntax.h"

FUZZ(keys) {
    KeysLines lines = {0};
    for (uint32_t line = 1; line <= file_line_count(file); line++)
        PUSH(run->arena, lines, {file_line(file, line), location_at(file, line)});
    keys_parse(run->arena, &lines, false);
    keys_parse(run->arena, &lines, true);
    certificate_fault(run->arena, file);
    lookalike_at_edge(file_span(file));
}

FUZZ(declarations) {
    declarations_scan(file, &(Text){.arena = run->arena});
}

FUZZ(script_syntax) {
    RcFile script = rc_file_read(run->arena, file);
    rc_syntax_faults(run->arena, &script, ANDROID_10, false);
    rc_syntax_faults(run->arena, &script, ANDROID_16, true);
}
