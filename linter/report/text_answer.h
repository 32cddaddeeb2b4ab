/* Answers as text. */
#pragma once

#include "queries/answer.h"
#include "report/report.h"

void text_write_answer(Report *report, const Record *answer);
