#include "checkout/policy_text.h"

#include "base/path.h"
#include "checkout/guards.h"
#include "checkout/m4_cache.h"
#include "checkout/m4_variables.h"
#include "checkout/policy_files.h"
#include "checkout/source_words.h"
#include "checkout/stray_characters.h"
#include "checkout/versioned_genfs.h"

typedef struct {
    M4 *m4;
    Cache *cache;
    Arena *arena;
    const Release *release;
    const Files *files;
    Strings defines;
    bool is_one_unit; /* then every file counts as the system's */
    Span *pieces;     /* for each file: its text, from its own partition's run */
} Expander;

static bool is_guarded(const Expander *expander, const File *file) {
    return expander->release->guards_only_vendor && file->is_public &&
           !ends_with(file->path, "_macros") && strstr(file->data, "starting_at_board_api");
}

static bool expand_partition(Expander *expander, Partition partition, PolicyText *text) {
    Arena *arena = expander->arena;
    const Release *release = expander->release;
    Files given = {0};
    LIST(Span *) targets = {0};
    bool has_own = false;
    bool has_marking = false;
    EACH (file, *expander->files) {
        size_t index = (size_t)(file - expander->files->items);
        bool is_own =
            expander->is_one_unit || release_partition(release, (*file)->partition) == partition;
        if (!has_marking &&
            (ends_with((*file)->path, ".te") || equal(path_base((*file)->path), "attributes"))) {
            has_marking = true;
            PUSH(arena, given, m4_text_file(arena, guards_marking_text(arena)));
            PUSH(arena, targets, NULL);
        }
        has_own |= is_own;
        if (is_own || policy_file_is_seen_by(*file, partition, release)) {
            PUSH(arena, given, *file);
            PUSH(arena, targets, is_own ? &expander->pieces[index] : NULL);
        }
    }
    Strings defines = {0};
    strings_extend(arena, &defines, &expander->defines);
    if (release->guards_only_vendor && !is_vendor_side(partition))
        PUSH(arena, defines, "target_board_api_level=1000000");
    bool *is_wanted = NEW_ARRAY(arena, bool, given.count);
    for (size_t i = 0; i < given.count && i < targets.count; i++)
        is_wanted[i] =
            targets.items[i] || (is_vendor_side(partition) && is_guarded(expander, given.items[i]));
    Spans pieces = {0};
    if (has_own &&
        !m4_expand_some(expander->m4, expander->cache, &defines, &given, is_wanted, &pieces))
        return false;
    Text view = {.arena = arena};
    for (size_t i = 0; i < pieces.count && i < targets.count; i++) {
        if (targets.items[i]) {
            *targets.items[i] = pieces.items[i];
        } else if (is_wanted[i]) {
            PUSH(arena, text->guarded_files, given.items[i]);
            text_append(&view, pieces.items[i].start, pieces.items[i].length);
            text_add(&view, "\n");
        }
    }
    if (view.length)
        text->vendors_view = file_new(arena, "(the public sources)", view.data, view.length);
    return true;
}

/* The build puts nothing between two files, so a word at the end of one runs into the next. */
static void join_piece(Run *run, const File *previous, const File *file, Span piece, Text *conf) {
    if (conf->length && conf->data[conf->length - 1] != '\n') {
        const char *first = (const char *)memchr(piece.start, '\n', piece.length) + 1;
        if (is_word_character(conf->data[conf->length - 1]) && first < piece.start + piece.length &&
            is_word_character(*first))
            run_add_fault(run, (Fault){location_at(previous, file_line_count(previous)),
                                       format(run->arena,
                                              "the file has no final newline, so the build joins "
                                              "this line to the first line of %s",
                                              file->path),
                                       location_at(file, 1)});
        text_add(conf, "\n");
    }
    text_append(conf, piece.start, piece.length);
}

