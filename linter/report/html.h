/* Findings as one page that needs no network, and reads without its script. */
#pragma once

#include "report/report.h"

void html_write_findings(Report *report);
