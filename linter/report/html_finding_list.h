/* The page's findings, rule by rule, and the filters beside them. */
#pragma once

#include "report/report.h"

void finding_list_write(Report *report);
