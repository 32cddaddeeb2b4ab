/* Markdown for a review comment or a job summary, within GitHub's limit for a comment. */
#pragma once

#include "changes/changes.h"
#include "report/report.h"

void markdown_write_findings(Report *report);
void markdown_write_changes(Report *report, const Differences *changes);
