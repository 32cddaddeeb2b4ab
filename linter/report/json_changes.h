/* A comparison as JSON. */
#pragma once

#include "changes/changes.h"
#include "report/report.h"

void json_write_changes(Report *report, const Differences *changes);
