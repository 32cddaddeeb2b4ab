"""Each built-in rule's faulty example gets that finding, and its correction gets none at all."""
import pytest
import yaml
from harness import CONFIG, DEVICES, ROOT, SOURCES, Folder, Repository, each

RULES = [rule for path in sorted((ROOT / "rules").glob("*.yaml"))
         for rule in yaml.safe_load(path.read_text())["rules"]]
ROLES = {"system_ext/public": "system-ext-public", "system_ext/private": "system-ext-private",
         "product/public": "product-public", "product/private": "product-private",
         "vendor": "vendor", "odm": "odm"}


def built_device(path, files):
    folder = Folder.copy_of(DEVICES / "compliant", path)
    folder.precompile()
    for name, text in files.items():
        (folder.write if name.endswith(".sha256") else folder.append)(name[1:], text)
    return folder, ["."]


def sources(path, files):
    Folder.copy_of(SOURCES / "platform", path / "system/sepolicy")
    Folder.copy_of(SOURCES / "platform", path / "system/sepolicy/prebuilts/api/31.0")
    folder = Folder(path)
    folder.write(CONFIG, "version: 1\nsdk: 31\nlaunch-api: 31\n")
    folder.write("vendor/domains.te", "type hal_fan, domain;\n")
    committed = {name[5:]: text for name, text in files.items() if name.startswith("HEAD:")}
    for name, text in committed.items():
        folder.write(name, text)
    if committed:
        Repository(path).start()
    for name, text in files.items():
        if name in committed:
            Repository(path).stage(name, text)
        elif not name.startswith("HEAD:"):
            folder.append(name, text)
    roles = [f"{role}={name}" for name, role in ROLES.items() if (folder / name).exists()]
    return folder, [*(["--staged"] if committed else []),
                    *each("--source", ["platform=system/sepolicy", *roles]),
                    *each("--board-makefile", path.glob("BoardConfig.mk")),
                    *each("--prop", path.glob("*.prop")), *each("--rc", path.glob("*.rc"))]


def rules_broken(path, files):
    lay_out = built_device if all(name.startswith("/") for name in files) else sources
    folder, arguments = lay_out(path, files)
    commands = ["check --all"] if "--staged" in arguments else ["check --all", "neverallow"]
    return {finding["rule"] for command in commands
            for finding in folder.findings(*command.split(), *arguments)}


@pytest.mark.parametrize("rule", RULES, ids=lambda rule: rule["id"])
def test_the_faulty_example_fires_and_the_corrected_one_is_clean(rule, tmp_path):
    faulty, corrected = rule["example"]["faulty"], rule["example"]["corrected"]
    assert rule["id"] in rules_broken(tmp_path / "faulty", faulty)
    assert rules_broken(tmp_path / "corrected", {**faulty, **corrected}) == set()


def test_the_rules_command_shows_faulty_then_corrected_then_why(tmp_path):
    shown = Folder(tmp_path).run("rules", "property-without-owner").stdout
    assert ("Faulty:\n  vendor/fan.te\n    | type vendor_fan_prop, property_type;\n\n"
            "Corrected:\n  vendor/fan.te\n    | vendor_internal_prop(vendor_fan_prop)\n\n"
            "Why:\n  From Android 12") in shown
    listed = Folder(tmp_path).report("rules")["rules"]
    assert [{side: {file["path"]: file["text"] for file in files}
             for side, files in rule["example"].items()} for rule in listed] == [
        rule["example"] for rule in RULES]
