/* A comparison as text, with positions that editors can jump to. */
#pragma once

#include "changes/changes.h"
#include "report/report.h"

void text_write_changes(Report *report, const Differences *changes);
