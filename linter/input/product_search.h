/* Which of a checkout's products read some files. Only their makefiles are evaluated, for user and
 * userdebug, under the request's other settings. */
#pragma once

#include "input/request.h"

/* Those whose build reads a file of the current repository, or with none, of the working directory.
 * Finding none is an error. */
Strings products_of_repository(Tree *tree, const InputRequest *request);

/* For each file, by its real path: a lunch target whose build reads it, or NULL. */
Strings products_that_read(Tree *tree, const InputRequest *request, const Strings *real_paths);
