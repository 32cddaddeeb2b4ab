#include "report/json.h"

#include "report/json_writer.h"

void json_put_location(Arena *arena, json_object *object, const char *key, Location where) {
    if (!where.file)
        return;
    json_object *location = json_put_object(object, key);
    json_put_text(arena, location, "path", where.file->path);
    if (where.line)
        json_put_number(location, "line", where.line);
    if (where.origin_path) {
        json_object *origin = json_put_object(location, "origin");
        json_put_text(arena, origin, "path", where.origin_path);
        json_put_number(origin, "line", where.origin_line);
    }
}

static void put_offer(Arena *arena, json_object *object, const Offer *offer) {
    json_put_text(arena, object, "fix_safety", offer->safety == FIX_SAFE ? "safe" : "unsafe");
    json_object *edits = json_put_array(object, "edits");
    EACH (edit, offer->edits) {
        json_object *entry = json_append_object(edits);
        json_put_text(arena, entry, "path", edit->file->path);
        json_put_number(entry, "line", edit->line);
        json_put_number(entry, "end_line", edit->end_line);
        json_put_text(arena, entry, "text", edit->text);
    }
}

json_object *json_of_finding(Report *report, const Finding *finding) {
    Arena *arena = report->arena;
    json_object *object = json_object_new_object();
    json_put_text(arena, object, "rule", finding->rule->id);
    json_put_text(arena, object, "severity", SEVERITY_NAMES[finding->severity]);
    json_put_text(arena, object, "message", finding_message(arena, finding));
    json_put_text(arena, object, "domain", finding->domain);
    json_put_text(arena, object, "type", finding->type);
    json_put_text(arena, object, "property", finding->property);
    json_put_text(arena, object, "attribute", finding->attribute);
    json_put_text(arena, object, "entry", finding->entry);
    json_put_text(arena, object, "cause", finding->cause);
    json_put_text(arena, object, "class", finding->class_name);
    if (finding->permissions.count)
        json_put_strings(arena, object, "permissions", &finding->permissions);
    /* A property type that labels nothing has an empty list. */
    if (finding->labels.count || (finding->class_name && finding->rule->command == COMMAND_CHECK)) {
        json_object *labels = json_put_array(object, "labels");
        EACH (entry, finding->labels) {
            json_object *label = json_append_object(labels);
            json_put_text(arena, label, "name", (*entry)->name);
            json_put(label, "exact", json_object_new_boolean((*entry)->is_exact));
            json_put_location(arena, label, "location", (*entry)->where);
        }
    }
    json_put_location(arena, object, "location", finding->where);
    json_put_location(arena, object, "assertion", finding->assertion);
    json_object *places = json_put_array(object, "related");
    EACH (related, finding->related) {
        json_object *place = json_append_object(places);
        json_put_text(arena, place, "message", related->message);
        json_put_location(arena, place, "location", related->where);
    }
    json_put_text(arena, object, "gate", finding->gate);
    json_put_text(arena, object, "fix", finding->fix);
    if (finding->offer)
        put_offer(arena, object, finding->offer);
    json_put_text(arena, object, "no_edits", finding->no_offer_reason);
    if (finding->targets.count)
        json_put_strings(arena, object, "targets", &finding->targets);
    if (finding->folded)
        json_put_number(object, "more", finding->folded);
    json_put_text(arena, object, "fingerprint", finding->fingerprint);
    return object;
}

static void put_build(Arena *arena, json_object *device, const SourceBuild *build) {
    json_put_text(arena, device, "variant", build->variant);
    json_object *sources = json_put_object(device, "sources");
    EACH (folder, build->folders)
        if (folder == build->folders.items || !equal(folder[-1].name, folder->name)) {
            Strings paths = source_build_folders(arena, build, folder->name);
            json_put_strings(arena, sources, folder->name, &paths);
        }
}

static void put_facts(Arena *arena, json_object *facts, const Device *device) {
    json_put_number(facts, "sdk", (size_t)device->facts.sdk);
    json_object_object_add(
        facts, "launch_api",
        device->facts.is_launch_known ? json_object_new_int(device->facts.launch_api) : NULL);
    json_put_text(arena, facts, "vendor_policy", device->facts.vendor_policy);
    json_put_text(arena, facts, "policy", device->policy.kind);
    if (device->build)
        put_build(arena, facts, device->build);
}

