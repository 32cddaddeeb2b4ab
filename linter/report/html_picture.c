/* A device has thousands of crossings. The picture names those with findings, then those that set
 * the most, and draws the rest as one node on each side. */
#include "report/html_picture.h"

#include "report/html_markup.h"

enum { MOST_FAULTY_NODES = 16, USUAL_NODES = 8, MOST_NODES = MOST_FAULTY_NODES + 1 };
enum { WIDTH = 660, LABEL_WIDTH = 236, TOP = 40, ROW = 22, LONGEST_LABEL = 32 };

typedef struct {
    Severity severity;
    size_t counts[USE_COUNT];
} Tally;

typedef struct {
    TypeId id;
    Tally tally;
    size_t order;
} Member;

typedef struct {
    LIST(Member) members;
    size_t named;
    uint8_t *node_of; /* by type id; `named` is the node of the rest */
    const char *rest_noun;
    bool is_left, folds_ties;
    int top;
} Column;

typedef struct {
    Column domains, types;
    Tally edges[MOST_NODES][MOST_NODES];
} Picture;

static void tally_add(Tally *tally, const Crossing *crossing, TypeId domain, PropertyUse use) {
    Severity severity = crossing_severity(crossing, domain, use);
    tally->severity = severity > tally->severity ? severity : tally->severity;
    tally->counts[use]++;
}

static int compare_tallies(const Tally *a, const Tally *b) {
    int order = COMPARE(b->severity, a->severity);
    for (int use = WANTS_TO_SET; !order && use >= WANTS_TO_READ; use--)
        order = COMPARE(b->counts[use], a->counts[use]);
    return order;
}

static int compare_importance(const void *first, const void *second) {
    const Member *a = first;
    const Member *b = second;
    int order = compare_tallies(&a->tally, &b->tally);
    return order ? order : COMPARE(a->id, b->id);
}

static int compare_order(const void *first, const void *second) {
    const Member *a = first;
    const Member *b = second;
    return a->order != b->order ? COMPARE(a->order, b->order) : compare_importance(a, b);
}

static size_t node_count(const Column *column) {
    return column->named + (column->named < column->members.count);
}

static void number_nodes(Column *column) {
    for (size_t i = 0; i < column->members.count; i++)
        column->node_of[column->members.items[i].id] =
            (uint8_t)(i < column->named ? i : column->named);
}

static void fill_column(Arena *arena, Column *column, const Tally *tallies, uint32_t type_count) {
    for (TypeId id = 0; id < type_count; id++)
        if (tallies[id].counts[WANTS_TO_READ] || tallies[id].counts[WANTS_TO_SET])
            PUSH(arena, column->members, {id, tallies[id], 0});
    SORT(column->members, compare_importance);
    EACH (member, column->members)
        column->named += column->named < (member->tally.severity ? MOST_FAULTY_NODES : USUAL_NODES);
    /* Of many domains that are alike, none is worth a name. */
    const Member *members = column->members.items;
    while (column->folds_ties && column->named && column->named + 1 < column->members.count &&
           !members[column->named - 1].tally.severity &&
           compare_tallies(&members[column->named - 1].tally, &members[column->named].tally) == 0)
        column->named--;
    column->named += column->named + 1 == column->members.count;
    column->node_of = NEW_ARRAY(arena, uint8_t, type_count);
    number_nodes(column);
}

static void choose_nodes(Arena *arena, const Crossings *crossings, Picture *picture) {
    uint32_t type_count = crossings->policy->type_count;
    Tally *of_domain = NEW_ARRAY(arena, Tally, type_count);
    Tally *of_type = NEW_ARRAY(arena, Tally, type_count);
    EACH (crossing, crossings->types) {
        for (PropertyUse use = WANTS_TO_READ; use <= WANTS_TO_SET; use++) {
            EACH_BIT (domain, (*crossing)->users[use]) {
                tally_add(&of_domain[domain], *crossing, domain, use);
                tally_add(&of_type[(*crossing)->type], *crossing, domain, use);
            }
        }
    }
    fill_column(arena, &picture->domains, of_domain, type_count);
    fill_column(arena, &picture->types, of_type, type_count);
}

static void count_edges(const Crossings *crossings, Picture *picture) {
    memset(picture->edges, 0, sizeof picture->edges);
    EACH (crossing, crossings->types)
        for (PropertyUse use = WANTS_TO_READ; use <= WANTS_TO_SET; use++)
            EACH_BIT (domain, (*crossing)->users[use])
                tally_add(&picture->edges[picture->domains.node_of[domain]]
                                         [picture->types.node_of[(*crossing)->type]],
                          *crossing, domain, use);
}

/* Each type goes near the domains of its boldest lines, so that fewer of those cross. */
static void untangle(Picture *picture) {
    enum { PRECISION = 100, BOLD = 1000, SOLID = 30 };
    Column *types = &picture->types;
    for (size_t type = 0; type < types->named; type++) {
        size_t sum = 0;
        size_t weights = 0;
        for (size_t domain = 0; domain < node_count(&picture->domains); domain++) {
            const Tally *edge = &picture->edges[domain][type];
            size_t weight = edge->severity               ? BOLD
                            : edge->counts[WANTS_TO_SET] ? SOLID
                                                         : edge->counts[WANTS_TO_READ] > 0;
            sum += weight * domain * PRECISION;
            weights += weight;
        }
        types->members.items[type].order = weights ? sum / weights : 0;
    }
    if (types->named)
        qsort(types->members.items, types->named, sizeof(Member), compare_order);
    number_nodes(types);
}

