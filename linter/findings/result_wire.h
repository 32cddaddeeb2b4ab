/* A result on its way from the process that judged one target. */
#pragma once

#include "base/wire.h"
#include "findings/result.h"

/* It must not be sorted or finished yet. Rules go by id, and come from `rules`. */
void wire_result(Wire *wire, const Rules *rules, Result *result);
