/* Findings in compiler style, so that editors can jump to them. */
#pragma once

#include "report/report.h"

void text_write_findings(Report *report);
void text_write_setup(Report *report);