static int node_x(const Column *column) {
    return column->is_left ? LABEL_WIDTH : WIDTH - LABEL_WIDTH;
}

static int node_y(const Column *column, size_t node) {
    return column->top + (int)node * ROW;
}

static const char *tone_of(Severity severity) {
    return severity ? SEVERITY_NAMES[severity] : "fine";
}

static void write_edges(Report *report, const Picture *picture, Severity severity) {
    for (size_t domain = 0; domain < node_count(&picture->domains); domain++) {
        for (size_t type = 0; type < node_count(&picture->types); type++) {
            const Tally *edge = &picture->edges[domain][type];
            if (edge->severity != severity ||
                (!edge->counts[WANTS_TO_SET] && !edge->counts[WANTS_TO_READ]))
                continue;
            int from = node_y(&picture->domains, domain);
            int to = node_y(&picture->types, type);
            markup(report,
                   "<path class=\"edge %s %s\" data-ends=\"d%zu t%zu\" "
                   "d=\"M%d %dC%d %d %d %d %d %d\"/>\n",
                   edge->counts[WANTS_TO_SET] ? "sets" : "reads", tone_of(severity), domain, type,
                   node_x(&picture->domains), from, WIDTH / 2, from, WIDTH / 2, to,
                   node_x(&picture->types), to);
        }
    }
}

static const char *label_of(Arena *arena, const char *name) {
    enum { KEPT = LONGEST_LABEL / 2 - 1 };
    size_t length = strlen(name);
    return length > LONGEST_LABEL ? format(arena, "%.*s…%s", KEPT, name, name + length - KEPT)
                                  : name;
}

static void write_nodes(Report *report, const Policy *policy, const Column *column,
                        const char *letter) {
    enum { GAP = 10 };
    for (size_t node = 0; node < node_count(column); node++) {
        /* The first of the rest is the worst of them. */
        const Member *member = &column->members.items[node];
        bool is_rest = node == column->named;
        const char *name = is_rest ? format(report->arena, "%zu %s%s", column->members.count - node,
                                            node ? "other " : "", column->rest_noun)
                                   : policy_name(policy, member->id);
        markup(report, "<g class=\"node %s%s\" data-node=\"%s%zu\"",
               tone_of(member->tally.severity), is_rest ? " rest" : "", letter, node);
        if (!is_rest && member->tally.severity)
            markup(report, " data-name=\"%s\"", name);
        markup(report,
               "><title>%s</title><circle cx=\"%d\" cy=\"%d\" r=\"4\"/>"
               "<text x=\"%d\" y=\"%d\" dy=\"4\" text-anchor=\"%s\">%s</text></g>\n",
               name, node_x(column), node_y(column, node),
               node_x(column) + (column->is_left ? -GAP : GAP), node_y(column, node),
               column->is_left ? "end" : "start", label_of(report->arena, name));
    }
}

void picture_write(Report *report, const Crossings *crossings) {
    bool is_from_system = crossings->side == SIDE_SYSTEM;
    Picture *picture = NEW(report->arena, Picture);
    picture->domains =
        (Column){.rest_noun = "domains", .is_left = is_from_system, .folds_ties = true};
    picture->types = (Column){.rest_noun = "property types", .is_left = !is_from_system};
    choose_nodes(report->arena, crossings, picture);
    count_edges(crossings, picture);
    untangle(picture);
    count_edges(crossings, picture);
    int domains = (int)node_count(&picture->domains);
    int types = (int)node_count(&picture->types);
    int rows = domains > types ? domains : types;
    picture->domains.top = TOP + (rows - domains) * ROW / 2;
    picture->types.top = TOP + (rows - types) * ROW / 2;
    int height = TOP + rows * ROW - ROW / 4;
    markup(report,
           "<svg viewBox=\"0 0 %d %d\" role=\"group\" aria-label=\"%s domains and the %s "
           "properties that they use\">\n<rect class=\"half\" x=\"%d\" width=\"%d\" height=\"%d\"/>"
           "<path class=\"border\" d=\"M%d 0V%d\"/>\n<text class=\"side\" x=\"12\" y=\"18\">SYSTEM "
           "%s</text><text class=\"side\" x=\"%d\" y=\"18\" text-anchor=\"end\">VENDOR %s</text>\n",
           WIDTH, height, crossings->side_name, crossings->owner_name, WIDTH / 2, WIDTH / 2, height,
           WIDTH / 2, height, is_from_system ? "DOMAINS" : "PROPERTIES", WIDTH - 12,
           is_from_system ? "PROPERTIES" : "DOMAINS");
    for (Severity severity = SEVERITY_OFF; severity <= SEVERITY_ERROR; severity++)
        write_edges(report, picture, severity);
    write_nodes(report, crossings->policy, &picture->domains, "d");
    write_nodes(report, crossings->policy, &picture->types, "t");
    markup(report, "</svg>\n");
}