static Files recipe_files(const Sources *sources, const Recipe *recipe) {
    Files files = {0};
    EACH (file, sources->files)
        if (release_partition(&sources->release, (*file)->partition) <= recipe->last_partition)
            PUSH(sources->run->arena, files, *file);
    return files;
}

bool recipe_start_key(const Sources *sources, const Recipe *recipe, Hasher *key) {
    Arena *arena = sources->run->arena;
    const Release *release = &sources->release;
    bool is_usable = cache_start_own_key(sources->cache, sources->programs->m4.name,
                                         sources->programs->checkpolicy.name, key);
    hasher_add(key,
               span_of(format(arena, "%d %d%d%d%d", release->sdk, release->guards_only_vendor,
                              release->knows_nlmsg, release->knows_not_self, recipe->is_one_unit)));
    Strings defines = m4_policy_defines(arena, &recipe->variables);
    EACH (define, defines)
        hasher_add(key, span_of(*define));
    Files files = recipe_files(sources, recipe);
    if (sources->technical_debt && recipe->has_platform_cil)
        PUSH(arena, files, sources->technical_debt);
    EACH (file, files)
        hasher_add(key, digest_span(m4_file_digest(sources->m4, *file)));
    return is_usable;
}

/* Gives the text of each file, or NULL. */
static const Span *expand_files(const Sources *sources, const Recipe *recipe, const Files *files,
                                PolicyText *text) {
    Arena *arena = sources->run->arena;
    Expander expander = {sources->m4,
                         sources->cache,
                         arena,
                         &sources->release,
                         files,
                         m4_policy_defines(arena, &recipe->variables),
                         recipe->is_one_unit,
                         NEW_ARRAY(arena, Span, files->count)};
    Partition last = recipe->is_one_unit ? PARTITION_SYSTEM : recipe->last_partition;
    for (Partition partition = PARTITION_SYSTEM; partition <= last; partition++)
        if (!expand_partition(&expander, partition, text))
            return NULL;
    return expander.pieces;
}

/* Only m4 knows which files it includes. Nearly always there are none, and the cache says so. */
static bool read_includes(const Sources *sources, const Recipe *recipe, const Files *files) {
    static const char NONE[] = "includes nothing";
    Hasher hasher;
    bool has_key = recipe_start_key(sources, recipe, &hasher);
    hasher_add(&hasher, span_of(NONE));
    Digest key = hasher_finish(&hasher);
    if (has_key && cache_get(sources->cache, key, &(Span){0}))
        return true;
    if (!expand_files(sources, recipe, files, &(PolicyText){0}))
        return false;
    if (has_key && !sources->m4->has_reached_out)
        cache_put(sources->cache, key, span_of(NONE));
    return true;
}

bool policy_text_expand(const Sources *sources, const Recipe *recipe, SourceBuild *build,
                        PolicyText *text) {
    Run *run = sources->run;
    Arena *arena = run->arena;
    Files files = recipe_files(sources, recipe);
    if (sources->parts->request->only_reads)
        return read_includes(sources, recipe, &files);
    const Span *pieces = expand_files(sources, recipe, &files, text);
    if (!pieces)
        return false;
    const char *labels = recipe->has_platform_cil && is_vendor_side(recipe->last_partition)
                             ? versioned_genfs_statements(sources)
                             : "";
    Text conf = {.arena = arena};
    size_t size = strlen(labels);
    for (size_t i = 0; i < files.count; i++)
        size += pieces[i].length + 1;
    text_reserve(&conf, size);
    const File *previous = NULL;
    for (size_t i = 0; i < files.count; i++) {
        const File *file = files.items[i];
        if (!file->size)
            continue;
        if (equal(path_base(file->path), "port_contexts")) {
            text_add(&conf, labels);
            labels = "";
        }
        handle_stray_characters(sources->m4, &sources->release, pieces[i], build);
        join_piece(run, previous, file, pieces[i], &conf);
        previous = file;
    }
    text_add(&conf, labels);
    text->conf = file_new(arena, "(the expanded sources)", text_string(&conf), conf.length);
    return !run->error;
}
