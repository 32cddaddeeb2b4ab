/* Fuzz targets for what the build's policies are made from. */
#include "fuzz.h"

#include "checkout/permissive_lists.h"

FUZZ(permissive_list) {
    permissive_list_of(run->arena, file->data, "sepolicy.recovery");
}
