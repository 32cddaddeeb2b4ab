/* Answers as text. */
#pragma once

#include "explain/answer.h"
#include "report/report.h"

void text_write_answer(Report *report, const Record *answer);
