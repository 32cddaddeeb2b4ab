/* One refusal often leaves several lines, each with a part of the story. */
#pragma once

#include "denials/distinct_denials.h"

/* Gives each denial what the other lines tell of it: init's reason, or a file's whole path. */
void denials_link(Arena *arena, Denials *denials);
