#include "input/product_search.h"

#include "base/parallel.h"
#include "base/path.h"
#include "files/watched_tree.h"
#include "makefiles/products.h"

static const char *const VARIANTS[] = {"user", "userdebug", "eng"};

typedef struct {
    Tree *tree;
    const InputRequest *request;
    Strings products;
    const Strings *real_paths;
    bool counts_all_below; /* a path is a folder, and any file in it will do */
} Search;

static bool has_folder_for(const Search *search, const Board *board, const char *real_path) {
    Arena *arena = search->tree->run->arena;
    EACH (folder, board->folders) {
        const char *real = path_real(arena, folder->path);
        const char *rest = path_below(real, real_path);
        if (search->counts_all_below ? path_below(real_path, real) != NULL
                                     : rest && !strchr(rest, '/'))
            return true;
    }
    return false;
}

/* Every product reads the lists of all products. */
static bool has_read(WatchedTree *watched, const char *real_path) {
    size_t kept = 0;
    EACH (path, watched->read)
        if (!equal(path_base(*path), "AndroidProducts.mk"))
            watched->read.items[kept++] = *path;
    watched->read.count = kept;
    return watched_tree_has_read(watched, real_path);
}

/* One byte for each path: 0, or the number of the first variant that reads it, from 1. A product
 * that fails has read what it has read, and its error follows. */
static void search_product(void *argument, size_t index, Text *answer) {
    const Search *search = argument;
    Run *run = search->tree->run;
    size_t count = search->real_paths->count;
    size_t variants =
        COUNT_OF(VARIANTS) - !strstr(or_empty(search->request->checkout.variant), "eng");
    const char *error = NULL;
    char *found = arena_alloc(run->arena, count + 1);
    for (size_t variant = 0; variant < variants && memchr(found, 0, count); variant++) {
        Run earlier = *run;
        CheckoutRequest checkout = search->request->checkout;
        checkout.variant = VARIANTS[variant];
        WatchedTree *watched = watched_tree(search->tree);
        Board board = {0};
        makefiles_read(&watched->tree,
                       &(MakefilesRequest){.product = search->products.items[index]}, &checkout,
                       &search->request->device, &board);
        for (size_t i = 0; i < count; i++)
            if (!found[i] && (has_folder_for(search, &board, search->real_paths->items[i]) ||
                              has_read(watched, search->real_paths->items[i])))
                found[i] = (char)(variant + 1);
        error = error ? error : run->error;
        run_forget_error(run);
        run->bytes_read = earlier.bytes_read;
        run->conflict = earlier.conflict;
    }
    text_append(answer, found, count);
    text_append(answer, or_empty(error), strcspn(or_empty(error), "\n"));
}

static const Span *search_all(Search *search) {
    search->products = products_of_checkout(search->tree);
    return parallel_run(search->tree->run->arena, "reading products",
                        search->tree->run->error ? 0 : search->products.count, search_product,
                        search);
}

static void add_unknown(const Search *search, const Span *answers, Strings *unknown) {
    Arena *arena = search->tree->run->arena;
    Map seen = {0};
    for (size_t i = 0; i < search->products.count; i++) {
        const char *error = answers[i].start + 1;
        if (*answers[i].start || !*error || !map_add(arena, &seen, error))
            continue;
        Strings alike = {0};
        for (size_t other = i; other < search->products.count; other++)
            if (span_equal(answers[other], answers[i]))
                PUSH(arena, alike, search->products.items[other]);
        PUSH(arena, *unknown,
             format(arena, "%s, whose makefiles cannot be read: %s", join(arena, &alike, ", "),
                    error));
    }
}

Strings products_of_repository(Tree *tree, const InputRequest *request, Strings *unknown) {
    Run *run = tree->run;
    const char *top = path_find_above(run->arena, ".git");
    top = path_real(run->arena, top ? top : ".");
    Search search = {tree, request, .real_paths = &(Strings){&top, 1, 1}, .counts_all_below = true};
    const Span *answers = search_all(&search);
    Strings products = {0};
    for (size_t i = 0; !run->error && i < search.products.count; i++)
        if (*answers[i].start)
            PUSH(run->arena, products, search.products.items[i]);
    if (!run->error)
        add_unknown(&search, answers, unknown);
    if (!products.count)
        run_set_error(run, (Location){0},
                      "none of the checkout's %zu products reads a file of %s; add a device that "
                      "uses it, or give --product-makefile and --board-makefile%s%s",
                      search.products.count, top, unknown->count ? "\nleft out " : "",
                      join(run->arena, unknown, "\nleft out "));
    return products;
}

Strings products_that_read(Tree *tree, const InputRequest *request, const Strings *real_paths) {
    Run *run = tree->run;
    Search search = {tree, request, .real_paths = real_paths};
    const Span *answers = search_all(&search);
    Strings readers = {NEW_ARRAY(run->arena, const char *, real_paths->count), real_paths->count,
                       real_paths->count};
    for (size_t product = 0; !run->error && product < search.products.count; product++)
        for (size_t i = 0; i < readers.count; i++)
            if (!readers.items[i] && answers[product].start[i])
                readers.items[i] = format(run->arena, "%s-%s", search.products.items[product],
                                          VARIANTS[answers[product].start[i] - 1]);
    run_forget_error(run);
    return readers;
}
