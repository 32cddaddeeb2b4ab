/* Products, by the names that users know them by. */
#pragma once

#include "files/tree.h"

typedef struct {
    const char *product;
    const char *release, *variant; /* NULL if the target leaves them out */
} LunchTarget;

/* NAME, NAME-VARIANT or NAME-RELEASE-VARIANT. */
bool lunch_target_read(Run *run, const char *text, LunchTarget *target);

/* The target that `lunch` left in the environment, or NULL. */
const char *lunch_target_from_environment(Arena *arena);

/* Those of the repository that holds the working directory; at the top, all that are easily found.
 * None outside a checkout. If a list cannot be read, the run's error says why. */
Strings products_nearby(Tree *tree);

/* Every product of every AndroidProducts.mk, sorted. It reads the lists, and not the products. */
Strings products_of_checkout(Tree *tree);
