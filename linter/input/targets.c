#include "input/targets.h"

#include "base/android.h"
#include "input/product_search.h"

#define VARIANT_DEFINE "target_build_variant="

const char *target_product(Arena *arena, Target target) {
    return target.product ? arena_strndup(arena, target.product, strcspn(target.product, "-"))
                          : NULL;
}

const char *target_variant(Target target) {
    const char *dash = strrchr(or_empty(target.product), '-');
    return target.variant ? target.variant : dash ? dash + 1 : "user";
}

const char *target_name(Arena *arena, Target target) {
    if (!target.product)
        return target_variant(target);
    const char *dash = strrchr(target.product, '-');
    int length = dash ? (int)(dash - target.product) : (int)strlen(target.product);
    return format(arena, "%.*s-%s", length, target.product, target_variant(target));
}

/* A NULL in the list stands for "not given". A define of the variant outranks all else. */
static Strings variants_of(Arena *arena, const InputRequest *request) {
    Strings variants = split(arena, or_empty(request->checkout.variant), ',');
    EACH (define, request->checkout.defines)
        if (starts_with(*define, VARIANT_DEFINE))
            variants = split(arena, *define + strlen(VARIANT_DEFINE), ',');
    if (!variants.count || !request_is_for_sources(request))
        variants = (Strings){NEW(arena, const char *), 1, 1};
    return variants;
}

Targets targets_of(Tree *tree, const InputRequest *request, Strings *notices) {
    Arena *arena = tree->run->arena;
    Strings products = split(arena, or_empty(request->makefiles.product), ',');
    if (request->has_all_products) {
        Strings unknown = {0};
        Strings found = products_of_repository(tree, request, &unknown);
        EACH (line, unknown)
            PUSH(arena, *notices, format(arena, "left out %s", *line));
        strings_extend(arena, &products, &found);
    }
    if (!products.count)
        PUSH(arena, products, NULL);
    Strings variants = variants_of(arena, request);
    Targets targets = {0};
    Map seen = {0};
    EACH (product, products)
        EACH (variant, variants)
            if (!tree->run->error &&
                map_add(arena, &seen, target_name(arena, (Target){*product, *variant})))
                PUSH(arena, targets, {*product, *variant});
    return targets;
}

InputRequest request_for_target(Arena *arena, const InputRequest *request, Target target) {
    InputRequest single = *request;
    single.has_all_products = false;
    single.makefiles.product = target.product;
    single.checkout.variant =
        target.variant && table_index(BUILD_VARIANTS, target.variant) >= 0 ? target.variant : NULL;
    single.checkout.defines = (Strings){0};
    EACH (define, request->checkout.defines)
        if (!target.variant || !starts_with(*define, VARIANT_DEFINE) ||
            equal(*define + strlen(VARIANT_DEFINE), target.variant))
            PUSH(arena, single.checkout.defines, *define);
    return single;
}
