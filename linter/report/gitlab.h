/* GitLab's Code Quality report. */
#pragma once

#include "report/report.h"

void gitlab_write_findings(Report *report);
