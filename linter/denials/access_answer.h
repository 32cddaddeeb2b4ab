/* Answers a denial whose domain, type and class are known. */
#pragma once

#include "denials/question.h"

void answer_access(Question *question);
