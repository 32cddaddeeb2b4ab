#include "device/device_policy.h"

#include "policy/loader.h"
#include "statements/missing_names.h"
#include "syntax/cil_reader.h"

static const char *indented(Arena *arena, const char *lines) {
    Strings pieces = split(arena, lines, '\n');
    return join(arena, &pieces, "\n  ");
}

/* libsepol never saw the assertions, so their classes and permissions are checked here. */
static bool check_assertion_names(Run *run, const DevicePolicy *loaded) {
    Bitset *seen = bitset_new(run->arena, loaded->statements->pool->count);
    EACH (assertion, loaded->statements->assertions) {
        if (bitset_has(seen, assertion->access->index))
            continue;
        bitset_add(seen, assertion->access->index);
        MissingNames missing = {0};
        resolver_missing_access(loaded->resolver, assertion->access, &missing);
        EACH (name, missing)
            return FAIL_AT(run, assertion->where, "unknown %s '%s'%s", name->kind, name->name,
                           resolver_suggest(loaded->resolver, *name));
    }
    return true;
}

/* libsepol and our reader both say where CIL is wrong as PATH:LINE, inside their messages. */
static bool note_cil_faults(Run *run, const Files *files) {
    Strings lines = split(run->arena, or_empty(run->error), '\n');
    EACH (line, lines) {
        EACH (file, *files) {
            const char *place = format(run->arena, "%s:", (*file)->path);
            const char *at = strstr(*line, place);
            if (!at || !is_digit(at[strlen(place)]))
                continue;
            char *end = NULL;
            Location where = location_at(*file, (uint32_t)strtoul(at + strlen(place), &end, 10));
            Span message = span_trim(span_of(at == *line && *end == ':' ? end + 1 : *line));
            PUSH(run->arena, run->faults_in_error, {where, span_copy(run->arena, message), {0}});
            break;
        }
    }
    return false;
}

static void bind(Run *run, ExprPool *pool, DevicePolicy *loaded, const Statements *cil) {
    loaded->statements = cil;
    loaded->definitions = cil;
    loaded->resolver = resolver_new(run, pool, loaded->compiled, cil);
}

static bool compile(Run *run, ExprPool *pool, const Files *files, const Statements *cil,
                    DevicePolicy *loaded) {
    const char *refusal = NULL;
    loaded->compiled = policy_finish(run, policy_start_cil(run, files, &cil->omitted), &refusal);
    if (!loaded->compiled)
        return FAIL(run, "libsepol cannot compile the CIL (%s%s):\n  %s", files->items[0]->path,
                    files->count > 1 ? " and the files after it" : "",
                    indented(run->arena, refusal));
    loaded->kind = "cil";
    loaded->cil_files = *files;
    loaded->file = files->items[files->count - 1];
    loaded->was_compiled = true;
    bind(run, pool, loaded, cil);
    return cil_check_names(run, cil) &&
           (cil->opaque_construct || check_assertion_names(run, loaded));
}

bool device_policy_from_cil(Run *run, ExprPool *pool, const Files *files, DevicePolicy *loaded) {
    const Statements *cil = cil_read(run, pool, files);
    return (cil && compile(run, pool, files, cil, loaded)) || note_cil_faults(run, files);
}

static void note_divergence(Arena *arena, DevicePolicy *loaded) {
    Run trial = {.arena = arena};
    if (!check_assertion_names(&trial, loaded))
        PUSH(arena, loaded->skips,
             {"assertions on names that the precompiled policy lacks", trial.error});
    EACH (symbol, loaded->statements->symbols) {
        if ((*symbol)->kind != SYMBOL_TYPE ||
            policy_find_id(loaded->compiled, (*symbol)->name->name) != NO_ID)
            continue;
        PUSH(arena, loaded->notices,
             format(arena,
                    "the precompiled policy was not built from this CIL: it lacks %s (%s); --from "
                    "cil checks the CIL",
                    (*symbol)->name->name, location_string(arena, (*symbol)->declared)));
        return;
    }
}

bool device_policy_from_binary(Run *run, ExprPool *pool, const PolicyFiles *files,
                               DevicePolicy *loaded) {
    loaded->cil_files = files->cil;
    PolicyLoad *load = policy_start_binary(run, files->binary);
    /* Who asks for the binary gets it, whatever state the CIL is in. */
    Run lenient = {.arena = run->arena};
    Run *cil_run = files->is_binary_forced ? &lenient : run;
    const Statements *cil = files->cil.count ? cil_read(cil_run, pool, &files->cil) : NULL;
    if (cil && !cil_check_names(cil_run, cil))
        cil = NULL;
    const char *refusal = NULL;
    if (run->error)
        return note_cil_faults(run, &files->cil);
    if ((loaded->compiled = policy_finish(run, load, &refusal))) {
        loaded->kind = "precompiled";
        loaded->file = files->binary;
        loaded->no_statements_reason = lenient.error ? lenient.error : files->no_cil_reason;
        bind(run, pool, loaded, cil);
        if (cil)
            note_divergence(run->arena, loaded);
        return true;
    }
    Strings lines = split(run->arena, files->binary->size ? refusal : "the file is empty", '\n');
    refusal = join(run->arena, &lines, "; ");
    if (!cil || files->is_binary_forced)
        return FAIL_AT(run, location_at(files->binary, 0),
                       "libsepol cannot read this policy: %s\n  check the device's CIL files "
                       "instead: give its folder (with --from cil), or each file after --policy",
                       refusal);
    PUSH(run->arena, loaded->skips,
         {"precompiled policy",
          format(run->arena, "libsepol cannot read %s (%s), so the CIL was checked in its place",
                 files->binary->path, refusal)});
    return compile(run, pool, &files->cil, cil, loaded) || note_cil_faults(run, &files->cil);
}

bool is_system_policy_file(const File *file) {
    return !is_vendor_side(file->partition) && ends_with(file->path, "_sepolicy.cil");
}

bool device_policy_of_system(Run *run, ExprPool *pool, const DevicePolicy *whole,
                             DevicePolicy *loaded) {
    Files files = {0};
    EACH (file, whole->cil_files)
        if (is_system_policy_file(*file))
            PUSH(run->arena, files, *file);
    if (!files.count)
        return FAIL(run, "the vendor policy is older than the system's, so CTS checks the system's "
                         "CIL alone, and there is no plat_sepolicy.cil");
    return device_policy_from_cil(run, pool, &files, loaded);
}

const char *device_policy_no_assertions_reason(Arena *arena, const DevicePolicy *policy) {
    const Statements *cil = policy->definitions;
    if (!cil)
        return format(arena, "a binary policy holds no assertions, and %s",
                      policy->no_statements_reason);
    if (cil->opaque_construct)
        return format(arena,
                      "%s uses CIL's '%s', which Android's build never writes and the assertion "
                      "checker cannot follow",
                      location_string(arena, cil->opaque_location), cil->opaque_construct);
    return NULL;
}

bool device_policy_lacks_nlmsg(const DevicePolicy *policy) {
    return policy->was_compiled && policy->statements->are_nlmsg_rules_set_aside;
}
