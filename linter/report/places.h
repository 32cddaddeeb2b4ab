/* Where a location is, for a person or a review tool. */
#pragma once

#include "report/report.h"

/* The origin that line marks give, if that file is under the source root; else the location. */
Location report_location(Report *report, Location location);

/* From the source root, as review tools want it. */
const char *report_path(Report *report, const File *file);

/* The line's text, safe to show and cut short; NULL if it has none. */
const char *report_source_line(Arena *arena, Location where);
