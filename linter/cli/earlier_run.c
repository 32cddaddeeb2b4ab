/* The tree before a change is, as a rule, the tree after the last one, which a hook has judged. So
 * each run leaves an account of its result in the cache, keyed on the snapshot and on all else that
 * we are given: our own file, the programs, the options, the configuration, the target and the
 * date.
 *
 * A run also reads what git does not track, such as the platform. The account holds a digest of all
 * that the disk answered. It is used only if the later run, now, had the very same answers: the
 * earlier one would then ask what it asked before, and hear the same. If anything else could have
 * mattered, as when m4 runs a command, the earlier tree is judged again. An account never stands
 * for the later tree. */
#include "cli/earlier_run.h"

#include "base/background.h"
#include "base/path.h"
#include "base/wire.h"
#include "cli/lint_steps.h"
#include "files/cache.h"
#include "files/git_tree.h"
#include "findings/accepted.h"

#include <unistd.h>

typedef struct {
    Digest disk;
    const char *error; /* NULL if it was judged */
    Span finding_keys;
    Strings words; /* its notices and `skip_words` */
} Account;

struct EarlierRun {
    Arena *arena;
    const GitChange *change;
    const Invocation *later;
    const File *later_config, *config;
    RuleCommand command;
    Cache *cache;
    Span stored; /* empty: none */
    Background *background;
};

static void wire_account(Wire *wire, Account *account) {
    WIRE(wire, account->disk);
    wire_string(wire, &account->error);
    wire_span(wire, &account->finding_keys);
    wire_strings(wire, &account->words);
}

static Account read_account(Arena *arena, Span bytes) {
    Account account = {0};
    Wire wire = wire_from(arena, bytes);
    wire_account(&wire, &account);
    return account;
}

static void write_account(Account account, const Result *result, Text *out) {
    Arena *arena = out->arena;
    Text keys = {.arena = arena};
    if (result) {
        result_pack_keys(arena, result, &keys);
        strings_extend(arena, &account.words, &result->notices);
        EACH (skip, result->skips)
            PUSH(arena, account.words, skip_words(arena, skip));
    }
    account.finding_keys = (Span){text_string(&keys), keys.length};
    Wire wire = wire_to(out);
    wire_account(&wire, &account);
}

static void judge_earlier(void *argument, Text *answer) {
    const EarlierRun *earlier = argument;
    Run separate = {.arena = answer->arena};
    Invocation before =
        invocation_new(git_tree_for(&separate, earlier->change->before), earlier->later->options);
    before.target = earlier->later->target;
    Result *result = invocation_load_config(&before, earlier->config)
                         ? lint_find(&before, earlier->command)
                         : NULL;
    const char *error = result ? NULL : separate.error;
    /* A baseline that the change itself adds is simply not there yet. */
    if (result)
        lint_apply_baseline(&before, result);
    write_account((Account){.error = error}, result, answer);
}

static void add_call(const Invocation *later, Hasher *key) {
    const Options *options = later->options;
    EACH (word, options->words)
        if (!equal(*word, "--staged") && !starts_with(*word, "--commit") &&
            *word != options->commit)
            hasher_add(key, span_of(*word));
    for (char **variable = environ; *variable; variable++)
        if (starts_with(*variable, "ANDROID_") || starts_with(*variable, "TARGET_"))
            hasher_add(key, span_of(*variable));
    Arena *arena = later->run->arena;
    hasher_add(key, span_of(options->command));
    hasher_add(key, span_of(later->target ? or_empty(later->target->product) : ""));
    hasher_add(key, span_of(later->target ? or_empty(later->target->variant) : ""));
    hasher_add(key, span_of(path_real(arena, ".")));
    hasher_add(key, span_of(lint_today(arena)));
}

