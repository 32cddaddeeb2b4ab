/* Statements are run in order, and doubt travels with them. Whatever a statement reads adds to
 * `make->doubt`, and a variable keeps the doubt of the statement that assigned it.
 *
 * If a condition is in doubt, the real build may take the other branch. So both branches carry its
 * doubt: the one that is run, and the one that is skipped, whose variables are marked by name. */
#include "make/make.h"

#include "base/encoding.h"
#include "make/expansion.h"
#include "make/parser.h"
#include "make/scan.h"

static void visit_block(Make *make, const MakeStatements *block, bool is_run);

static void mark_read_only(Make *make, Span names) {
    Span name;
    while (make_spend(make, 1) && span_next_word(&names, &name)) {
        MakeVariable *variable = make_read(make, name);
        if (variable)
            variable->value.is_read_only = true;
        else
            make->host.refuse(
                make, format(&make->arena, "unknown variable: %s", excerpt(&make->arena, name)),
                make->doubt, MAKE_STOP_UNSET);
    }
}

static void add_part(Make *make, MakeValue *value, const MakeStatement *statement) {
    PUSH(&make->arena, value->parts, {statement->right, make->site});
}

static void replace_value(Make *make, MakeVariable *variable, const MakeStatement *statement,
                          Span expanded) {
    MakeValue *value = &variable->value;
    if (value->origin == MAKE_FROM_OVERRIDE && !statement->is_override)
        return;
    if (value->origin == MAKE_FROM_CALL) {
        make_fail(make, "kati cannot assign to '%s' inside the loop or call that sets it",
                  variable->name);
        return;
    }
    make_set(make, variable, expanded);
    value->origin = statement->is_override ? MAKE_FROM_OVERRIDE : MAKE_FROM_FILE;
    if (statement->sign != ':') {
        value->flavor = MAKE_RECURSIVE;
        value->text = statement->value;
        add_part(make, value, statement);
    }
    value->is_read_only = statement->is_final;
}

static void run_assignment(Make *make, const MakeStatement *statement, MakeNote *note) {
    Span name = make_expand(make, statement->left);
    if (!name.length) {
        make_refuse(make, "empty variable name");
        return;
    }
    if (span_is(name, ".KATI_READONLY")) {
        mark_read_only(make, make_expand(make, statement->right));
        return;
    }
    MakeVariable *variable = make_variable(make, name);
    MakeValue *value = &variable->value;
    char sign = statement->sign;
    bool expands = sign == ':' || (sign == '+' && value->flavor == MAKE_SIMPLE);
    Span expanded = expands ? make_expand(make, statement->right) : span_of("");
    Doubt doubt = make->doubt;
    if (sign == '+' || sign == '?')
        doubt_add(&doubt, value->doubt);
    if (value->obsolete) {
        make_use(make, name);
    } else if (value->flavor && sign == '?') {
        value->is_read_only |= statement->is_final;
    } else if (value->is_read_only && make->site) {
        doubt_add(&make->doubt, value->doubt);
        make_refuse(make, "cannot assign to readonly variable: %s", variable->name);
    } else if (value->flavor && sign == '+') {
        if (value->flavor == MAKE_SIMPLE)
            make_append(make, variable, expanded);
        else
            add_part(make, value, statement);
        value->is_read_only |= statement->is_final;
    } else {
        replace_value(make, variable, statement, expanded);
    }
    value->doubt = doubt;
    note->assigned = variable;
    note->added = expanded;
}

static void run_include(Make *make, const MakeStatement *statement) {
    Span pattern;
    for (Span rest = make_expand(make, statement->left);
         make_spend(make, 1) && span_next_word(&rest, &pattern);)
        make->host.include(make, span_copy(&make->arena, pattern), statement->is_optional);
}

static bool holds(Make *make, const MakeStatement *statement) {
    Span left = make_expand(make, statement->left);
    if (statement->kind == MAKE_IF_EQUAL)
        return span_equal(left, make_expand(make, statement->right));
    Span name = make_trim_right(left);
    if (strcspn(name.start, " \t\n\v\f\r") < name.length)
        make_refuse(make, "invalid syntax in conditional");
    const MakeVariable *variable = make_use(make, name);
    return variable && variable->value.text.length;
}

static void run_condition(Make *make, const MakeStatement *statement) {
    bool takes_body = holds(make, statement) != statement->is_negated;
    visit_block(make, takes_body ? &statement->body : &statement->otherwise, true);
    if (make->doubt.unknown || make->doubt.absent)
        visit_block(make, takes_body ? &statement->otherwise : &statement->body, false);
}

/* The mistakes that most often leave a line with no separator. */
static const char *separator_advice(const MakeStatement *statement) {
    bool lacks_space =
        span_starts_with(statement->code, "ifeq(") || span_starts_with(statement->code, "ifneq(");
    return lacks_space ? "; Android's make needs a space before the '(' of a condition" : "";
}

static size_t count_words(Span text, const char *part) {
    size_t count = 0;
    for (Span word; span_next_word(&text, &word);)
        count += span_contains(word, part);
    return count;
}

