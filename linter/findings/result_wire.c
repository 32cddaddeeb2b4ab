#include "findings/result_wire.h"

static void wire_rule(Wire *wire, const Rules *rules, const Rule **rule) {
    const char *id = *rule ? (*rule)->id : NULL;
    wire_string(wire, &id);
    if (!wire->out)
        *rule = rules_find(rules, id);
}

static void wire_labels(Wire *wire, ContextEntries *labels) {
    WIRE_LIST(wire, *labels);
    EACH (label, *labels) {
        ContextEntry *entry = wire_object(wire, *label, sizeof *entry);
        wire_string(wire, &entry->name);
        WIRE(wire, entry->is_exact);
        wire_location(wire, &entry->where);
        *label = entry;
    }
}

static void wire_finding(Wire *wire, const Rules *rules, Finding *finding) {
    const char **const texts[] = {&finding->headline, &finding->detail,     &finding->gate,
                                  &finding->fix,      &finding->domain,     &finding->type,
                                  &finding->property, &finding->class_name, &finding->attribute,
                                  &finding->entry,    &finding->cause,      &finding->subject};
    wire_rule(wire, rules, &finding->rule);
    WIRE(wire, finding->severity);
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        wire_string(wire, texts[i]);
    wire_strings(wire, &finding->permissions);
    wire_strings(wire, &finding->numbers);
    wire_labels(wire, &finding->labels);
    wire_location(wire, &finding->where);
    wire_location(wire, &finding->assertion);
    WIRE_LIST(wire, finding->related);
    EACH (related, finding->related) {
        wire_string(wire, &related->message);
        wire_location(wire, &related->where);
        WIRE(wire, related->is_quoted_in_text);
    }
    WIRE(wire, finding->call);
    WIRE(wire, finding->is_version_conflict);
    WIRE(wire, finding->is_repeat);
}

static void wire_findings(Wire *wire, const Rules *rules, Findings *findings) {
    WIRE_LIST(wire, *findings);
    EACH (finding, *findings)
        wire_finding(wire, rules, *finding = wire_object(wire, *finding, sizeof **finding));
}

/* Carries the map's entry for one key. */
static void wire_entry(Wire *wire, Map *map, const char *key) {
    const char *value = map_get(map, key);
    wire_string(wire, &value);
    if (value && !wire->out)
        map_put(wire->arena, map, key, value);
}

void wire_result(Wire *wire, const Rules *rules, Result *result) {
    wire_findings(wire, rules, &result->findings);
    wire_findings(wire, rules, &result->waived);
    wire_findings(wire, rules, &result->baselined);
    wire_findings(wire, rules, &result->inherited);
    WIRE_LIST(wire, result->rules_run);
    EACH (rule, result->rules_run)
        wire_rule(wire, rules, rule);
    WIRE_LIST(wire, result->skips);
    EACH (skip, result->skips) {
        wire_string(wire, &skip->what);
        wire_string(wire, &skip->reason);
        wire_entry(wire, &result->skip_briefs, skip->what);
        wire_entry(wire, &result->old_words, skip_words(wire->arena, skip));
    }
    wire_strings(wire, &result->notices);
    EACH (notice, result->notices)
        wire_entry(wire, &result->old_words, *notice);
    wire_strings(wire, &result->details);
    WIRE(wire, result->assertions_checked);
    WIRE(wire, result->is_of_properties_only);
    WIRE(wire, result->is_unfinished);
    WIRE_LIST(wire, result->assertion_files);
    EACH (file, result->assertion_files) {
        wire_string(wire, &file->path);
        WIRE(wire, file->ran);
        WIRE(wire, file->gated_off);
        WIRE(wire, file->passed_over);
        wire_strings(wire, &file->missing_names);
    }
}