/* False if there can be no account. */
static bool make_key(const EarlierRun *earlier, const Tree *snapshot, const File *config,
                     Digest *key) {
    const ProgramChoice *programs = &earlier->later->config->input.checkout.programs;
    Hasher hasher;
    if (((const GitTree *)earlier->change->before)->unreadable.count ||
        !cache_start_own_key(earlier->cache, programs->m4 ? programs->m4 : "m4",
                             programs->checkpolicy ? programs->checkpolicy : "checkpolicy",
                             &hasher))
        return false;
    Digest tracked = git_tree_digest(snapshot);
    hasher_add(&hasher, digest_span(&tracked));
    hasher_add(&hasher, span_of(config ? config->path : ""));
    hasher_add(&hasher, config ? file_span(config) : span_of(""));
    add_call(earlier->later, &hasher);
    *key = hasher_finish(&hasher);
    return true;
}

EarlierRun *earlier_run_start(const GitChange *change, const Invocation *later, const File *config,
                              RuleCommand command, bool may_run_ahead) {
    Arena *arena = later->run->arena;
    EarlierRun *earlier = NEW(arena, EarlierRun);
    *earlier =
        (EarlierRun){arena,
                     change,
                     later,
                     config,
                     config,
                     command,
                     .cache = cache_open(arena, !later->options->input.checkout.has_no_cache)};
    if (!change->has_parent)
        return earlier;
    if (config && git_tree_has_changed(change->after, config->path)) {
        Tree *before = git_tree_for(run_apart(arena), change->before);
        if (before->kind(before, config->path) != ENTRY_NONE)
            earlier->config = before->read(before, config->path);
    }
    Digest key;
    bool is_stored = make_key(earlier, change->before, earlier->config, &key) &&
                     cache_get(earlier->cache, key, &earlier->stored);
    if (!is_stored && may_run_ahead)
        earlier->background = background_start(arena, judge_earlier, earlier);
    return earlier;
}

static bool can_be_stored(const Invocation *later) {
    return !((const GitTree *)later->tree)->has_unseen_reads && later->device->build &&
           !later->device->build->has_run_command;
}

static Account find_account(EarlierRun *earlier, const Digest *disk) {
    Arena *arena = earlier->arena;
    if (earlier->stored.length && disk) {
        Account account = read_account(arena, earlier->stored);
        if (span_equal(digest_span(&account.disk), digest_span(disk)))
            return account;
    }
    if (earlier->background)
        return read_account(arena, background_finish(earlier->background));
    Text answer = {.arena = arena};
    judge_earlier(earlier, &answer);
    return read_account(arena, (Span){answer.data, answer.length});
}

/* What names a changed file is news, even if it was said before. */
static void mark_old_words(const EarlierRun *earlier, const Strings *words, Result *result) {
    EACH (said, *words) {
        bool is_news = false;
        EACH (path, earlier->change->changed_paths)
            is_news = is_news || strstr(*said, *path);
        if (!is_news)
            map_put(earlier->arena, &result->old_words, *said, *said);
    }
}

void earlier_run_subtract(EarlierRun *earlier, Result *result) {
    Arena *arena = earlier->arena;
    const Invocation *later = earlier->later;
    Digest key;
    Digest disk = {0};
    bool is_stored = can_be_stored(later) &&
                     make_key(earlier, earlier->change->after, earlier->later_config, &key);
    if (is_stored) {
        Text bytes = {.arena = arena};
        write_account((Account){.disk = disk = git_tree_disk_digest(later->tree)}, result, &bytes);
        cache_put(earlier->cache, key, (Span){bytes.data, bytes.length});
    }
    if (!earlier->change->has_parent)
        return;
    Account account = find_account(earlier, is_stored ? &disk : NULL);
    mark_old_words(earlier, &account.words, result);
    result_drop_packed(arena, account.finding_keys, result);
    if (account.error && result->findings.count)
        PUSH(arena, result->notices,
             format(arena,
                    "the tree before this change cannot be checked (%.*s), so every finding that "
                    "is not "
                    "in the baseline counts as new",
                    (int)strcspn(account.error, "\n"), account.error));
}
