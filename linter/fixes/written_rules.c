#include "fixes/written_rules.h"

#include "checkout/source_words.h"
#include "fixes/nearby_files.h"
#include "fixes/te_text.h"

static bool is_name_character(char c) {
    return is_word_character(c) || c == '-' || c == '$';
}

/* Reads one name, or a set in braces. */
static WrittenSet read_set(Planner *planner, const char **at, const char *end) {
    Arena *arena = planner->arena;
    Resolver *resolver = planner->analysis->resolver;
    WrittenSet set = {.known = bitset_copy(arena, resolver->nothing)};
    Bitset *excluded = bitset_copy(arena, resolver->nothing);
    int open = 0;
    for (bool is_whole = false; *at < end && !is_whole;) {
        Span word = {*at, 0};
        while (is_name_character(word.start[word.length]))
            word.length++;
        const char *name = span_copy(arena, word);
        if (*name == '-')
            bitset_or(excluded, resolver_named(resolver, name + 1));
        else if (*name && !bitset_is_empty(resolver_named(resolver, name)))
            bitset_or(set.known, resolver_named(resolver, name));
        else if (*name && !strchr(name, '$'))
            PUSH(arena, set.unknown, name);
        open += (**at == '{') - (**at == '}');
        is_whole = !open && (word.length || **at == '}');
        *at += **at == '#' ? strcspn(*at, "\n") : word.length + !word.length;
    }
    bitset_subtract(set.known, excluded);
    return set;
}

static bool has_class(const TeStatement *statement, const char *name) {
    for (size_t i = statement->before_colon; i < statement->words.count; i++)
        if (span_is(statement->words.items[i], name))
            return true;
    return false;
}

static void add_rule(Planner *planner, const TeStatement *statement, WrittenRules *rules) {
    Span keyword = statement->words.items[0];
    bool is_allow = span_is(keyword, "allow");
    bool sets = is_allow ? has_class(statement, "property_service") : span_is(keyword, "set_prop");
    bool reads = is_allow ? has_class(statement, "file") : span_is(keyword, "get_prop");
    /* Recovery's policy is built without the assertions on properties. */
    if ((!sets && !reads) || (statement->depth && span_is(statement->wrapper, "recovery_only")))
        return;
    const File *file = statement->file;
    const char *at = keyword.start + keyword.length;
    const char *end = statement->text.start + statement->text.length;
    WrittenSet domains = read_set(planner, &at, end);
    WrittenSet types = read_set(planner, &at, end);
    PUSH(planner->arena, *rules,
         {domains, types, sets ? WANTS_TO_SET : WANTS_TO_READ, location_of(file, keyword.start)});
}

WrittenRules written_rules(Planner *planner, Fix *fix, const char *name) {
    WrittenRules rules = {0};
    TeStatements statements = nearby_statements(planner, fix, name);
    EACH (statement, statements)
        add_rule(planner, statement, &rules);
    return rules;
}

/* For a domain of another product, only the text can tell. */
static bool is_written_in(Planner *planner, const char *domain, const char *attribute) {
    TeStatements statements = nearby_statements(planner, &(Fix){0}, domain);
    EACH (statement, statements) {
        Span keyword = statement->words.items[0];
        if (span_is(keyword, "type") || span_is(keyword, "typeattribute")
                ? te_find_word(statement, attribute) != NULL
                : span_is(keyword, "app_domain") && equal(attribute, "appdomain"))
            return true;
    }
    return false;
}

static bool is_for(Planner *planner, const WrittenRule *rule, const char *attribute,
                   const char *const *exempt, bool is_member) {
    Resolver *resolver = planner->analysis->resolver;
    Bitset *wanted = bitset_copy(planner->arena, resolver_named(resolver, attribute));
    if (!is_member)
        bitset_invert(wanted);
    for (const char *const *name = exempt; *name; name++)
        bitset_subtract(wanted, resolver_named(resolver, *name));
    EACH (domain, rule->domains.unknown) {
        bool counts = is_written_in(planner, *domain, attribute) == is_member;
        for (const char *const *name = exempt; *name; name++)
            counts = counts && !is_written_in(planner, *domain, *name);
        if (counts)
            return true;
    }
    return bitset_intersects(wanted, rule->domains.known);
}

bool is_for_member(Planner *planner, const WrittenRule *rule, const char *attribute,
                   const char *const *exempt) {
    return is_for(planner, rule, attribute, exempt, true);
}

bool is_for_outsider(Planner *planner, const WrittenRule *rule, const char *attribute,
                     const char *const *exempt) {
    return is_for(planner, rule, attribute, exempt, false);
}
