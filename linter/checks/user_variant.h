/* The earlier name of `add_other_policy_findings`. */
#pragma once

#include "checks/other_policies.h"

#define add_user_variant_findings add_other_policy_findings
