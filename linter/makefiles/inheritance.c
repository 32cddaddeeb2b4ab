/* As in the build, `inherit-product` only leaves a mark in each product variable. The inherited
 * files are read later, in sorted order, each with empty product variables. Then their values
 * replace the marks. Other variables are global, so that order is also that of the policy folders.
 */
#include "makefiles/inheritance.h"

#include "base/path.h"
#include "make/expansion.h"
#include "makefiles/loader.h"
#include "makefiles/variables.h"

#define MARK "@inherit:"

typedef struct {
    Strings words;
    Doubt doubt;
} Value;

/* A product makefile. */
typedef struct Node {
    const char *name;
    const struct Node *heir;
    bool is_done;
    Value values[]; /* one for each row of WANTED_VARIABLES */
} Node;

typedef struct {
    Make *make;
    Map nodes;
    size_t row_count;
} Family;

/* The value as a simple one, which is how the build keeps product variables. */
static MakeVariable *settle(Make *make, const char *name) {
    MakeVariable *variable = make_variable(make, span_of(name));
    if (variable->value.flavor == MAKE_SIMPLE)
        return variable;
    Doubt outer = make->doubt;
    size_t buffers = make->buffers_used;
    make->doubt = (Doubt){0};
    make_set(make, variable, make_expand_variable(make, name));
    variable->value.doubt = make->doubt;
    make->doubt = outer;
    make->buffers_used = buffers;
    return variable;
}

static void mark(Make *make, Span patterns, bool is_optional) {
    Span pattern;
    while (make_spend(make, 1) && span_next_word(&patterns, &pattern)) {
        Strings names = loader_find(make, span_copy(&make->arena, pattern), is_optional);
        EACH (name, names) {
            Span text = span_of(format(&make->arena, MARK "%s", *name));
            for (const WantedVariable *row = WANTED_VARIABLES; row->name; row++)
                if (row->inheritance)
                    make_append(make, settle(make, row->name), text);
        }
    }
}

static void inherit(const MakeCall *call) {
    if (call->count)
        mark(call->make, call->arguments[0], false);
}

static void inherit_if_exists(const MakeCall *call) {
    if (call->count)
        mark(call->make, call->arguments[0], true);
}

static Node *add_node(Family *family, const char *name, const Node *heir) {
    Arena *arena = &family->make->arena;
    Node *node = arena_alloc(arena, sizeof *node + family->row_count * sizeof(Value));
    node->name = name;
    node->heir = heir;
    map_put(arena, &family->nodes, name, node);
    return node;
}

static Node *marked_node(const Family *family, const char *word) {
    return starts_with(word, MARK) ? map_get(&family->nodes, word + strlen(MARK)) : NULL;
}

/* Moves the product variables into the node. Returns the files that they mark. */
static Strings take_variables(Family *family, Node *node) {
    Make *make = family->make;
    Strings parents = {0};
    Map seen = {0};
    for (size_t i = 0; i < family->row_count; i++) {
        if (!WANTED_VARIABLES[i].inheritance)
            continue;
        MakeVariable *variable = settle(make, WANTED_VARIABLES[i].name);
        Span word;
        for (Span rest = variable->value.text;
             make_spend(make, 1) && span_next_word(&rest, &word);) {
            const char *copy = span_copy(&make->arena, word);
            PUSH(&make->arena, node->values[i].words, copy);
            if (starts_with(copy, MARK) && map_add(&make->arena, &seen, copy))
                PUSH(&make->arena, parents, copy + strlen(MARK));
        }
        node->values[i].doubt = variable->value.doubt;
        make_set(make, variable, span_of(""));
    }
    strings_sort(&parents);
    return parents;
}

/* For a single value: the node itself if it has one, or else the first parent by name that has. */
static const Node *single_source(const Family *family, const Node *node, size_t row) {
    const Node *source = NULL;
    EACH (word, node->values[row].words) {
        const Node *parent = marked_node(family, *word);
        if (!parent)
            return node;
        if (parent->values[row].words.count && (!source || strcmp(parent->name, source->name) < 0))
            source = parent;
    }
    return source;
}

/* A file gives its value once, however often it is inherited. */
static void replace_marks(Family *family, Node *node, size_t row) {
    Arena *arena = &family->make->arena;
    const Node *source =
        WANTED_VARIABLES[row].inheritance == INHERITS_ONE ? single_source(family, node, row) : NULL;
    Value merged = {.doubt = node->values[row].doubt};
    EACH (word, node->values[row].words) {
        Node *parent = marked_node(family, *word);
        if (!parent) {
            PUSH(arena, merged.words, *word);
            continue;
        }
        if (!source || source == parent) {
            strings_extend(arena, &merged.words, &parent->values[row].words);
            doubt_add(&merged.doubt, parent->values[row].doubt);
        }
        parent->values[row] = (Value){0};
    }
    node->values[row] = merged;
}

static void fail_on_circle(Make *make, const Node *node, const char *name) {
    const char *chain = name;
    for (; node->heir; node = node->heir)
        chain = format(&make->scratch, "%s %s", node->name, chain);
    make_fail(make, "%s inherits from itself: %s", name, chain);
}

/* For a node whose own file has just been run. */
static void finish_node(Family *family, Node *node) {
    Make *make = family->make;
    if (!make_enter(make))
        return;
    Strings parents = take_variables(family, node);
    EACH (name, parents) {
        Node *parent = map_get(&family->nodes, *name);
        if (parent && !parent->is_done)
            fail_on_circle(make, node, *name);
        if (parent || make->run->error)
            continue;
        parent = add_node(family, *name, node);
        make_set(make, make_variable(make, span_of("LOCAL_PATH")),
                 span_of(path_folder(&make->arena, *name)));
        loader_run(make, *name);
        finish_node(family, parent);
    }
    for (size_t row = 0; parents.count && row < family->row_count && make_spend(make, 1); row++)
        replace_marks(family, node, row);
    node->is_done = true;
    make->depth--;
}

static void load_product(const MakeCall *call) {
    Make *make = call->make;
    Family family = {.make = make};
    while (WANTED_VARIABLES[family.row_count].name)
        family.row_count++;
    inherit(call);
    Node *product = add_node(&family, "", NULL);
    finish_node(&family, product);
    for (size_t i = 0; i < family.row_count && !make->run->error; i++) {
        if (!WANTED_VARIABLES[i].inheritance)
            continue;
        MakeVariable *variable = make_variable(make, span_of(WANTED_VARIABLES[i].name));
        make_set(make, variable, span_of(join(&make->arena, &product->values[i].words, " ")));
        variable->value.doubt = product->values[i].doubt;
    }
    make_set(make, make_variable(make, span_of("LOCAL_PATH")), span_of(""));
}

void inheritance_define(Make *make) {
    make_define(make, "inherit-product", inherit);
    make_define(make, "inherit-product-if-exists", inherit_if_exists);
    make_define(make, "tl.load-product", load_product);
}
