"""Files as editors and shells save them."""
import pytest
from harness import CONFIG, VENDOR_CONTEXTS

SAVED_AS = {
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "bom": lambda text: text.encode("utf-8-sig"),
    "powershell": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16-be": lambda text: text.encode("utf-16-be"),
    "no-final-newline": lambda text: text.rstrip().encode(),
    "latin-1-comment": lambda text: ("# Größe\n" + text).encode("latin-1"),
}


@pytest.mark.parametrize("save", SAVED_AS.values(), ids=SAVED_AS)
def test_our_own_formats_read_the_same_however_saved(violating, save):
    violating.run("check", ".", "--write-baseline", "known", "--select", "contexts-syntax")
    texts = {CONFIG: "baseline: known\nlaunch-api: 30\n",
             "known": (violating / "known").read_text(),
             "rules": "neverallow hal_fan vendor_fan_prop:file read;\n"}
    log = 'E libc: Access denied finding property "vendor.fan.speed"\n'

    def results(encode):
        for name, text in texts.items():
            violating.write(name, encode(text))
        return [violating.run("check", ".").stdout,
                violating.run("why", ".", stdin=encode(log)).stdout,
                len(violating.findings("neverallow", ".", "--rules", "rules"))]

    assert results(save) == results(str.encode)


@pytest.mark.parametrize("name, rule", [
    (VENDOR_CONTEXTS, "contexts-syntax"), ("vendor/build.prop", "misread-file"),
    ("vendor/etc/init/init.fan.rc", "misread-file")])
def test_androids_files_are_read_as_android_reads_them(device, name, rule):
    text = (device / name).read_text()
    for harmless in ("crlf", "no-final-newline", "latin-1-comment"):
        device.write(name, SAVED_AS[harmless](text))
        assert device.findings("check", ".") == []
    for saved, cause in (("bom", "byte-order mark"), ("powershell", "UTF-16")):
        device.write(name, SAVED_AS[saved](text))
        [finding] = device.findings("check", ".", rule=rule)
        assert cause in finding["message"]


def test_lone_carriage_returns_and_no_break_spaces(device):
    device.replace("vendor/build.prop", "\n", "\r")
    [finding] = device.findings("check", ".", rule="misread-file")
    assert "CR alone" in finding["message"]
    log = 'Access denied finding property "debug.a"'.replace(" ", "\u00a0")
    assert len(device.report("why", ".", stdin=log)["denials"]) == 1


def test_a_version_file_with_crlf_stops_the_boot(device):
    device.write("vendor/etc/selinux/plat_sepolicy_vers.txt", "31.0\r\n")
    [finding] = device.findings("check", ".")
    assert finding["severity"] == "error" and "CRLF" in finding["message"]
