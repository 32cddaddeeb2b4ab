/* Findings and answers as JSON. */
#pragma once

#include "queries/answer.h"
#include "report/report.h"

void json_write_findings(Report *report);
void json_write_answer(Report *report, const Record *answer);
