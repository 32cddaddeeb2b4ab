/* Fuzz targets for the logs that `why` reads. */
#include "fuzz.h"

#include "denials/log_source.h"
#include "denials/test_results.h"

#include <sys/mman.h>
#include <unistd.h>

FUZZ(log) {
    int descriptor = memfd_create("log", 0);
    if (pwrite(descriptor, file->data, file->size, 0) == (ssize_t)file->size)
        log_read(run, descriptor, "input");
    close(descriptor);
}

FUZZ(test_results) {
    LogReader *reader = log_reader_new(run->arena);
    test_results_add(test_results_new(run, "input", reader), file_span(file), true);
    log_reader_finish(reader);
}
