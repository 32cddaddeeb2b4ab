/* From a request to a device, through the reader of that kind of input. */
#pragma once

#include "input/request.h"

const Device *input_load(Tree *tree, ExprPool *pool, const InputRequest *request);
