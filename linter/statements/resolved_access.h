/* The meaning of classes, permissions and ioctl numbers in one policy. */
#pragma once

#include "statements/resolver.h"

typedef struct {
    ClassId class_id;
    Permissions permissions;
} ClassPermissions;

typedef LIST(ClassPermissions) ResolvedAccess;

const ResolvedAccess *resolver_access(Resolver *resolver, const Access *access);
const Bitset *resolver_values(Resolver *resolver, const Access *access);
Permissions resolver_permissions(Resolver *resolver, const Access *access, ClassId class_id);
Bitset *evaluate_classes(Resolver *resolver, const Expr *classes);
Permissions evaluate_permissions(Resolver *resolver, const Expr *permissions, ClassId class_id);
