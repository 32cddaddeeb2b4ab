/* Files that init reads otherwise than they were meant. */
#pragma once

#include "checks/checker.h"

Check check_misread_files;
