/* A file that defines nothing expands alike whenever the macros before it are the same. So one
 * entry, keyed on the variables and the files that define macros, holds the text of many files:
 * for each a digest, a length and the text. */
#include "checkout/m4_cache.h"

#include "base/path.h"
#include "checkout/m4_effects.h"

typedef struct {
    Arena *arena;
    Digest key;
    Digest *file_keys;
    Map texts; /* a Span for each file key */
    Span stored;
} Bundle;

static void add_file(Hasher *hasher, const M4 *m4, const File *file) {
    hasher_add(hasher, span_of(m4_label(m4, file)));
    hasher_add(hasher, file_span(file));
}

static void make_keys(Bundle *bundle, Hasher *key, const M4 *m4, const Files *files,
                      const bool *is_definer) {
    size_t definers = 0;
    for (size_t i = 0; i < files->count; i++) {
        Hasher own;
        hasher_start(&own);
        hasher_add(&own, (Span){(const char *)&definers, sizeof definers});
        add_file(&own, m4, files->items[i]);
        bundle->file_keys[i] = hasher_finish(&own);
        if (is_definer[i])
            hasher_add(key, digest_span(&bundle->file_keys[i]));
        definers += is_definer[i];
    }
    /* Runs that share their macros, such as those for two contexts files, must not share an entry.
     */
    const File *last = files->items[files->count - 1];
    hasher_add(key, span_of(PARTITION_NAMES[last->partition]));
    hasher_add(key, span_of(ends_with(last->path, "_contexts") ? path_base(last->path) : ""));
    bundle->key = hasher_finish(key);
}

static void read_bundle(Bundle *bundle) {
    const size_t head = sizeof(Digest) + sizeof(size_t);
    for (Span rest = bundle->stored; rest.length >= head;) {
        Span text = {rest.start + head, 0};
        memcpy(&text.length, rest.start + sizeof(Digest), sizeof text.length);
        if (text.length > rest.length - head)
            return;
        *map_slot(bundle->arena, &bundle->texts, rest.start, sizeof(Digest)) =
            arena_copy(bundle->arena, &text, sizeof text);
        rest = (Span){text.start + text.length, rest.length - head - text.length};
    }
}

static const Span *find_text(const Bundle *bundle, size_t index) {
    return map_find(&bundle->texts, (const char *)bundle->file_keys[index].bytes, sizeof(Digest));
}

/* Texts of other versions of the files stay, so that two commits can take turns, until they
 * outweigh the current ones. */
static void store(const Bundle *bundle, const Cache *cache, const Spans *pieces) {
    size_t current = 0;
    EACH (piece, *pieces)
        current += piece->length + sizeof(Digest) + sizeof(size_t);
    bool keeps_old = bundle->stored.length <= current + current / 2;
    Text text = {.arena = bundle->arena};
    text_reserve(&text, bundle->stored.length + current);
    if (keeps_old)
        text_append(&text, bundle->stored.start, bundle->stored.length);
    for (size_t i = 0; i < pieces->count; i++) {
        if (keeps_old && find_text(bundle, i))
            continue;
        text_append(&text, (const char *)bundle->file_keys[i].bytes, sizeof(Digest));
        text_append(&text, (const char *)&pieces->items[i].length, sizeof(size_t));
        text_append(&text, pieces->items[i].start, pieces->items[i].length);
    }
    cache_put(cache, bundle->key, (Span){text.data, text.length});
}

static bool start_key(const M4 *m4, Cache *cache, const Strings *defines, Hasher *key) {
    if (!cache_start_key(cache, m4->program->name, key))
        return false;
    hasher_add(key, span_of(m4->ignores_warnings ? "lenient" : "strict"));
    EACH (define, *defines) {
        if (m4_effect_of(span_of(*define)))
            return false;
        hasher_add(key, span_of(*define));
    }
    return true;
}

bool m4_expand_cached(M4 *m4, Cache *cache, const Strings *defines, const Files *files,
                      Spans *pieces) {
    Arena *arena = m4->tree->run->arena;
    Hasher key;
    M4Effect strongest = M4_REACHES_OUT;
    const bool *is_definer =
        start_key(m4, cache, defines, &key) ? m4_find_definers(arena, files, &strongest) : NULL;
    if (!is_definer || !files->count || strongest == M4_REACHES_OUT)
        return m4_expand_each(m4, defines, files, pieces);
    Bundle bundle = {.arena = arena, .file_keys = NEW_ARRAY(arena, Digest, files->count)};
    make_keys(&bundle, &key, m4, files, is_definer);
    if (cache_get(cache, bundle.key, &bundle.stored))
        read_bundle(&bundle);

    Files given = {0};
    bool lacks_any = false;
    for (size_t i = 0; i < files->count; i++) {
        lacks_any |= !find_text(&bundle, i);
        if (is_definer[i] || !find_text(&bundle, i))
            PUSH(arena, given, files->items[i]);
    }
    Spans made = {0};
    if (lacks_any && !m4_expand_each(m4, defines, &given, &made))
        return false;
    for (size_t i = 0, next = 0; i < files->count; i++) {
        const Span *known = find_text(&bundle, i);
        bool was_made = next < made.count && (is_definer[i] || !known);
        m4_know_label(m4, files->items[i]);
        PUSH(arena, *pieces, was_made ? made.items[next++] : known ? *known : span_of(""));
    }
    if (lacks_any)
        store(&bundle, cache, pieces);
    return true;
}
