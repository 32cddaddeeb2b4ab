#include "checks/seapp_contexts.h"

#include "analysis/builds.h"
#include "base/android.h"
#include "checks/label_finding.h"
#include "labels/path_regex.h"

typedef struct {
    Checker *checker;
    const Rule *rule;
    Map by_identity; /* lists of the entries so far */
    const SeappLine *entry;
    Draft worst; /* of the entry's faults */
} Search;

static bool cts_reads(const Search *search, const SeappLine *line) {
    return line->partition == PARTITION_SYSTEM || line->partition == PARTITION_VENDOR ||
           search->checker->device->facts.sdk >= ANDROID_16;
}

/* For a test that checkseapp has had since that version. Shipped firmware shows that CTS does not
 * hold an older vendor to it. */
static unsigned checkseapp_refusers(const Search *search, int since_sdk) {
    if (build_sdk(search->checker->device, search->entry->partition) < since_sdk)
        return 0;
    return REFUSED_BY_BUILD | (cts_reads(search, search->entry) ? REFUSED_BY_CTS : 0);
}

/* A line gets one finding: its first fault that is refused, or else its first. Gives that finding
 * if this is the one. */
static Finding *note_fault(Search *search, LineFault fault, unsigned refusers) {
    const SeappLine *entry = search->entry;
    if (!fault.cause || search->worst.refusers || (search->worst.finding.cause && !refusers))
        return NULL;
    search->worst =
        (Draft){.finding = {.rule = search->rule,
                            .domain = entry->values[SEAPP_DOMAIN],
                            .entry = entry->selectors.count
                                         ? join(search->checker->arena, &entry->selectors, " ")
                                         : entry->text,
                            .where = entry->where},
                .partition = entry->partition,
                .refusers = refusers};
    draft_set_fault(&search->worst, fault);
    return &search->worst.finding;
}

static bool labels_a_path(const Device *device, const char *type) {
    EACH (label, device->labels.of_kind[FILE_CONTEXTS])
        if (equal(or_empty((*label)->type), type))
            return true;
    return false;
}

static void check_domain(Search *search, const char *domain) {
    LineFault fault = type_fault(search->checker, domain, (const char *[]){"domain", NULL});
    if (!fault.cause)
        return;
    /* checkseapp takes any type, and until Android 12 any attribute. */
    unsigned refusers =
        checkseapp_refusers(search, equal(fault.cause, "attribute") ? ANDROID_12 : 0);
    Finding *finding = note_fault(search, fault, equal(fault.cause, "kind") ? 0 : refusers);
    if (finding && !search->worst.refusers)
        finding->gate = "no build or test refuses this, but an app can start only in a domain";
}

static void check_data_type(Search *search, const char *type) {
    Checker *checker = search->checker;
    LineFault fault = type_fault(checker, type, (const char *[]){"app_data_file_type", NULL});
    bool lacks_attribute = equal(or_empty(fault.cause), "kind");
    if (lacks_attribute && checker->device->facts.sdk < ANDROID_12)
        return;
    int since_sdk = equal(or_empty(fault.cause), "undeclared") ? 0 : ANDROID_12;
    Finding *finding = note_fault(search, fault, checkseapp_refusers(search, since_sdk));
    if (finding && !search->worst.refusers)
        finding->gate = "the build refuses this only from Android 12, and this policy is older";
    if (finding) {
        finding->type = type;
        relate_declaration(checker, finding, type);
    }
    /* A type that labels a path must not get the attribute. */
    if (finding && lacks_attribute && labels_a_path(checker->device, type))
        finding->fix =
            "give the app's data a type that file_contexts does not use, with file_type, "
            "data_file_type, core_data_file_type and app_data_file_type";
}

