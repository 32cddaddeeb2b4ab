/* GitHub Actions workflow commands, which become annotations. */
#pragma once

#include "report/report.h"

void github_write_findings(Report *report);
