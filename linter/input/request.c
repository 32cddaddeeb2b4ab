#include "input/request.h"

static NamedPaths joined(Arena *arena, NamedPaths first, const NamedPaths *second) {
    COPY_ON_PUSH(first);
    EACH (named, *second)
        PUSH(arena, first, *named);
    return first;
}

static bool names_platform(const NamedPaths *sources) {
    EACH (source, *sources)
        if (equal(source->name, "platform"))
            return true;
    return false;
}

static Strings joined_strings(Arena *arena, Strings first, const Strings *second) {
    COPY_ON_PUSH(first);
    strings_extend(arena, &first, second);
    return first;
}

/* Folders and makefiles add to the makefiles of the configuration. */
static bool replaces_input(const InputRequest *configured, const InputRequest *typed) {
    return typed->dump.path || typed->loose.policies.count || typed->checkout.soong_variables ||
           typed->makefiles.product || typed->has_all_products ||
           (request_is_for_sources(typed) && !request_reads_makefiles(configured));
}

/* A variant on the command line outranks the configuration's, whether that is a key or a define. */
static void merge_settings(Arena *arena, const InputRequest *configured, const InputRequest *typed,
                           CheckoutRequest *merged) {
    bool has_typed_variant =
        typed->checkout.variant || strchr(or_empty(typed->makefiles.product), '-');
    merged->variant = has_typed_variant ? typed->checkout.variant : configured->checkout.variant;
    merged->defines = (Strings){0};
    EACH (define, configured->checkout.defines)
        if (!has_typed_variant || !starts_with(*define, "target_build_variant="))
            PUSH(arena, merged->defines, *define);
    strings_extend(arena, &merged->defines, &typed->checkout.defines);
    merged->define_places = configured->checkout.define_places;
    merged->has_no_cache = typed->checkout.has_no_cache;
    merged->programs = configured->checkout.programs;
}

InputRequest request_merge(Arena *arena, const InputRequest *configured,
                           const InputRequest *typed) {
    InputRequest request = *typed;
    if (!replaces_input(configured, typed)) {
        request = *configured;
        request.checkout.sources =
            joined(arena, configured->checkout.sources, &typed->checkout.sources);
        request.makefiles.product_makefiles = joined_strings(
            arena, configured->makefiles.product_makefiles, &typed->makefiles.product_makefiles);
        request.makefiles.board_makefiles = joined_strings(
            arena, configured->makefiles.board_makefiles, &typed->makefiles.board_makefiles);
        request.dump.partitions =
            joined(arena, configured->dump.partitions, &typed->dump.partitions);
        request.loose.contexts = joined(arena, configured->loose.contexts, &typed->loose.contexts);
        request.loose.prop_files =
            joined(arena, configured->loose.prop_files, &typed->loose.prop_files);
        request.loose.rc_files = joined(arena, configured->loose.rc_files, &typed->loose.rc_files);
    } else if (typed->checkout.sources.count && !typed->checkout.soong_variables &&
               !names_platform(&typed->checkout.sources)) {
        COPY_ON_PUSH(request.checkout.sources);
        EACH (source, configured->checkout.sources)
            if (equal(source->name, "platform"))
                PUSH(arena, request.checkout.sources, *source);
    }
    merge_settings(arena, configured, typed, &request.checkout);
    request.device.from = typed->device.from ? typed->device.from : request.device.from;
    request.device.sdk = typed->device.sdk ? typed->device.sdk : configured->device.sdk;
    request.device.launch_api =
        typed->device.launch_api ? typed->device.launch_api : configured->device.launch_api;
    return request;
}

bool request_is_for_sources(const InputRequest *request) {
    return request->checkout.sources.count || request->checkout.soong_variables ||
           request_reads_makefiles(request);
}

bool request_reads_makefiles(const InputRequest *request) {
    return request->has_all_products || names_makefiles(&request->makefiles);
}

bool request_has_input(const InputRequest *request) {
    return request->dump.path || request->dump.partitions.count || request->loose.policies.count ||
           request_is_for_sources(request);
}