/* `rest` is what follows the targets' colon, up to an assignment's value or a recipe. */
static const char *rule_fault(Span targets, Span rest, bool assigns) {
    size_t patterns = count_words(targets, "%");
    const char *colon = assigns ? NULL : memchr(rest.start, ':', rest.length);
    if (patterns && (colon || patterns < count_words(targets, "")))
        return "mixed implicit and normal rules";
    if (!colon || !count_words(targets, ""))
        return NULL;
    Span pattern = make_before(rest, (size_t)(colon - rest.start));
    return count_words(pattern, "") == 1 && count_words(pattern, "%")
               ? NULL
               : "a rule with two colons needs one pattern with a '%' between them";
}

/* Most such lines are calls that expand to nothing. */
static void run_rule(Make *make, const MakeStatement *statement) {
    Span text = make_expand(make, statement->left);
    if (strspn(text.start, " \t\n;") == text.length) {
        if (statement->sign == ';')
            make_refuse(make, "missing rule before commands");
        return;
    }
    const char *colon = strchr(text.start, ':');
    if (!colon) {
        make_refuse(make, "missing separator%s", separator_advice(statement));
        return;
    }
    Span targets = make_before(text, (size_t)(colon - text.start));
    const char *rest = colon + 1 + (colon[1] == ':');
    size_t length = strcspn(rest, "=;");
    bool assigns = rest[length] ? rest[length] == '=' : statement->sign == '=';
    const char *fault = !length && (assigns || *rest)
                            ? "empty variable name"
                            : rule_fault(targets, (Span){rest, length}, assigns);
    if (fault)
        make_refuse(make, "%s", fault);
    else if (assigns && rest[length - 1] == ':' && statement->right && span_trim(targets).length)
        make_expand(make, statement->right);
    make->is_in_rule = !assigns;
}

static void run_statement(Make *make, const MakeStatement *statement, MakeNote *note) {
    MakeStatementKind kind = statement->kind;
    if (kind == MAKE_IF_EQUAL || kind == MAKE_IF_DEFINED) {
        run_condition(make, statement);
        return;
    }
    if (kind == MAKE_RECIPE) {
        if (!make->is_in_rule)
            visit_block(make, &statement->body, true);
        return;
    }
    make->is_in_rule = false;
    if (kind == MAKE_ASSIGNMENT)
        run_assignment(make, statement, note);
    else if (kind == MAKE_INCLUDE)
        run_include(make, statement);
    else if (kind == MAKE_RULE)
        run_rule(make, statement);
    else if (kind == MAKE_EXPORT)
        make_expand(make, statement->left);
    else
        make_refuse(make, "%s", statement->argument.start);
}

static void skip_statement(Make *make, const MakeStatement *statement, MakeNote *note) {
    visit_block(make, &statement->body, false);
    visit_block(make, &statement->otherwise, false);
    if (statement->kind == MAKE_ASSIGNMENT) {
        note->assigned = make_variable(make, statement->name);
        doubt_add(&note->assigned->value.doubt, make->doubt);
    }
}

static void visit_block(Make *make, const MakeStatements *block, bool is_run) {
    if (!block->count || !make_enter(make))
        return;
    const MakeStatement *site = make->site;
    Doubt doubt = make->doubt;
    size_t buffers = make->buffers_used;
    for (size_t i = 0; i < block->count && make_spend(make, 1); i++) {
        const MakeStatement *statement = block->items[i];
        if (statement->makefile)
            make->site = statement;
        MakeNote note = {statement, .was_run = is_run};
        (is_run ? run_statement : skip_statement)(make, statement, &note);
        if (make->site && !make->run->error)
            make->host.note(make, &note);
        make->site = site;
        make->doubt = doubt;
        make->buffers_used = buffers;
    }
    make->depth--;
}

void make_run_file(Make *make, const Makefile *makefile) {
    if (makefile->fault) {
        run_set_error(make->run, makefile->fault_place, "%s", makefile->fault);
        return;
    }
    make_append(make, make_variable(make, span_of("MAKEFILE_LIST")), span_of(makefile->name));
    Doubt doubt = make->doubt;
    make->doubt = (Doubt){0};
    visit_block(make, &makefile->statements, true);
    make->doubt = doubt;
}

void make_run_text(Make *make, Span text) {
    if (!span_trim(text).length || !make_may_parse(make, text))
        return;
    text.start = span_copy(&make->arena, text);
    const Makefile *parsed = makefile_parse_text(&make->arena, text);
    if (parsed->fault)
        make_refuse(make, "%s", parsed->fault);
    else
        visit_block(make, &parsed->statements, true);
}

void make_define(Make *make, const char *name, MakeApply *apply) {
    MakeVariable *variable = make_variable(make, span_of(name));
    make_set(make, variable, span_of(""));
    variable->value.flavor = MAKE_RECURSIVE;
    variable->value.text = span_of(variable->name);
    variable->value.native = apply;
}

void make_start(Make *make, Run *run, const MakeHost *host, void *context) {
    *make = (Make){run, *host, context, make_run_text, .run_memory_before = run->arena->total};
    const char *const variables[][2] = {
        {"CURDIR", host->folder}, {"MAKEFILE_LIST", ""}, {"MAKE_VERSION", "4.2.1"},
        {"KATI", "ckati"},        {"MAKE", "make"},      {"SHELL", "/bin/bash"},
    };
    for (size_t i = 0; i < COUNT_OF(variables); i++)
        make_set(make, make_variable(make, span_of(variables[i][0])), span_of(variables[i][1]));
}

void make_free(Make *make) {
    arena_free(&make->scratch);
    arena_free(&make->arena);
}