static void check_signer(Search *search) {
    const char *const *values = search->entry->values;
    bool is_excused = search->checker->device->facts.sdk >= ANDROID_11 &&
                      equal(or_empty(values[SEAPP_IS_PRIV_APP]), "true");
    if (values[SEAPP_NAME] && !is_excused &&
        (!values[SEAPP_SEINFO] || equal(values[SEAPP_SEINFO], "default")))
        note_fault(search,
                   (LineFault){"no-signer",
                               format(search->checker->arena,
                                      "any app could call itself %s, as the entry names no signer",
                                      values[SEAPP_NAME]),
                               "add the seinfo that mac_permissions.xml gives the app's signer, "
                               "such as seinfo=platform"},
                   REFUSED_BY_BOOT);
}

static bool value_matches(Run *run, const SeappLine *assertion, SeappKey key, const char *value) {
    const char *regex = assertion->values[key];
    if (!value)
        return equal(regex, "\"\"");
    if (!strpbrk(regex, REGEX_METACHARACTERS "\\"))
        return equal(regex, value);
    return pattern_matches_once(run, span_of(regex), value, assertion->where);
}

static void check_assertion(Search *search, const SeappLine *assertion, int since_sdk) {
    Checker *checker = search->checker;
    if (assertion->fault.cause || assertion->has_newer_key)
        return;
    for (SeappKey key = 0; key < SEAPP_KEY_COUNT; key++)
        if (assertion->values[key] &&
            !value_matches(checker->run, assertion, key, search->entry->values[key]))
            return;
    Finding *finding = note_fault(
        search,
        (LineFault){"neverallow",
                    format(checker->arena, "the entry breaks 'neverallow %s'", assertion->text),
                    "change the entry so that it differs from the neverallow in one key; usually "
                    "the app needs a domain of its own, or the user that goes with this domain"},
        checkseapp_refusers(search, since_sdk));
    if (finding && checker->device->labels.seapp.assertions.count)
        finding_relate(checker->arena, finding, "the neverallow", assertion->where, false);
}

/* The build does not install its neverallow lines, so for a built device the record has them. */
static void check_assertions(Search *search) {
    const Device *device = search->checker->device;
    EACH (assertion, device->labels.seapp.assertions)
        if (!is_vendor_side((*assertion)->partition) ||
            (*assertion)->partition == search->entry->partition)
            check_assertion(search, *assertion, 0);
    if (device->build || device->labels.seapp.assertions.count)
        return;
    EACH (known, search->rule->seapp_assertions)
        if (device->facts.sdk >= known->min_sdk &&
            (!known->max_sdk || device->facts.sdk <= known->max_sdk))
            check_assertion(search, known->line, known->min_sdk);
}

static unsigned duplicate_refusers(const Search *search, const SeappLine *first) {
    Arena *arena = search->checker->arena;
    const SeappLine *entry = search->entry;
    unsigned refusers = 0;
    /* checkseapp compares the text; libselinux has compared the meaning since 14 QPR2. */
    if (equal(join(arena, &first->selectors, ""), join(arena, &entry->selectors, "")))
        refusers = (first->partition == entry->partition ? REFUSED_BY_BUILD : 0) |
                   (cts_reads(search, first) && cts_reads(search, entry) ? REFUSED_BY_CTS : 0);
    if (is_from_14_qpr2(search->checker->device) &&
        is_vendor_side(first->partition) == is_vendor_side(entry->partition))
        refusers |= REFUSED_BY_BOOT;
    return refusers;
}

