#include "input/request.h"

static NamedPaths joined(Arena *arena, NamedPaths first, const NamedPaths *second) {
    first.capacity = 0;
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

InputRequest request_merge(Arena *arena, const InputRequest *configured,
                           const InputRequest *typed) {
    InputRequest request = *typed;
    if (!typed->dump.path && !typed->loose.policies.count && !typed->checkout.sources.count &&
        !typed->checkout.soong_variables) {
        request = *configured;
        request.dump.partitions =
            joined(arena, configured->dump.partitions, &typed->dump.partitions);
        request.loose.contexts = joined(arena, configured->loose.contexts, &typed->loose.contexts);
        request.loose.prop_files =
            joined(arena, configured->loose.prop_files, &typed->loose.prop_files);
        request.loose.rc_files = joined(arena, configured->loose.rc_files, &typed->loose.rc_files);
    } else if (typed->checkout.sources.count && !typed->checkout.soong_variables &&
               !names_platform(&typed->checkout.sources)) {
        request.checkout.sources.capacity = 0;
        EACH (source, configured->checkout.sources)
            if (equal(source->name, "platform"))
                PUSH(arena, request.checkout.sources, *source);
    }
    request.checkout.defines = (Strings){0};
    strings_extend(arena, &request.checkout.defines, &configured->checkout.defines);
    strings_extend(arena, &request.checkout.defines, &typed->checkout.defines);
    request.checkout.m4 = configured->checkout.m4;
    request.checkout.checkpolicy = configured->checkout.checkpolicy;
    request.device.from = typed->device.from ? typed->device.from : request.device.from;
    request.device.sdk = typed->device.sdk ? typed->device.sdk : configured->device.sdk;
    request.device.launch_api =
        typed->device.launch_api ? typed->device.launch_api : configured->device.launch_api;
    return request;
}

bool request_is_for_sources(const InputRequest *request) {
    return request->checkout.sources.count || request->checkout.soong_variables;
}
