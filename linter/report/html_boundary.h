/* The page's part on the Treble boundary: a picture and a full table for each direction. */
#pragma once

#include "report/report.h"

void boundary_write(Report *report);
