/* Reads a YAML document, within limits. */
#pragma once

#include "yaml/node.h"

/* An empty file is a NODE_NULL. */
const Node *yaml_read(Run *run, const File *file);