void json_put_device(Arena *arena, json_object *document, const char *key, const Device *device) {
    put_facts(arena, json_put_object(document, key), device);
}

static void put_target(Arena *arena, json_object *object, const TargetOutcome *target) {
    json_put_text(arena, object, "target", target->name);
    json_put_text(arena, object, "product", target->product);
    json_put(object, "checked", json_object_new_boolean(target->device != NULL));
    if (target->device)
        put_facts(arena, object, target->device);
    else
        json_put_text(arena, object, "variant", target->variant);
    if (target->errors.count)
        json_put_strings(arena, object, "errors", &target->errors);
}

void json_put_setup(const Report *report, json_object *document) {
    json_put_text(report->arena, document, "configuration", report->config_path);
}

void json_put_notices(const Report *report, json_object *document, const Strings *notices) {
    Strings all = report->setup_notices;
    COPY_ON_PUSH(all);
    strings_extend(report->arena, &all, notices);
    json_put_strings(report->arena, document, "notices", &all);
}

static json_object *start_document(Report *report) {
    json_object *document = json_object_new_object();
    json_put_number(document, "version", JSON_REPORT_VERSION);
    json_put_setup(report, document);
    const TargetOutcome *first = NULL;
    EACH (target, report->targets)
        first = !first && target->device ? target : first;
    if (first)
        put_target(report->arena, json_put_object(document, "device"), first);
    else if (report->device)
        json_put_device(report->arena, document, "device", report->device);
    json_object *devices = report->targets.count ? json_put_array(document, "devices") : NULL;
    EACH (target, report->targets)
        put_target(report->arena, json_append_object(devices), target);
    return document;
}

void json_put_skips(Arena *arena, json_object *document, const Skips *skips) {
    json_object *array = json_put_array(document, "skipped");
    EACH (skip, *skips) {
        json_object *object = json_append_object(array);
        json_put_text(arena, object, "rule", skip->what);
        json_put_text(arena, object, "reason", skip->reason);
    }
}

void json_write_findings(Report *report) {
    Arena *arena = report->arena;
    const Result *result = report->result;
    json_object *document = start_document(report);
    json_put(document, "findings", json_findings_placeholder());
    json_put_skips(arena, document, &result->skips);
    json_put_number(document, "waived", result->waived.count + result->baselined.count);
    if (result->inherited.count)
        json_put_number(document, "inherited", result->inherited.count);
    json_put_notices(report, document, &result->notices);
    if (result_has_run(result, "neverallow"))
        json_put_number(document, "assertions", result->assertions_checked);
    json_object *files =
        result->assertion_files.count ? json_put_array(document, "rule_files") : NULL;
    EACH (summary, result->assertion_files) {
        json_object *file = json_append_object(files);
        json_put_text(arena, file, "path", summary->path);
        json_put_number(file, "ran", summary->ran);
        json_put_number(file, "gated_off", summary->gated_off);
        json_put_number(file, "passed_over", summary->passed_over);
        json_put_strings(arena, file, "missing_names", &summary->missing_names);
    }
    json_write(report, document, json_of_finding, result->findings.count);
}

static void put_record(Arena *arena, json_object *object, const Record *record) {
    EACH (field, record->fields) {
        json_object *array =
            field->kind == FIELD_RECORDS ? json_put_array(object, field->key) : NULL;
        EACH (child, field->records)
            put_record(arena,
                       array ? json_append_object(array) : json_put_object(object, field->key),
                       *child);
        if (field->kind == FIELD_TEXT)
            json_put_text(arena, object, field->key, field->text);
        else if (field->kind == FIELD_FLAG)
            json_put(object, field->key, json_object_new_boolean(field->number != 0));
        else if (field->kind == FIELD_NUMBER)
            json_put_number(object, field->key, field->number);
        else if (field->kind == FIELD_NAMES)
            json_put_strings(arena, object, field->key, &field->names);
    }
    json_put_location(arena, object, "location", record->where);
}

void json_write_answer(Report *report, const Record *answer) {
    json_object *document = start_document(report);
    put_record(report->arena, document, answer);
    if (report->setup_notices.count)
        json_put_notices(report, document, &(Strings){0});
    if (report->device)
        json_put_skips(report->arena, document, &report->device->skips);
    json_write(report, document, NULL, 0);
}
