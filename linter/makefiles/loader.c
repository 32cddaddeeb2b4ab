#include "makefiles/loader.h"

#include "base/encoding.h"
#include "base/limits.h"
#include "base/path.h"
#include "make/parser.h"

/* What a look at the disk counts as, against the bound on steps. */
enum { STEPS_FOR_A_LOOK = 200 };

static const Top *top_of(Make *make) {
    make_spend(make, STEPS_FOR_A_LOOK);
    return ((const Loader *)make->context)->top;
}

const char *loader_name(const Top *top, const char *path) {
    const char *name = *path == '/' ? path_below(top->real_path, path) : NULL;
    return !name ? path : *name ? name : ".";
}

static Strings glob(Make *make, const char *pattern) {
    const Top *top = top_of(make);
    Strings names = top_glob(top, loader_name(top, pattern));
    EACH (name, names)
        if (*pattern == '/')
            *name = path_join(&make->arena, top->real_path, *name);
    return names;
}

static EntryKind kind(Make *make, const char *path, bool follows_links) {
    const Top *top = top_of(make);
    const char *name = loader_name(top, path);
    EntryKind followed = top_kind(top, name);
    return followed && !follows_links ? top->tree->kind(top->tree, top_path_of(top, name))
                                      : followed;
}

static Strings list(Make *make, const char *folder) {
    const Top *top = top_of(make);
    return kind(make, folder, true) == ENTRY_FOLDER
               ? top->tree->list(top->tree, top_path_of(top, loader_name(top, folder)))
               : (Strings){0};
}

/* A makefile can quote what it reads in an error, so here no link may lead out of the checkout. */
static const File *read_file(Make *make, const char *path) {
    const Top *top = top_of(make);
    const char *name = loader_name(top, path);
    return top_kind(top, name) == ENTRY_FILE &&
                   top_name_of(top, tree_real_path(top->tree, top_path_of(top, name)))
               ? top_read(top, name)
               : NULL;
}

/* See prelude/stand_ins.mk. */
static const MakeVariable *stand_in_for(Make *make, const char *name) {
    const char *variable = format(&make->arena, "tl.stand-in.%s", path_base(name));
    return path_below("build", name) ? make_find(make, span_of(variable)) : NULL;
}

static void note_missing(Make *make, const char *name) {
    Loader *loader = make->context;
    if (!make_spend(make, loader->missing.count) || strings_contain(&loader->missing, name))
        return;
    PUSH(make->run->arena, loader->missing, name);
    if (make->site && !make->doubt.unknown)
        PUSH(make->run->arena, loader->surely_needed,
             {top_path_of(loader->top, name), make->site->where});
}

Strings loader_find(Make *make, const char *pattern, bool is_optional) {
    Arena *arena = make->run->arena;
    const Top *top = top_of(make);
    pattern = loader_name(top, pattern);
    Strings matches = top_glob(top, pattern);
    /* In a whole checkout, build/core and build/target are links into build/make. */
    if (!matches.count && path_below("build", pattern))
        matches = top_glob(top, path_join(arena, "build/make", path_below("build", pattern)));
    Strings names = {0};
    EACH (match, matches)
        if (top_kind(top, *match) == ENTRY_FILE)
            PUSH(arena, names, path_normalize(arena, *match));
    if (names.count || is_optional)
        return names;
    const char *name = path_normalize(arena, pattern);
    if (stand_in_for(make, name))
        PUSH(arena, names, name);
    else
        note_missing(make, name);
    return names;
}

static const Makefile *load(Make *make, const char *name) {
    Loader *loader = make->context;
    Run *run = make->run;
    const Makefile *makefile = map_get(&loader->parsed, name);
    const File *file = makefile ? NULL : top_read(loader->top, name);
    if (!file)
        return makefile;
    if (memchr(file->data, '\0', file->size))
        run_set_error(run, location_at(file, 0), "not a makefile: it %s",
                      encoding_is_utf16(file) ? "is saved as UTF-16; save it as UTF-8"
                                              : "holds NUL bytes");
    if (!make_may_parse(make, file_span(file)))
        return NULL;
    makefile = makefile_parse(run->arena, arena_strdup(run->arena, name), file);
    map_put(run->arena, &loader->parsed, makefile->name, makefile);
    return makefile;
}

void loader_run(Make *make, const char *name) {
    Loader *loader = make->context;
    const Makefile *makefile = load(make, name);
    if (!makefile) {
        const MakeVariable *stand_in = stand_in_for(make, name);
        if (stand_in)
            make_run_text(make, stand_in->value.text);
        return;
    }
    int *open = map_get(&loader->open, name);
    if (!open) {
        open = NEW(&make->arena, int);
        map_put(&make->arena, &loader->open, makefile->name, open);
        PUSH(make->run->arena, loader->makefiles, makefile);
    }
    if (++*open > LIMIT_MAKEFILE_USES)
        make_fail(make, "%s is included more than %d times inside itself", makefile->file->path,
                  LIMIT_MAKEFILE_USES);
    make_run_file(make, makefile);
    --*open;
}

static void include(Make *make, const char *pattern, bool is_optional) {
    Strings names = loader_find(make, pattern, is_optional);
    EACH (name, names)
        loader_run(make, *name);
}

MakeHost loader_host(const Top *top) {
    return (MakeHost){top->real_path, glob, list, kind, .read = read_file, .include = include};
}
