/* Fuzz targets for the logs that `why` reads. */
#include "fuzz.h"

#include "base/encoding.h"
#include "denials/log_reader.h"

FUZZ(log) {
    denials_read(run->arena, encoding_decode(run->arena, file));
}
