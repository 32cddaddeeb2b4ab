#include "properties/rc_file.h"
#include "properties/values.h"
#include "suites.h"

static void prop_lines_are_trimmed_and_filtered(void **state) {
    const File *file =
        text_file(*state, "# a=1\n  ro.b = 2=3 # c \r\nno equals\nimport  /x.prop  ro.*\nd=");
    PropLines lines = prop_file_read(*state, file, NULL);
    assert_int_equal(lines.count, 3);
    assert_string_equal(lines.items[0].name, "ro.b");
    assert_string_equal(lines.items[0].value, "2=3 # c");
    assert_true(lines.items[1].is_import);
    assert_string_equal(lines.items[1].name, "/x.prop");
    assert_string_equal(lines.items[1].value, "ro.*");
    assert_int_equal(lines.items[2].where.line, 5);
    assert_int_equal(prop_file_read(*state, file, "ro.*").count, 1);
}

static void scripts_follow_inits_tokenizer(void **state) {
    RcFile script =
        rc_file_read(*state, text_file(*state, "setprop outside 1\n"
                                               "on boot && \\\r\n"
                                               "   property:a.b=\"x y\" # && property:c=1\n"
                                               "  setprop na\\\n   me \"two\nlines\"#kept\\t\n"
                                               "  setprop too many words\n"
                                               "  setprop last \"\"\n"
                                               "service s /bin/s\n"
                                               "  setprop in.service 1\n"
                                               "import /a.rc"));
    assert_int_equal(script.actions.count, 1);
    const RcAction *action = &script.actions.items[0];
    assert_null(action->fault);
    assert_string_equal(join(*state, &action->trigger_properties, " "), "a.b");
    assert_int_equal(action->setprops.count, 3);
    assert_string_equal(action->setprops.items[0].name, "name");
    assert_string_equal(action->setprops.items[0].value, "two\nlines#kept\t");
    assert_null(action->setprops.items[1].value);
    assert_int_equal(action->setprops.items[2].where.line, 8);
    assert_string_equal(script.imports.items[0], "/a.rc");
}

static void malformed_triggers_are_faults(void **state) {
    static const char *const lines[] = {"on a b", "on a && b", "on property:a",
                                        "on property:a=1 && property:a=2"};
    for (size_t i = 0; i < COUNT_OF(lines); i++)
        assert_non_null(rc_file_read(*state, text_file(*state, lines[i])).actions.items[0].fault);
}

static void values_have_inits_types(void **state) {
    (void)state;
    static const struct {
        const char *value, *type;
        bool is_valid;
    } cases[] = {
        {"1", "bool", true},          {"TRUE", "bool", false},
        {"-5", "int", true},          {"0x1F", "int", true},
        {"089", "int", true},         {"9223372036854775808", "int", false},
        {"-1", "uint", false},        {"18446744073709551615", "uint", true},
        {"1k", "uint", false},        {"1e3", "double", true},
        {"1,5", "double", false},     {"512m", "size", true},
        {"512M", "size", false},      {"512", "size", false},
        {"b", "enum a b", true},      {"enum", "enum a b", false},
        {"anything", "string", true},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        if (property_value_has_type(cases[i].value, cases[i].type) != cases[i].is_valid)
            fail_msg("'%s' as %s", cases[i].value, cases[i].type);
}

static void names_have_inits_alphabet(void **state) {
    (void)state;
    static const char *const illegal[] = {"", ".a", "a.", "a..b", "a b", "a$b", "a,b"};
    for (size_t i = 0; i < COUNT_OF(illegal); i++)
        assert_false(property_name_is_legal(illegal[i]));
    assert_true(property_name_is_legal("a.B-1_@:z"));
}

int test_init_files(void) {
    const struct CMUnitTest tests[] = {
        ARENA_TEST(prop_lines_are_trimmed_and_filtered), ARENA_TEST(scripts_follow_inits_tokenizer),
        ARENA_TEST(malformed_triggers_are_faults),       ARENA_TEST(values_have_inits_types),
        ARENA_TEST(names_have_inits_alphabet),
    };
    return cmocka_run_group_tests_name("init files", tests, NULL, NULL);
}
