#include "makefiles/board_properties.h"

#include "base/android.h"
#include "make/parser.h"
#include "makefiles/variables.h"

typedef struct {
    const Evaluation *evaluation;
    Arena *arena;
    InitFiles *init;
    Map makefiles[PARTITION_COUNT]; /* a line's partition is its file's, so each has its own copy */
} Collector;

/* A common tree leaves the launch level to its devices, so the reading that checks more counts. */
static bool keeps_vendor_apart(const Evaluation *evaluation, int launch_api) {
    const char *split = evaluation_value(evaluation, "BOARD_PROPERTY_OVERRIDES_SPLIT_ENABLED");
    const char *treble = evaluation_value(evaluation, "PRODUCT_FULL_TREBLE_OVERRIDE");
    if (*split || *treble)
        return equal(*split ? split : treble, "true");
    return launch_api ? launch_api >= ANDROID_8 : !*evaluation_value(evaluation, "TARGET_PRODUCT");
}

static void add_files(Collector *collector, const WantedVariable *wanted, Strings *missing) {
    const Top *top = collector->evaluation->top;
    Strings names = evaluation_words(collector->evaluation, wanted->name);
    if (!names.count)
        names = top_glob(top, format(collector->arena, "%s/%s.prop",
                                     evaluation_value(collector->evaluation, "TARGET_DEVICE_DIR"),
                                     PARTITION_NAMES[wanted->partition]));
    EACH (name, names) {
        File *file = top_read(top, *name);
        if (!file) {
            PUSH(collector->arena, *missing, *name);
            continue;
        }
        file->partition = wanted->partition;
        init_files_add_props(collector->arena, collector->init, file);
    }
}

/* The build allows spaces around `=` and `?=`. */
static Strings join_pairs(Arena *arena, const Strings *words) {
    Strings pairs = {0};
    EACH (word, *words) {
        const char **last = pairs.count ? &pairs.items[pairs.count - 1] : NULL;
        bool is_sign = starts_with(*word, "=") || starts_with(*word, "?=");
        bool is_next_name = word + 1 < words->items + words->count &&
                            (starts_with(word[1], "=") || starts_with(word[1], "?="));
        if (last && (is_sign || (ends_with(*last, "=") && !strchr(*word, '=') && !is_next_name)))
            *last = format(arena, "%s%s", *last, *word);
        else
            PUSH(arena, pairs, *word);
    }
    return pairs;
}

/* The name may have come through another variable, or have been put together from parts. */
static Location find_line(const Evaluation *evaluation, const char *variable, const char *pair,
                          const char *name) {
    Location where = evaluation_origin(evaluation, variable, pair);
    if (!where.file)
        where = evaluation_origin(evaluation, variable, name);
    EACH (statement, evaluation->other_assignments)
        where = where.file ? where : make_statement_find(*statement, name);
    Assignments assignments = evaluation_assignments(evaluation, variable);
    EACH (assignment, assignments)
        if (!where.file && strstr(assignment->added, name))
            where = assignment->statement->where;
    if (!where.file)
        where = evaluation_last_assignment(evaluation, variable);
    return where.file
               ? where
               : location_at(evaluation->makefiles.items[evaluation->makefiles.count - 1]->file, 0);
}

static const File *in_partition(Collector *collector, const File *makefile, Partition partition) {
    File *copy = map_get(&collector->makefiles[partition], makefile->path);
    if (!copy) {
        copy = arena_copy(collector->arena, makefile, sizeof *copy);
        copy->partition = partition;
        map_put(collector->arena, &collector->makefiles[partition], makefile->path, copy);
    }
    return copy;
}

/* A name keeps the `?` of `?=` until all of its partition's lines are known. */
static const char *plain_name(Arena *arena, const char *name) {
    return arena_strndup(arena, name, strlen(name) - ends_with(name, "?"));
}

static void add_variable(Collector *collector, const char *variable, Partition partition) {
    Arena *arena = collector->arena;
    Strings words = evaluation_words(collector->evaluation, variable);
    Strings pairs = join_pairs(arena, &words);
    EACH (pair, pairs) {
        const char *equals = strchr(*pair, '=');
        if (!equals || equals == *pair)
            continue;
        const char *name = arena_strndup(arena, *pair, (size_t)(equals - *pair));
        Location where = find_line(collector->evaluation, variable, *pair, plain_name(arena, name));
        where.file = in_partition(collector, where.file, partition);
        /* The value passes through the shell's `echo "..."`, which drops its own quotes. */
        Strings unquoted = split(arena, equals + 1, '"');
        PUSH(arena, collector->init->props,
             {.name = name, .value = join(arena, &unquoted, ""), .where = where});
        collector->init->has_vendor_props |= is_vendor_side(partition);
    }
}

static void drop_blacklisted(Collector *collector, const char *variable, Partition partition) {
    Strings names = evaluation_words(collector->evaluation, variable);
    PropLines *lines = &collector->init->props;
    size_t kept = 0;
    EACH (line, *lines)
        if (line->where.file->partition != partition ||
            !strings_contain(&names, plain_name(collector->arena, line->name)))
            lines->items[kept++] = *line;
    lines->count = kept;
}

void board_add_properties(const Evaluation *evaluation, int sdk, int launch_api, InitFiles *init,
                          Strings *missing) {
    Arena *arena = evaluation->top->tree->run->arena;
    Collector collector = {.evaluation = evaluation, .arena = arena, .init = init};
    bool is_split = keeps_vendor_apart(evaluation, launch_api);
    for (const WantedVariable *wanted = WANTED_VARIABLES; wanted->name; wanted++) {
        if (wanted->use == USE_PROP_FILES && is_read_by_release(wanted, sdk))
            add_files(&collector, wanted, missing);
        if (wanted->use == USE_PROPERTIES && is_read_by_release(wanted, sdk))
            add_variable(&collector, wanted->name,
                         wanted->needs_split && !is_split ? PARTITION_SYSTEM : wanted->partition);
    }
    drop_blacklisted(&collector, "PRODUCT_SYSTEM_PROPERTY_BLACKLIST", PARTITION_SYSTEM);
    drop_blacklisted(&collector, "PRODUCT_VENDOR_PROPERTY_BLACKLIST", PARTITION_VENDOR);
}
