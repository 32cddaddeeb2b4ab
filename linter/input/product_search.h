/* Which of a checkout's products read some files. Only their makefiles are evaluated, for user and
 * userdebug, and for eng if the request names it, under the request's other settings. */
#pragma once

#include "input/request.h"

/* Those whose build reads a file of the current repository, or with none, of the working directory.
 * Finding none is an error. `unknown` gets "PRODUCTS, why" for those that fail before they tell. */
Strings products_of_repository(Tree *tree, const InputRequest *request, Strings *unknown);

/* For each file, by its real path: a lunch target whose build reads it, or NULL. */
Strings products_that_read(Tree *tree, const InputRequest *request, const Strings *real_paths);
