"""Ordinary mistakes in naming sources must not end as a pass."""
import pytest
from harness import CONFIG, SOURCES

WRITE = ("vendor_public_prop(vendor_led_prop)\n"
         "userdebug_or_eng(`set_prop(shell, vendor_led_prop)')\n")


def test_the_parent_of_a_policy_folder_is_refused_unless_its_subfolder_is_named_too(tree):
    message = tree.refusal("check", "--source", f"vendor={SOURCES / 'violating'}")
    assert "violating/vendor, " in message and message.endswith("violating/vendor_more\n")
    tree.write("other/deep/er/a.te", "type a;\n")
    assert "other/deep/er" in tree.refusal("check", "--source", "vendor=vendor",
                                           "--source", "odm=other")
    assert tree.findings("check", "--source", "vendor=.", "--source", "vendor=vendor") == []


def test_there_must_be_vendor_policy_where_some_is_named(tree):
    (tree / "empty").mkdir()
    assert "no vendor policy to check" in tree.refusal("check", "--source", "vendor=empty")
    done = tree.run("check", "--source", "vendor=vendor", "--source", "odm=empty")
    assert done.returncode == 0 and "empty holds no policy file" in done.stdout
    tree.replace(CONFIG, "vendor: vendor", "vendor: []")
    assert f"{CONFIG}:6: 'vendor' has no value" in tree.refusal("check")
    tree.replace(CONFIG, "vendor: []", "vendor:")
    assert f"{CONFIG}:6: 'vendor' has no value" in tree.refusal("check")


def test_files_that_the_build_ignores_are_named(tree):
    ignored = ["vendor/.hidden.te", "vendor/app.TE", "vendor/app.te.txt", "vendor/property_context"]
    for name in [*ignored, "vendor/OWNERS", "vendor/bug_map", "vendor/.gitignore"]:
        tree.write(name, WRITE)
    [notice] = tree.report("check")["notices"]
    assert notice.endswith("not checked: " + ", ".join(ignored))


@pytest.mark.parametrize("define", [
    "TARGET_BUILD_VARIANT: userdebug", "target_build_variant: Userdebug"])
def test_a_define_is_read_as_it_was_meant(tree, define):
    tree.write("vendor/led.te", WRITE)
    tree.append(CONFIG, f"defines:\n  {define}\n  target_compatible_property: True\n")
    assert len(tree.findings("neverallow")) == 1
    assert tree.findings("neverallow", "--variant", "user") == []


@pytest.mark.parametrize("define, cause", [
    ("target_build_variant: debug", "takes user, userdebug or eng"),
    ("target_full_treble: maybe", "takes true or false"),
    ("target_build_varient: eng", "did you mean 'target_build_variant'?"),
    ("target_flag_RELEASE_NONE: true", "no policy file uses"),
    ("TARGET_HAS_LED: true", "no policy file uses")])
def test_a_define_that_would_do_nothing_is_refused(tree, define, cause):
    tree.append(CONFIG, f"defines:\n  {define}\n")
    message = tree.refusal("check")
    assert f"{CONFIG}:10: " in message and cause in message


def test_a_target_name_that_the_policy_uses_is_accepted(tree):
    tree.write("vendor/led.te", "ifelse(target_has_led, `yes', `type led;')\n")
    assert tree.report("explain", "led", "--define", "target_has_led=yes")["kind"] == "type"
