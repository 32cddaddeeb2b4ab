/* Brings each logged message to the form that the answers work on. */
#pragma once

#include "analysis/analysis.h"
#include "properties/denial.h"

/* Brings the kinds of message to one form: a read, a set or a failed connection, with what is known
 * of domain and type. A record that no rule can answer gets its cause. */
void denial_normalize(Analysis *analysis, Denial *denial);

/* What an avc record asks for. False if the policy lacks one of its names. */
bool denial_access(const Policy *policy, const Denial *denial, Violation *access);
