#include "input/input.h"

#include "base/android.h"
#include "base/path.h"
#include "boot/built_device.h"
#include "build_tests/build_tests.h"
#include "checkout/label_sources.h"
#include "checkout/soong.h"
#include "files/file_kind.h"
#include "files/file_names.h"
#include "makefiles/products.h"

static bool check_levels(Run *run, const DeviceRequest *request) {
    int levels[] = {request->sdk, request->launch_api};
    for (size_t i = 0; i < COUNT_OF(levels); i++)
        if (levels[i] && levels[i] <= HIGHEST_VERSION_NUMBER)
            return FAIL(run, NOT_A_LEVEL, i ? "launch-api" : "sdk", levels[i]);
    return true;
}

/* An error in the settings, or in a text that we made, is no fault of a policy's line. */
static void note_source_fault(Run *run) {
    Location where = run->cause.where;
    if (where.file && !run->faults_in_error.count &&
        is_policy_source_name(path_base(where.file->path)))
        PUSH(run->arena, run->faults_in_error, run->cause);
}

static bool read_sources(Tree *tree, const InputRequest *input, DeviceParts *parts) {
    const CheckoutRequest *request = &input->checkout;
    if (parts->request->from == FROM_PRECOMPILED)
        return FAIL(tree->run, "--from precompiled: sources have no precompiled policy");
    Board board = {0};
    if (names_makefiles(&input->makefiles)) {
        if (request->soong_variables)
            return FAIL(tree->run,
                        "give either makefiles or --soong-variables: each is a whole board");
        if (!makefiles_read(tree, &input->makefiles, request, parts->request, &board))
            return false;
    } else if (request->soong_variables && !soong_read(tree, request->soong_variables, &board)) {
        return false;
    }
    parts->device->init = board.init;
    parts->device->code = board.code;
    if (!loose_add_init_files(tree, &input->loose, &parts->device->init))
        return false;
    if (checkout_read(tree, request, &board, parts))
        return label_sources_read(tree, parts->request->needs, parts->device) &&
               build_tests_run(tree, request, &board, parts);
    note_source_fault(tree->run);
    makefiles_explain_failure(tree->run, &board);
    return false;
}

static bool ask_for_input(Tree *tree) {
    enum { MOST_NAMED = 40 };
    Strings products = products_nearby(tree);
    if (products.count)
        return FAIL(tree->run,
                    "no input: give --product NAME, or run 'treble-lint init NAME' once\nthe "
                    "products here: %s",
                    join_some(tree->run->arena, &products, MOST_NAMED));
    return FAIL(tree->run, "no input: give --product NAME, a device folder, --policy FILE or "
                           "--source ROLE=DIR, or name one in .treble-lint.yaml");
}

static bool read_input(Tree *tree, const InputRequest *request, DeviceParts *parts) {
    bool is_built = request->dump.path || request->dump.partitions.count;
    bool is_sources = request_is_for_sources(request);
    int kinds = is_built + is_sources + (request->loose.policies.count > 0);
    if (kinds == 0)
        return ask_for_input(tree);
    if (kinds > 1)
        return FAIL(tree->run, "give one kind of input: a device, --policy files or sources");
    if (is_sources)
        return read_sources(tree, request, parts);
    return (is_built ? built_device_read(tree, &request->dump, parts)
                     : loose_read_policy(tree, &request->loose, parts)) &&
           loose_add_init_files(tree, &request->loose, &parts->device->init);
}

/* These formats are lenient, so a pointer would read as a file with nothing in it. */
static bool check_contents(Run *run, const Device *device) {
    EACH (file, device->init.prop_files)
        file_check_is_content(run, *file);
    EACH (script, device->init.scripts)
        file_check_is_content(run, script->file);
    for (int kind = 0; kind < CONTEXTS_KIND_COUNT; kind++) {
        EACH (part, device->contexts_files[kind]) {
            EACH (original, part->originals)
                file_check_is_content(run, *original);
            file_check_is_content(run, part->file);
        }
    }
    return !run->error;
}

const Device *input_load(Tree *tree, ExprPool *pool, const InputRequest *request) {
    Run *run = tree->run;
    DeviceParts parts = {run, pool, &request->device, NEW(run->arena, Device), {0}};
    bool is_read = check_levels(run, &request->device) && read_input(tree, request, &parts) &&
                   loose_add_contexts(tree, &request->loose, parts.device) &&
                   check_contents(run, parts.device);
    if (!is_read || run->error)
        return NULL;
    return request->device.only_reads ? parts.device : device_finish(&parts);
}
