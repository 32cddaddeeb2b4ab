/* Fuzz targets for makefiles and Android.bp files. */
#include "fuzz.h"

#include "makefiles/gap_effects.h"
#include "makefiles/message.h"
#include "makefiles/modules.h"
#include "makefiles/rewrite.h"

/* make's messages name the lines of the original, so the copy must keep them. */
FUZZ(makefile) {
    if (memchr(file->data, '\0', file->size))
        return;
    const Makefile *makefile = makefile_outline(run->arena, "device/a.mk", file);
    Span copy = makefile_rewrite(run->arena, makefile, 0);
    if (file_line_count(file_new(run->arena, "copy", copy.start, copy.length)) !=
        file_line_count(file))
        abort();
    Gaps gaps = {0};
    if (makefile_line_at(makefile, 1))
        PUSH(run->arena, gaps, {makefile_line_at(makefile, 1), "unknown", GAP_OTHER});
    GapEffects doubts =
        gap_effects_find(run->arena, &(Makefiles){.items = &makefile, .count = 1}, &gaps);
    gap_effects_add_notices(run->arena, &doubts, &(Strings){0});
    EACH (line, makefile->lines)
        make_line_find(line, "a");
}

FUZZ(make_output) {
    Span line;
    for (Span rest = file_span(file); span_next_line(&rest, &line);)
        span_copy(run->arena, make_message_read(line).text);
}

FUZZ(modules) {
    modules_of_blueprint(run->arena, "device", file);
    modules_of_makefile(run->arena, "device", file);
}
