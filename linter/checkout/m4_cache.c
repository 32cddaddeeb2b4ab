/* A file's text depends only on the file and on m4's state before it. That state is named by a
 * digest: at first of the program and its variables, and after each file that m4 was seen to define
 * something in (see m4_effects.c), of that file too. A record, keyed on the state and the file,
 * holds the text and whether the file defined anything. A file that reaches out stops all caching.
 *
 * m4 is given the files that have no record, and the definers before them. That assumes that the
 * new files define nothing. If one does, and a later file was left out, m4 runs again on all.
 *
 * Records are stored together in a bundle. Its key only decides which records are found, never
 * whether one is right. Records also pass from one run of m4 to the next in memory, cache or not,
 * as each partition reads the platform's files again. */
#include "checkout/m4_cache.h"

#include "base/path.h"

typedef struct {
    Digest key;
    size_t length; /* of the text, which follows */
    uint32_t defines, has_text;
} RecordHead;

typedef struct {
    Span text;
    bool is_known, defines, has_text;
    Digest key;
} Record;

typedef struct {
    M4 *m4;
    Arena *arena;
    const Strings *defines;
    const Files *files;
    const bool *is_wanted;
    Digest first_state;
    Span stored;
    Map stored_at;   /* the start of each record, by its key */
    Record *records; /* for each file */
} Bundle;

const Digest *m4_file_digest(M4 *m4, const File *file) {
    Arena *arena = m4->tree->run->arena;
    const Digest *known = map_find(&m4->digests, (const char *)&file, sizeof file);
    if (known)
        return known;
    Hasher hasher;
    hasher_start(&hasher);
    hasher_add(&hasher, span_of(m4_label(m4, file)));
    hasher_add(&hasher, file_span(file));
    Digest digest = hasher_finish(&hasher);
    m4_know_label(m4, file);
    return *map_slot(arena, &m4->digests, arena_copy(arena, &file, sizeof file), sizeof file) =
               arena_copy(arena, &digest, sizeof digest);
}

static Digest key_of(const Bundle *bundle, const Digest *state, size_t index) {
    Hasher hasher;
    hasher_start(&hasher);
    hasher_add(&hasher, digest_span(state));
    hasher_add(&hasher, digest_span(m4_file_digest(bundle->m4, bundle->files->items[index])));
    return hasher_finish(&hasher);
}

/* Runs over other folders or for another contexts file get bundles of their own. */
static Digest key_of_bundle(const Bundle *bundle) {
    Hasher hasher;
    hasher_start(&hasher);
    hasher_add(&hasher, digest_span(&bundle->first_state));
    Map seen = {0};
    EACH (file, *bundle->files) {
        const char *path = (*file)->path;
        const char *place = ends_with(path, "_contexts") ? path : path_folder(bundle->arena, path);
        if (map_add(bundle->arena, &seen, place))
            hasher_add(&hasher, span_of(place));
    }
    return hasher_finish(&hasher);
}

static void index_records(Bundle *bundle) {
    RecordHead head;
    for (Span rest = bundle->stored; rest.length >= sizeof head;) {
        memcpy(&head, rest.start, sizeof head);
        if (head.length > rest.length - sizeof head)
            return;
        *map_slot(bundle->arena, &bundle->stored_at, rest.start, sizeof(Digest)) =
            (void *)rest.start;
        rest =
            (Span){rest.start + sizeof head + head.length, rest.length - sizeof head - head.length};
    }
}

static Record find_stored(const Bundle *bundle, const Digest *key) {
    const char *stored = map_find(&bundle->stored_at, (const char *)key->bytes, sizeof key->bytes);
    if (!stored)
        return (Record){.text = {"", 0}};
    RecordHead head;
    memcpy(&head, stored, sizeof head);
    return (Record){{stored + sizeof head, head.length}, true, head.defines, head.has_text, *key};
}

static bool wants_text(const Bundle *bundle, size_t index) {
    return !bundle->is_wanted || bundle->is_wanted[index];
}

/* Gives how many files there are up to the last one that has no record. */
static size_t look_up(Bundle *bundle) {
    size_t needed = 0;
    Digest state = bundle->first_state;
    for (size_t i = 0; i < bundle->files->count; i++) {
        Record *record = &bundle->records[i];
        Digest key = key_of(bundle, &state, i);
        const Record *recent =
            map_find(&bundle->m4->records, (const char *)key.bytes, sizeof key.bytes);
        *record = find_stored(bundle, &key);
        if (recent && !record->has_text)
            *record = *recent;
        record->is_known &= record->has_text || !wants_text(bundle, i);
        needed = record->is_known ? needed : i + 1;
        state = record->defines ? key : state;
        record->key = key;
    }
    return needed;
}

typedef enum { FAILED, REACHED_OUT, MISLED, EXPANDED } Outcome;

