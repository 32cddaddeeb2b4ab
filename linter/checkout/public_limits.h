/* What public policy may hold. The build compiles it apart, and gives its types a version. */
#pragma once

#include "checkout/policy_text.h"
#include "syntax/conf_reader.h"

/* Adds a fault for each thing that would stop that step. */
void check_public_limits(Run *run, const Files *files, const WrittenPolicy *written);

/* Takes out of the vendor's sight the public names that its API level does not have. */
bool hide_later_names(Run *run, const PolicyText *text, const Map *marked_files,
                      Statements *statements);
