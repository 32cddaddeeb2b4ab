/* Loads the policy that the input prefers, and reads its text alongside. */
#include "device/device.h"
#include "policy/loader.h"
#include "statements/cil_reader.h"
#include "statements/conf_reader.h"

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

static void bind(Run *run, ExprPool *pool, DevicePolicy *loaded, const Statements *cil) {
    loaded->statements = cil;
    loaded->definitions = cil;
    loaded->resolver = resolver_new(run, pool, loaded->policy, cil);
}

static bool compile(Run *run, ExprPool *pool, const Files *files, const Statements *cil,
                    DevicePolicy *loaded) {
    const char *refusal = NULL;
    loaded->policy = policy_finish(run, policy_start_cil(run, files, &cil->omitted), &refusal);
    if (!loaded->policy)
        return FAIL(run, "libsepol cannot compile the CIL (%s%s):\n  %s", files->items[0]->path,
                    files->count > 1 ? " and the files after it" : "",
                    indented(run->arena, refusal));
    loaded->kind = "cil";
    loaded->file = files->items[files->count - 1];
    loaded->was_compiled = true;
    bind(run, pool, loaded, cil);
    return cil_check_names(run, cil) &&
           (cil->opaque_construct || check_assertion_names(run, loaded));
}

static bool read_and_compile(Run *run, ExprPool *pool, const Files *files, DevicePolicy *loaded) {
    const Statements *cil = cil_read(run, pool, files);
    return cil && compile(run, pool, files, cil, loaded);
}

/* checkpolicy and libsepol must both know nlmsg rules, and only a try tells of checkpolicy. */
static const File *sources_to_cil(Run *run, const Input *input, Statements *written) {
    const File *cil = NULL;
    if (written->nlmsg_rules.count && policy_knows_nlmsg())
        cil = sources_compile(&(Run){.arena = run->arena}, input, &written->omitted);
    if (cil)
        return cil;
    statements_set_aside_nlmsg(written);
    return sources_compile(run, input, &written->omitted);
}

static bool load_sources(Run *run, ExprPool *pool, const Input *input, DevicePolicy *loaded) {
    Statements *written = conf_read(run, pool, input->conf, input->sources);
    const File *cil = written ? sources_to_cil(run, input, written) : NULL;
    if (!cil)
        return false;
    Files files = {0};
    PUSH(run->arena, files, cil);
    if (input->technical_debt)
        PUSH(run->arena, files, input->technical_debt);
    if (!read_and_compile(run, pool, &files, loaded))
        return false;
    loaded->kind = "sources";
    loaded->statements = written;
    return true;
}

static void note_divergence(Arena *arena, Device *device) {
    const DevicePolicy *loaded = &device->loaded;
    Run trial = {.arena = arena};
    if (!check_assertion_names(&trial, loaded))
        PUSH(arena, device->skips,
             {"assertions on names that the precompiled policy lacks", trial.error});
    EACH (symbol, loaded->statements->symbols) {
        if ((*symbol)->kind != SYMBOL_TYPE ||
            policy_find_id(loaded->policy, (*symbol)->name->name) != NO_ID)
            continue;
        PUSH(arena, device->notices,
             format(arena,
                    "the precompiled policy was not built from this CIL: it lacks %s (%s); --from "
                    "cil checks the CIL",
                    (*symbol)->name->name, location_string(arena, (*symbol)->declared)));
        return;
    }
}

static bool load_binary(Run *run, ExprPool *pool, Device *device) {
    const Input *input = device->input;
    DevicePolicy *loaded = &device->loaded;
    PolicyLoad *load = policy_start_binary(run, input->binary);
    /* Who asks for the binary gets it, whatever state the CIL is in. */
    Run lenient = {.arena = run->arena};
    Run *cil_run = input->is_choice_forced ? &lenient : run;
    const Statements *cil = input->cil.count ? cil_read(cil_run, pool, &input->cil) : NULL;
    if (cil && !cil_check_names(cil_run, cil))
        cil = NULL;
    const char *refusal = NULL;
    if (run->error)
        return false;
    if ((loaded->policy = policy_finish(run, load, &refusal))) {
        loaded->kind = "precompiled";
        loaded->file = input->binary;
        loaded->no_statements_reason = lenient.error ? lenient.error : input->no_cil_reason;
        bind(run, pool, loaded, cil);
        if (cil)
            note_divergence(run->arena, device);
        return true;
    }
    Strings lines = split(run->arena, input->binary->size ? refusal : "the file is empty", '\n');
    refusal = join(run->arena, &lines, "; ");
    if (!cil || input->is_choice_forced)
        return FAIL_AT(run, location_at(input->binary, 0),
                       "libsepol cannot read this policy: %s\n  the device's CIL files are the way "
                       "round: give its folder (with --from cil), or each file after --policy",
                       refusal);
    PUSH(run->arena, device->skips,
         {"precompiled policy",
          format(run->arena, "libsepol cannot read %s (%s), so the CIL was checked in its place",
                 input->binary->path, refusal)});
    return compile(run, pool, &input->cil, cil, loaded);
}

bool device_load_policy(Run *run, ExprPool *pool, Device *device) {
    const Input *input = device->input;
    DevicePolicy *loaded = &device->loaded;
    bool is_loaded = false;
    if (input->conf)
        is_loaded = load_sources(run, pool, input, loaded);
    else if (input->prefers_cil)
        is_loaded = read_and_compile(run, pool, &input->cil, loaded);
    else
        is_loaded = load_binary(run, pool, device);
    if (is_loaded && loaded->was_compiled && loaded->statements)
        EACH (skip, loaded->statements->set_aside)
            PUSH(run->arena, device->skips, *skip);
    if (!is_loaded && input->stale_reason && !input->is_choice_forced)
        run->error = format(
            run->arena, "%s\n  init would compile it too, and not use the precompiled policy: %s",
            run->error, input->stale_reason);
    return is_loaded;
}

bool is_system_policy_file(const File *file) {
    return !is_vendor_side(file->partition) && ends_with(file->path, "_sepolicy.cil");
}

bool device_load_system_policy(Run *run, ExprPool *pool, const Device *device,
                               DevicePolicy *loaded) {
    Files files = {0};
    EACH (file, device->input->cil)
        if (is_system_policy_file(*file))
            PUSH(run->arena, files, *file);
    if (!files.count)
        return FAIL(run, "the vendor policy is older than the system's, so CTS checks the system's "
                         "CIL alone, and there is no plat_sepolicy.cil");
    return read_and_compile(run, pool, &files, loaded);
}