/* Of the first `count` files, m4 gets all, or only the definers and those with no record. */
static Outcome expand(Bundle *bundle, size_t count, bool takes_all) {
    Files given = {0};
    for (size_t i = 0; i < count; i++)
        if (takes_all || bundle->records[i].defines || !bundle->records[i].is_known)
            PUSH(bundle->arena, given, bundle->files->items[i]);
    Spans made = {0};
    const M4Effect *effects = m4_expand_traced(bundle->m4, bundle->defines, &given, &made);
    bool is_whole = given.count == bundle->files->count;
    if (!effects)
        return is_whole ? FAILED : MISLED;
    Outcome outcome = EXPANDED;
    bool has_new_state = false;
    for (size_t i = 0, next = 0; i < bundle->files->count; i++) {
        Record *record = &bundle->records[i];
        if (i >= count || !(takes_all || record->defines || !record->is_known)) {
            if (has_new_state)
                return MISLED;
            continue;
        }
        if (effects[next] >= M4_REACHES_OUT)
            outcome = is_whole ? REACHED_OUT : MISLED;
        has_new_state |= record->defines != (effects[next] != M4_NO_EFFECT);
        record->defines = effects[next] != M4_NO_EFFECT;
        record->text = made.items[next++];
        record->is_known = record->has_text = true;
    }
    return outcome;
}

/* A file that has turned out to define something changes the keys after it. */
static void renew_keys(Bundle *bundle) {
    Digest state = bundle->first_state;
    for (size_t i = 0; i < bundle->files->count; i++) {
        Record *record = &bundle->records[i];
        record->key = key_of(bundle, &state, i);
        state = record->defines ? record->key : state;
    }
}

/* Records of other versions of the files stay, so that two commits can take turns, until they
 * outweigh the current ones. */
static void store(const Bundle *bundle, const Cache *cache, Digest key) {
    size_t current = 0;
    for (size_t i = 0; i < bundle->files->count; i++)
        current +=
            sizeof(RecordHead) + (wants_text(bundle, i) ? bundle->records[i].text.length : 0);
    bool keeps_old = bundle->stored.length <= current + current / 2;
    Text text = {.arena = bundle->arena};
    text_reserve(&text, bundle->stored.length + current);
    if (keeps_old)
        text_append(&text, bundle->stored.start, bundle->stored.length);
    for (size_t i = 0; i < bundle->files->count; i++) {
        const Record *record = &bundle->records[i];
        bool has_text = wants_text(bundle, i);
        Record old = find_stored(bundle, &record->key);
        if (keeps_old && old.is_known && old.has_text >= has_text)
            continue;
        RecordHead head = {record->key, has_text ? record->text.length : 0, record->defines,
                           has_text};
        text_append(&text, (const char *)&head, sizeof head);
        text_append(&text, record->text.start, head.length);
    }
    cache_put(cache, key, (Span){text.data, text.length});
}

bool m4_expand_cached(M4 *m4, Cache *cache, const Strings *defines, const Files *files,
                      Spans *pieces) {
    return m4_expand_some(m4, cache, defines, files, NULL, pieces);
}

bool m4_expand_some(M4 *m4, Cache *cache, const Strings *defines, const Files *files,
                    const bool *is_wanted, Spans *pieces) {
    Run *run = m4->tree->run;
    if (run->error)
        return false;
    Hasher start;
    bool uses_cache = cache_start_key(cache, m4->program->name, &start);
    if (!uses_cache)
        hasher_start(&start);
    hasher_add(&start, span_of(m4->ignores_warnings ? "lenient" : "strict"));
    EACH (define, *defines)
        hasher_add(&start, span_of(*define));
    Bundle bundle = {m4,
                     run->arena,
                     defines,
                     files,
                     is_wanted,
                     hasher_finish(&start),
                     .records = NEW_ARRAY(run->arena, Record, files->count)};
    Digest key = key_of_bundle(&bundle);
    if (uses_cache && cache_get(cache, key, &bundle.stored))
        index_records(&bundle);
    size_t needed = look_up(&bundle);
    Outcome outcome = needed ? expand(&bundle, needed, false) : EXPANDED;
    if (outcome == MISLED) {
        run_forget_error(run);
        outcome = expand(&bundle, files->count, true);
    }
    m4->has_reached_out |= outcome == REACHED_OUT;
    if (needed && outcome == EXPANDED) {
        renew_keys(&bundle);
        if (uses_cache)
            store(&bundle, cache, key);
    }
    for (size_t i = 0; outcome != FAILED && i < files->count; i++) {
        Record *record = &bundle.records[i];
        PUSH(run->arena, *pieces, record->text);
        if (outcome == EXPANDED)
            *map_slot(run->arena, &m4->records, (const char *)record->key.bytes, sizeof(Digest)) =
                record;
    }
    return outcome != FAILED;
}
