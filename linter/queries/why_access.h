/* Answers a denial whose domain, type and class are known. */
#pragma once

#include "queries/why_context.h"

void answer_access(Question *question);
