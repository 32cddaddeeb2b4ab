#include "report/html_boundary.h"

#include "report/html_markup.h"
#include "report/html_picture.h"

static void write_names(Report *report, const Policy *policy, const Bitset *domains) {
    enum { FEW = 8 };
    Strings names = policy_sorted_names(report->arena, policy, domains);
    if (names.count > FEW)
        markup(report, "<details><summary>%zu domains</summary><code>%s</code></details>",
               names.count, join(report->arena, &names, ", "));
    else
        markup(report, "<code>%s</code>", join(report->arena, &names, ", "));
}

static void write_users(Report *report, const Crossings *crossings, const Crossing *crossing,
                        PropertyUse use) {
    const Policy *policy = crossings->policy;
    markup(report, "<td>");
    EACH_BIT (domain, crossing->faulty[use]) {
        const char *severity = SEVERITY_NAMES[crossing_severity(crossing, domain, use)];
        markup(report, "<mark class=\"%s\">%s (%s)</mark> ", severity, policy_name(policy, domain),
               severity);
    }
    Bitset *others = bitset_copy(report->arena, crossing->users[use]);
    bitset_subtract(others, crossing->faulty[use]);
    Bitset *lacking = bitset_copy(report->arena, crossings->domains);
    bitset_subtract(lacking, crossing->users[use]);
    if (bitset_count(others) > 2 * bitset_count(lacking) + 1) {
        markup(report, "all%s %s domains%s", bitset_is_empty(crossing->faulty[use]) ? "" : " other",
               crossings->side_name, bitset_is_empty(lacking) ? "" : " except ");
        write_names(report, policy, lacking);
    } else {
        write_names(report, policy, others);
    }
    markup(report, "</td>");
}

static void write_table(Report *report, const Crossings *crossings) {
    enum { MOST_LABELS = 3 };
    markup(report,
           "<details class=\"crossings\"><summary>Who uses which %s property (%zu "
           "type%s)</summary>\n<table><thead><tr><th>Property type</th><th>Set by</th><th>Read "
           "by</th></tr></thead><tbody>\n",
           crossings->owner_name, crossings->types.count, plural(crossings->types.count));
    EACH (crossing, crossings->types) {
        const char *type = policy_name(crossings->policy, (*crossing)->type);
        Strings labels = {0};
        EACH (entry, *contexts_of_type(report->device->property_contexts, type))
            PUSH(report->arena, labels, (*entry)->name);
        markup(report, "<tr><th scope=\"row\"><code>%s</code><small>%s</small></th>", type,
               join_some(report->arena, &labels, MOST_LABELS));
        write_users(report, crossings, *crossing, WANTS_TO_SET);
        write_users(report, crossings, *crossing, WANTS_TO_READ);
        markup(report, "</tr>\n");
    }
    markup(report, "</tbody></table></details>\n");
}

static void write_figure(Report *report, const Crossings *crossings) {
    size_t set = 0;
    size_t faulty = 0;
    EACH (crossing, crossings->types) {
        set += !bitset_is_empty((*crossing)->users[WANTS_TO_SET]);
        faulty += crossing_worst(*crossing) != SEVERITY_OFF;
    }
    markup(report, "<figure><figcaption>");
    if (!crossings->types.count) {
        markup(report, "No %s domain uses a %s property.</figcaption></figure>\n",
               crossings->side_name, crossings->owner_name);
        return;
    }
    markup(report, "The %s side uses %zu %s property type%s and sets %zu. ", crossings->side_name,
           crossings->types.count, crossings->owner_name, plural(crossings->types.count), set);
    if (faulty)
        markup(report, "<strong>%zu %s findings.</strong>", faulty, faulty == 1 ? "has" : "have");
    markup(report, "</figcaption>\n");
    picture_write(report, crossings);
    markup(report, "</figure>\n");
}

void boundary_write(Report *report) {
    const Device *device = report->device;
    Analysis *analysis = analysis_new(device->policy.resolver->run, device, &(Rules){0}, false);
    markup(report, "<section id=\"boundary\"><h2>The Treble boundary</h2>\n");
    if (!resolver_knows(analysis->resolver, "coredomain")) {
        markup(report, "<p>This policy has no <code>coredomain</code>, so its domains have no "
                       "sides.</p></section>\n");
        return;
    }
    const Sides *sides = sides_find(analysis);
    const Crossings both[] = {crossings_find(analysis, sides, report->result, SIDE_SYSTEM),
                              crossings_find(analysis, sides, report->result, SIDE_VENDOR)};
    markup(report, "<ul class=\"legend\"><li class=\"sets\">sets</li><li class=\"reads\">only "
                   "reads</li><li class=\"error\">error</li><li class=\"warning\">warning</li>"
                   "</ul>\n<div class=\"figures\">\n");
    for (size_t i = 0; i < COUNT_OF(both); i++)
        write_figure(report, &both[i]);
    markup(report, "</div>\n<p class=\"quiet\">A grey line has no error or warning in this report. "
                   "Left out: <code>init</code>, which serves both sides, and what "
                   "<code>dumpstate</code> reads.</p>\n");
    for (size_t i = 0; i < COUNT_OF(both); i++)
        if (both[i].types.count)
            write_table(report, &both[i]);
    markup(report, "</section>\n");
}
