"""--format markdown, as GitHub's own renderer reads it."""
import html
import re
import subprocess

import pytest
from harness import DEVICES, VENDOR_CIL, VENDOR_CONTEXTS, each

GITHUB_LIMIT = 65536
HOSTILE = ["<img/src=x>", "[a](http://example.invalid)", "www.example.invalid", "@someone", "a#12",
           "**bold**", "`a``b", "```", "a|b", ":smile:", "&amp;", "~~a~~", "$a$", "a\\"]
OUR_TAGS = {"h2", "h3", "p", "strong", "code", "pre", "ul", "li", "table", "thead", "tbody", "tr",
            "th", "td"}


def markdown(folder, *arguments):
    done = folder.run(*arguments, "--format", "markdown")
    assert done.returncode != 2, done.stderr
    return done.stdout


def rendered(text):
    extensions = each("--extension", ["table", "autolink", "strikethrough"])
    return subprocess.run(["cmark-gfm", "--unsafe", *extensions], input=text, check=True,
                          capture_output=True, text=True).stdout


@pytest.mark.parametrize("command", ["check", "neverallow"])
def test_every_error_is_there_with_its_line(violating, command):
    errors = [f for f in violating.findings(command, ".") if f["severity"] == "error"]
    text = markdown(violating, command, ".")
    assert text.startswith(f"## treble-lint {command}, `violating`: {len(errors)} errors\n")
    assert all(f"{f['location']['path']}:{f['location']['line']}" in text for f in errors)
    assert "### What was checked\n\n- checked: Android 12" in text
    assert violating.run(command, ".", "--format", "markdown").returncode == 1


def test_accepted_findings_do_not_read_as_a_clean_device(violating, device):
    assert ": No errors or warnings\n" in markdown(device, "check", ".")
    text = markdown(violating, "check", ".", "--write-baseline", "known.yaml")
    assert ": No new errors or warnings\n" in text and " in the baseline" in text


@pytest.mark.parametrize("arguments", [("check", "."), ("diff", DEVICES / "compliant", ".")])
def test_names_stay_text(device, arguments):
    device.append(VENDOR_CONTEXTS, "".join(f"{name} u:object_r:vendor_fan_prop:s0\n"
                                           for name in HOSTILE))
    page = rendered(markdown(device, *arguments, "--verbose"))
    assert set(re.findall(r"<(\w+)", page)) <= OUR_TAGS
    outside_code = html.unescape(re.sub(r"<code.*?</code>", "", page, flags=re.S))
    assert not re.search(r"[@#`*$~|\\&]|:\w+:|example", outside_code)
    assert all(name in html.unescape(re.sub("<.*?>", "", page)) for name in HOSTILE)


@pytest.mark.parametrize("arguments", [("check", "."), ("diff", DEVICES / "compliant", ".")])
def test_a_large_report_fits_a_comment_and_says_what_it_left_out(device, arguments):
    names = [f"vendor_{'long' * 20}{number}_prop" for number in range(600)]
    device.append(VENDOR_CIL, "".join(
        f"(type {name}) (typeattributeset vendor_public_property_type ({name}))\n"
        f"(allow shell_31_0 {name} (property_service (set)))\n" for name in names))
    text = markdown(device, *arguments, "--verbose")
    assert GITHUB_LIMIT * 0.75 < len(text.encode()) < GITHUB_LIMIT
    shown = len(re.findall(r"^\*\*`.*: error: ", text, flags=re.M))
    assert shown and f"**{len(names) - shown} more did not fit here." in text
    assert "<h3>What was c" in rendered(text)


def test_a_diff_marks_gains_and_losses(violating):
    text = markdown(violating, "diff", DEVICES / "compliant", ".")
    assert "```diff\n+ system_app may set and read vendor_fan_prop  (across the boundary)\n" in text
    assert "\n- init may no longer set or read theme_prop\n" in text


def test_a_policy_that_does_not_compile_is_no_pass(tree):
    tree.write("vendor/a.te", "get_prop(nobody, debug_prop)\n")
    done = tree.run("check", "--all", "--format", "markdown")
    assert done.returncode == 2 and done.stdout.startswith("## treble-lint check: Not checked\n")
    assert "**`vendor/a.te:1`**: error: unknown type nobody" in done.stdout
