/* libsepol tells of a fault by its line in the CIL that we made, which nobody can open. */
#pragma once

#include "base/run.h"
#include "statements/statements.h"

/* Moves the run's error to the source line behind it, where that can be told. */
void place_cil_fault(Run *run, const Statements *written, const File *cil);
