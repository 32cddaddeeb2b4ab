/* SARIF 2.1.0, within GitHub code scanning's limits. */
#pragma once

#include "report/report.h"

void sarif_write_findings(Report *report);
