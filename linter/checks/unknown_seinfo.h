/* seapp_contexts entries that no app can match. */
#pragma once

#include "checks/checker.h"

Check check_unknown_seinfo;
