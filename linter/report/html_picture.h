/* One direction across the boundary as SVG. The system is always on the left. */
#pragma once

#include "report/html_crossings.h"
#include "report/report.h"

void picture_write(Report *report, const Crossings *crossings);
