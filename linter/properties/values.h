/* What init accepts as a property's name and value. */
#pragma once

#include <stdbool.h>

bool property_name_is_legal(const char *name);

/* Whether the name belongs to vendor and odm, by the prefixes that VTS allows them. */
bool property_name_is_vendors(const char *name);

bool property_value_has_type(const char *value, const char *value_type);

/* Why no property of this name can hold the value, whatever its type; or NULL. */
const char *property_value_fault(const char *name, const char *value);
