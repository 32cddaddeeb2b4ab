#include "device/device.h"

#include "input/android.h"

static void read_contexts(Arena *arena, Device *device) {
    const Input *input = device->input;
    Contexts *contexts = contexts_new(arena, device->facts.vendor_api >= ANDROID_11);
    EACH (file, input->contexts_sources)
        contexts_check_encoding(contexts, *file);
    EACH (file, input->expanded_contexts)
        contexts_add_file(contexts, *file, input->sources);
    EACH (file, input->contexts)
        contexts_add_file(contexts, *file, NULL);
    device->contexts = contexts;
    /* Without the platform's file, most names would seem to fall to the default. */
    device->has_contexts = contexts->has_partition[PARTITION_SYSTEM];
}

static const Bitset *vendor_init_targets(Arena *arena, const Policy *policy, ClassId class_id,
                                         const char *permission) {
    TypeId vendor_init = policy_find_type(policy, "vendor_init");
    Bitset *targets = policy_targets(arena, policy, vendor_init, class_id,
                                     policy_find_permission(policy, class_id, permission));
    if (vendor_init != NO_ID && policy->types[vendor_init].is_permissive)
        bitset_add_range(targets, 0, policy->type_count);
    return targets;
}

static TypeId label_of(const Device *device, const char *name) {
    return policy_find_type(device->policy, contexts_lookup(device->contexts, name).type);
}

bool vendor_init_may_set(const Device *device, const char *name) {
    return bitset_has(device->vendor_init_sets, label_of(device, name));
}

bool vendor_init_may_read(const Device *device, const char *name) {
    return bitset_has(device->vendor_init_reads, label_of(device, name));
}

static void find_property_access(ExprPool *pool, Device *device) {
    const Access *read = access_new(pool, expr_name(pool, span_of("file")),
                                    expr_name(pool, span_of("no_rw_file_perms")), EXTENDED_NONE);
    device->set_class = policy_find_class(device->policy, "property_service");
    device->read_class = policy_find_class(device->policy, "file");
    device->set_permission = policy_find_permission(device->policy, device->set_class, "set");
    device->read_permissions = resolver_permissions(device->resolver, read, device->read_class);
    device->vendor_init_sets =
        vendor_init_targets(pool->arena, device->policy, device->set_class, "set");
    device->vendor_init_reads =
        vendor_init_targets(pool->arena, device->policy, device->read_class, "read");
}

Device *device_load(Run *run, ExprPool *pool, const Input *input, const InputRequest *request) {
    Arena *arena = run->arena;
    Device *device = NEW(arena, Device);
    device->input = input;
    strings_extend(arena, &device->notices, &input->notices);
    EACH (partition, input->lacking_partitions)
        PUSH(arena, device->skips,
             {format(arena, "the %s partition", *partition),
              "the precompiled policy was built with it, but the input lacks it, so the verdict is "
              "incomplete; add it, or give it with --partition"});
    if (!device_load_policy(run, pool, device))
        return NULL;
    device->policy = device->loaded.policy;
    device->resolver = device->loaded.resolver;
    device->statements = device->loaded.statements;
    device->lacks_nlmsg_rules =
        device->loaded.was_compiled && device->statements->are_nlmsg_rules_set_aside;
    find_property_access(pool, device);
    device_find_versions(arena, device, request);
    read_contexts(arena, device);
    return device_find_launch_facts(run, device, request) ? device : NULL;
}

const char *device_no_assertions_reason(Arena *arena, const Device *device) {
    const Statements *cil = device->loaded.definitions;
    if (!cil)
        return format(arena, "a binary policy holds no assertions, and %s",
                      device->loaded.no_statements_reason);
    if (cil->opaque_construct)
        return format(arena,
                      "%s uses CIL's '%s', which Android's build never writes and the assertion "
                      "checker cannot see through",
                      location_string(arena, cil->opaque_location), cil->opaque_construct);
    return NULL;
}