static void check_duplicates(Search *search) {
    enum { MOST_COMPARED = 16 };
    Arena *arena = search->checker->arena;
    const SeappLine *entry = search->entry;
    const char *identity =
        entry->has_newer_key ? join(arena, &entry->selectors, " ") : seapp_identity(arena, entry);
    void **slot = map_slot(arena, &search->by_identity, identity, strlen(identity));
    SeappLines *earlier = *slot = *slot ? *slot : NEW(arena, SeappLines);
    EACH (first, *earlier) {
        unsigned refusers = duplicate_refusers(search, *first);
        bool is_same =
            equal(or_empty((*first)->values[SEAPP_DOMAIN]), or_empty(entry->values[SEAPP_DOMAIN]));
        Finding *finding = note_fault(
            search,
            (LineFault){is_same ? "repeat" : "conflict", "another entry selects the same apps",
                        (*first)->partition == PARTITION_SYSTEM &&
                                entry->partition != PARTITION_SYSTEM
                            ? "the platform's entry stays: delete this one, or narrow it with name="
                            : "delete one of the two, or narrow one with name="},
            refusers);
        if (!finding)
            continue;
        finding_relate(arena, finding, "the other entry", (*first)->where, false);
        if (!refusers)
            finding->gate =
                "no build or test of this release compares the two, but only one takes effect";
    }
    if (earlier->count < MOST_COMPARED)
        PUSH(arena, *earlier, entry);
}

static void check_side(Search *search) {
    Checker *checker = search->checker;
    const Device *device = checker->device;
    const char *domain = search->entry->values[SEAPP_DOMAIN];
    if (!domain || !is_vendor_side(search->entry->partition) || !is_from_14_qpr2(device) ||
        !type_is_in(checker->analysis, domain, "coredomain"))
        return;
    unsigned refusers = device->build && device->build->checks_vendor_seapp ? REFUSED_BY_BUILD : 0;
    if (device->facts.vsr_api > ANDROID_14)
        refusers = REFUSED_BY_BUILD | REFUSED_BY_CTS;
    Finding *finding = note_fault(
        search,
        (LineFault){
            "coredomain",
            format(checker->arena, "a vendor entry puts apps in %s, a coredomain", domain),
            "move the entry, with the app and its domain, to system_ext or product; or give "
            "the app a vendor domain"},
        refusers);
    if (finding)
        relate_declaration(checker, finding, domain);
}

static void check_line(Search *search, const SeappLine *line, bool is_assertion) {
    search->entry = line;
    search->worst = (Draft){0};
    note_fault(search, line->fault, checkseapp_refusers(search, 0));
    if (!line->fault.cause && !is_assertion) {
        if (line->values[SEAPP_DOMAIN])
            check_domain(search, line->values[SEAPP_DOMAIN]);
        if (line->values[SEAPP_TYPE])
            check_data_type(search, line->values[SEAPP_TYPE]);
        check_signer(search);
        check_assertions(search);
        check_duplicates(search);
        check_side(search);
    }
    if (search->worst.finding.cause)
        checker_report(search->checker, &search->worst);
}

static void check_signers(Checker *checker, const Rule *rule) {
    const MacPermissions *permissions = &checker->device->labels.mac_permissions;
    EACH (signer, permissions->signers) {
        LineFault fault = signer_fault(checker->arena, permissions, signer);
        if (!fault.cause)
            continue;
        Draft draft = {.finding = {.rule = rule,
                                   .entry = join(checker->arena, &signer->seinfos, " "),
                                   .where = signer->where},
                       .partition = signer->where.file->partition,
                       .refusers = REFUSED_BY_BOOT};
        draft_set_fault(&draft, fault);
        checker_report(checker, &draft);
    }
}

const char *check_seapp_contexts(Checker *checker, const Rule *rule) {
    Search search = {.checker = checker, .rule = rule};
    EACH (fault, checker->device->labels.mac_permissions.faults)
        checker_report(checker, &(Draft){.finding = {.rule = rule,
                                                     .cause = "xml",
                                                     .headline = fault->message,
                                                     .fix = "correct the XML",
                                                     .where = fault->where},
                                         .partition = fault->where.file->partition,
                                         .refusers = REFUSED_BY_BUILD});
    check_signers(checker, rule);
    EACH (assertion, checker->device->labels.seapp.assertions)
        check_line(&search, *assertion, true);
    EACH (entry, checker->device->labels.seapp.entries)
        check_line(&search, *entry, false);
    return checker->device->contexts_files[SEAPP_CONTEXTS].count ? NULL : "no seapp_contexts given";
}
