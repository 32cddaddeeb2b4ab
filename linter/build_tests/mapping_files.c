#include "build_tests/mapping_files.h"

#include "base/path.h"
#include "syntax/cil_reader.h"
#include "syntax/cil_scanner.h"

const char *without_version(Arena *arena, const char *name, const char *version) {
    size_t length = strlen(name);
    size_t extra = strlen(version) + 1;
    if (length <= extra || name[length - extra] != '_')
        return NULL;
    for (size_t i = 0; version[i]; i++)
        if (name[length - extra + 1 + i] != (version[i] == '.' ? '_' : version[i]))
            return NULL;
    return arena_strndup(arena, name, length - extra);
}

static void append_to(Arena *arena, Map *lists, const char *key, const char *value) {
    Strings **list = (Strings **)map_slot(arena, lists, key, strlen(key));
    if (!*list)
        *list = NEW(arena, Strings);
    PUSH(arena, **list, value);
}

static void add_member(Arena *arena, MappingFile *mapping, const char *set, const char *member) {
    append_to(arena, &mapping->sets, set, member);
    append_to(arena, &mapping->holders, member, set);
}

/* What stands for `foo` in the next version also stands for all that holds `foo` here. */
static void take_over(Arena *arena, MappingFile *mapping, const MappingFile *newer) {
    const char *version = path_base(path_folder(arena, newer->file->path));
    for (size_t i = 0; i < newer->declared.capacity; i++) {
        const Symbol *symbol = newer->declared.slots[i].value;
        if (symbol && !map_get(&mapping->declared, symbol->name->name))
            map_put(arena, &mapping->declared, symbol->name->name, symbol);
    }
    for (size_t i = 0; i < newer->sets.capacity; i++) {
        const Strings *members = newer->sets.slots[i].value;
        if (!members || members->count < 2)
            continue;
        const char *set = newer->sets.slots[i].key;
        const char *plain = without_version(arena, set, version);
        const Strings *holders = map_get(&mapping->holders, plain ? plain : set);
        for (size_t j = 0, count = holders ? holders->count : 0; j < count; j++)
            EACH (member, *members) {
                const Strings *known = map_get(&mapping->holders, *member);
                if (!known || !strings_contain(known, holders->items[j]))
                    add_member(arena, mapping, holders->items[j], *member);
            }
    }
}

/* A list of new types is never compiled, and declares its name as a type and as an attribute. */
static const File *as_cil(Arena *arena, const File *file) {
    if (!ends_with(file->path, ".ignore.cil"))
        return file;
    char *data = arena_copy(arena, file->data, file->size + 1);
    for (char *at = data; (at = strstr(at, "(type ")); at++) {
        size_t length = strcspn(at, ")\n");
        if (at[length] == ')' &&
            strstr(data, format(arena, "(typeattribute%.*s)", (int)(length - strlen("(type")),
                                at + strlen("(type"))))
            memset(at, ' ', length + 1);
    }
    return file_new(arena, file->path, data, file->size);
}

/* Our reader passes over the statements that it has no use for, and so over a mistyped one. */
static void check_keywords(Tester *tester, const File *file) {
    static const char known[] =
        " allow allowx auditallow auditallowx block boolean booleanif call class classorder "
        "dontaudit dontauditx expandtypeattribute filecon fsuse genfscon in macro mlsconstrain "
        "neverallow neverallowx optional policycap portcon role roleattribute roleattributeset "
        "roletype type typealias typealiasactual typeattribute typeattributeset typebounds "
        "typechange typemember typepermissive typetransition ";
    Arena *arena = tester->arena;
    Spans keywords = cil_statement_keywords(arena, file);
    EACH (keyword, keywords) {
        const char *word = span_copy(arena, *keyword);
        if (!strstr(known, format(arena, " %s ", word)))
            tester_fail(tester,
                        (TestFailure){.cause = "syntax",
                                      .subject = word,
                                      .headline = format(
                                          arena, "'%s' is no statement of a mapping file", word),
                                      .fix = "correct the CIL",
                                      .where = location_of(file, keyword->start)});
    }
}

const MappingFile *mapping_file_read(Tester *tester, const char *path, const MappingFile *newer) {
    Arena *arena = tester->arena;
    MappingFile *mapping = NEW(arena, MappingFile);
    mapping->file = tester_read(tester, path);
    if (!mapping->file)
        return mapping;
    Run run = {.arena = arena};
    ExprPool *pool = arena_copy(arena, &(ExprPool){.arena = arena}, sizeof *pool);
    const File *cil = as_cil(arena, mapping->file);
    mapping->statements = cil_read(&run, pool, &(Files){.items = &cil, .count = 1});
    if (!mapping->statements) {
        tester_fail(tester, (TestFailure){.cause = "syntax",
                                          .headline = run.cause.message,
                                          .fix = "correct the CIL",
                                          .where = run.cause.where});
        return mapping;
    }
    if (!ends_with(path, ".ignore.cil"))
        check_keywords(tester, mapping->file);
    EACH (symbol, mapping->statements->symbols) {
        const char *name = (*symbol)->name->name;
        if ((*symbol)->kind != SYMBOL_UNDECLARED)
            map_put(arena, &mapping->declared, name, *symbol);
        Exprs members = {0};
        EACH (membership, (*symbol)->memberships)
            expr_collect_names(arena, membership->members, &members);
        EACH (member, members)
            add_member(arena, mapping, name, (*member)->name);
    }
    if (newer && newer->statements)
        take_over(arena, mapping, newer);
    return mapping;
}
