#include "makefiles/products.h"

#include "base/android.h"
#include "base/path.h"
#include "make/scan.h"
#include "makefiles/evaluation.h"

#define PRODUCT_LIST "AndroidProducts.mk"

bool lunch_target_read(Run *run, const char *text, LunchTarget *target) {
    for (const char *c = text; *c; c++)
        if (!is_make_name_character(*c))
            return FAIL(run, "'%s' is no product's name; for a path, use --product-makefile", text);
    Strings parts = split(run->arena, text, '-');
    if (parts.count < 1 || parts.count > 3 ||
        (parts.count > 1 && table_index(BUILD_VARIANTS, parts.items[parts.count - 1]) < 0))
        return FAIL(run,
                    "'%s' is no lunch target: write NAME, NAME-VARIANT or NAME-RELEASE-VARIANT, "
                    "where the variant is user, userdebug or eng",
                    text);
    *target = (LunchTarget){parts.items[0], parts.count == 3 ? parts.items[1] : NULL,
                            parts.count > 1 ? parts.items[parts.count - 1] : NULL};
    return true;
}

const char *lunch_target_from_environment(Arena *arena) {
    const char *product = or_empty(getenv("TARGET_PRODUCT"));
    const char *release = or_empty(getenv("TARGET_RELEASE"));
    const char *variant = or_empty(getenv("TARGET_BUILD_VARIANT"));
    if (!*product || !*variant)
        return *product ? product : NULL;
    return format(arena, "%s%s%s-%s", product, *release ? "-" : "", release, variant);
}

static Strings lists_nearby(const Top *top) {
    Arena *arena = top->tree->run->arena;
    const char *repository = path_find_above(arena, ".git");
    const char *folder = repository ? top_name_of(top, repository) : NULL;
    if (!folder || equal(folder, ".")) {
        const char *list = path_find_above(arena, PRODUCT_LIST);
        folder = top_name_of(top, list ? list : ".");
    }
    if (!folder || equal(folder, "."))
        return top_glob(top, "device/*/*/" PRODUCT_LIST);
    Strings lists = top_find_files(top, folder, PRODUCT_LIST);
    EACH (list, lists)
        *list = path_join(arena, folder, *list);
    return lists;
}

static Strings products_of(const Top *top, const Strings *lists) {
    const Evaluation *evaluation = evaluate_product_lists(top, lists);
    return evaluation ? evaluation->products : (Strings){0};
}

Strings products_nearby(Tree *tree) {
    Top top;
    if (tree->run->error)
        return (Strings){0};
    if (!top_find(tree, &top)) {
        tree->run->error = NULL;
        return (Strings){0};
    }
    Strings lists = lists_nearby(&top);
    return lists.count ? products_of(&top, &lists) : (Strings){0};
}

Strings products_of_checkout(Tree *tree) {
    Top top;
    return top_find(tree, &top) ? products_of(&top, NULL) : (Strings){0};
}
