/* One cause on the page: its source line, its findings and their fix. */
#pragma once

#include "report/report.h"

void card_write(Report *report, const Findings *group, bool is_open);
