"""Characters that only look like ASCII, in .prop files and init scripts."""
import pytest
from harness import place

PROP, SCRIPT = "vendor/build.prop", "vendor/etc/init/init.fan.rc"


@pytest.mark.parametrize("name, text, named", [
    (PROP, "vendor.fan.mode\uff1d1", "a full-width '=' (U+FF1D)"),
    (PROP, "\u3000vendor.fan.mode=1", "a full-width space (U+3000)"),
    (PROP, "vendor.fan.mode=1\u00a0", "a no-break space (U+00A0)"),
    (SCRIPT, "on property\uff1avendor.fan.mode=1", "a full-width ':' (U+FF1A)"),
    (SCRIPT, "on boot\n\u3000\u3000setprop vendor.fan.mode 1", "a full-width space (U+3000)"),
    (SCRIPT, "on boot\n  setprop vendor.fan.mode\u00a01", "a no-break space (U+00A0)"),
])
def test_the_character_is_named_at_its_line(device, name, text, named):
    device.append(name, text + "\n")
    [finding] = device.findings("check", ".", rule="misread-file")
    assert named in finding["message"]
    last = (device / name).read_bytes().count(b"\n")
    assert place(finding["location"]) == f"{name}:{last}"


def test_comments_and_values_may_hold_them(device):
    device.append(PROP, "# \u98ce\uff1a\u3000a=b\nvendor.fan.name=\u98ce\uff0c\u3000\u6247\n")
    device.append(SCRIPT, 'on boot # \uff0c\n  setprop vendor.fan.name "\u98ce\uff0c\u3000a"\n')
    assert device.findings("check", ".", rule="misread-file") == []
