"""Plants one fault at random in an example, then damages the call in one ordinary way.

A harmless change must leave the finding in the report. After a harmful one the finding may be lost,
but then the run must end with exit code 2, or name what it left out.

TREBLE_LINT_SEEDS=FIRST:END tries other seeds.
"""
import os
import random
import shutil
from dataclasses import dataclass, field

import pytest
import yaml
from harness import (CHECKOUT, CONFIG, DEVICES, SOURCES, VENDOR_CIL, VENDOR_CONTEXTS, Folder,
                     Repository)

SEEDS = range(*map(int, os.environ.get("TREBLE_LINT_SEEDS", "0:150").split(":")))
LFS_POINTER = f"version https://git-lfs.github.com/spec/v1\noid sha256:{'0' * 64}\nsize 12\n"
WRITE = "core-writes-vendor-property"
TYPE = "vendor_public_prop(vendor_planted_prop)\n"
SPELLINGS = [
    "set_prop(shell, vendor_planted_prop)\n",
    "allow shell vendor_planted_prop:property_service set;\n",
    "allow { appdomain -system_app }\n  { vendor_planted_prop }:property_service *;\n",
    "typealias vendor_planted_prop alias vendor_other_prop;\nset_prop(shell, vendor_other_prop)\n",
    "attribute setters;\ntypeattribute shell setters;\nset_prop(setters, vendor_planted_prop)\n",
    "define(`grant', `set_prop($1, vendor_planted_prop)')\ngrant(shell)\n",
    "compatible_property_only(`set_prop(shell, vendor_planted_prop)')\n",
]
CIL = ("(type vendor_planted_prop)\n"
       "(typeattributeset vendor_public_property_type (vendor_planted_prop))\n"
       "(allow shell_31_0 vendor_planted_prop (property_service (set)))\n")
LABEL = "vendor-name-namespace", "planted. u:object_r:vendor_fan_prop:s0\n"
PROP = "vendor-prop-file-denied", "persist.sys.planted=1\n"
SCRIPT = "vendor-setprop-denied", "on boot\n    setprop persist.sys.planted 1\n"


@dataclass
class Scene:
    """`folder` holds the configuration. `file` holds the fault, and `rule` finds it."""
    kind: str
    chance: random.Random
    folder: Repository
    config: dict
    rule: str = ""
    file: str = ""
    arguments: list = field(default_factory=list)
    options: dict = field(default_factory=dict)

    def plant(self, file, rule, text):
        self.file, self.rule = file, rule
        self.folder.append(file, text)

    def save(self):
        self.folder.write(CONFIG, yaml.safe_dump(self.config))

    def git(self, *words):
        self.folder.call("git", *words)


def plant_in_policy_folder(scene, folder, path_from_top):
    where = scene.chance.choice(["new", "old", "macros", "include", "labels"])
    text = TYPE + scene.chance.choice(SPELLINGS)
    if where == "labels":
        scene.plant(f"{folder}/property_contexts", *LABEL)
    elif where == "macros":
        scene.folder.append(f"{folder}/planted.te", "planted_rules(shell)\n")
        scene.plant(f"{folder}/te_macros", WRITE,
                    f"define(`planted_rules', `{TYPE}set_prop($1, vendor_planted_prop)')\n")
    elif where == "include":
        scene.folder.append(f"{folder}/all.te", f"include(`{path_from_top}common/planted.inc')\n")
        scene.folder.write("common/planted.inc", "")
        commit_all(scene)
        scene.plant("common/planted.inc", WRITE, text)
    else:
        scene.plant(f"{folder}/{'planted' if where == 'new' else 'hal_fan'}.te", WRITE, text)


def commit_all(scene):
    scene.save()
    scene.git("add", ".")
    scene.folder.commit()


def start(kind, chance, path, config):
    scene = Scene(kind, chance, Repository(path), {**config, "fail-on": "warning"})
    scene.save()
    scene.folder.start()
    return scene


def sources(chance, path):
    Folder.copy_of(SOURCES / "platform", path / "platform")
    tree = Folder.copy_of(SOURCES / "compliant", path / "tree")
    config = yaml.safe_load((tree / CONFIG).read_text())
    role = chance.choice(["vendor", "odm"])
    tree.write("more/policy/more.te", "type more_exec;\n")
    folder = chance.choice(["vendor", "more/policy"])
    config["sources"].update({"vendor": ["vendor"], "odm": []})
    config["sources"][role].append("more/policy")
    config["sources"] = {role: paths for role, paths in config["sources"].items() if paths}
    scene = start("sources", chance, tree.path, config)
    other = chance.choice([None, None, None, ("vendor.prop", *PROP), ("init.fan.rc", *SCRIPT)])
    scene.plant(*other) if other else plant_in_policy_folder(scene, folder, "")
    return scene


def checkout(chance, path):
    kite = Folder(Folder.copy_of(CHECKOUT, path / "top") / "device/acme/kite")
    kite.write("sepolicy/vendor/app.te", "vendor_public_prop(vendor_dispcal_prop)\n")
    kite.replace("device.mk", "persist.sys.fan=on", "vendor.fan.idle=1")
    kite.write("more/policy/more.te", "type more_exec;\n")
    kite.write("more/board.mk", f"BOARD_{chance.choice(['VENDOR', 'ODM'])}_SEPOLICY_DIRS += "
                                "device/acme/kite/more/policy\n")
    kite.append("BoardConfig.mk", "include device/acme/kite/more/board.mk\n")
    scene = start("checkout", chance, kite.path, {"product": "acme_kite"})
    other = chance.choice([None, None, None, ("init.fan.rc", *SCRIPT),
                           ("device.mk", PROP[0], f"PRODUCT_VENDOR_PROPERTIES += {PROP[1]}")])
    folder = chance.choice(["sepolicy/vendor", "more/policy"])
    scene.plant(*other) if other else plant_in_policy_folder(scene, folder, "device/acme/kite/")
    return scene


def device(chance, path):
    dump = Folder.copy_of(DEVICES / "compliant", path / "dump")
    odm = chance.choice(["odm", "vendor/odm"])
    dump.write(f"{odm}/etc/selinux/odm_sepolicy.cil", "(type odm_exec)\n")
    dump.write(f"{odm}/etc/selinux/odm_property_contexts", "odm.a u:object_r:vendor_fan_prop:s0\n")
    dump.append("vendor/build.prop", "import /vendor/etc/imported\n")
    dump.append("vendor/etc/init/init.fan.rc", "import /vendor/etc/init/hw/imported.rc\n")
    for name in ("vendor/etc/imported", "vendor/etc/init/hw/imported.rc"):
        dump.write(name, "")
    scene = start("device", chance, dump.path, {"device": "."})
    scene.plant(*chance.choice([
        (VENDOR_CIL, WRITE, CIL), (f"{odm}/etc/selinux/odm_sepolicy.cil", WRITE, CIL),
        (VENDOR_CONTEXTS, *LABEL), (f"{odm}/etc/selinux/odm_property_contexts", *LABEL),
        ("vendor/build.prop", *PROP), ("vendor/etc/imported", *PROP),
        ("vendor/etc/init/init.fan.rc", *SCRIPT), ("vendor/etc/init/hw/imported.rc", *SCRIPT)]))
    return scene


HARMLESS, HARMFUL = [], []


def damage(table, *kinds):
    """A harmful one gives the word that the report must hold, or None where it does not apply."""
    def register(function):
        table.append((function, kinds or ("sources", "checkout", "device")))
        return function
    return register


@damage(HARMLESS)
def a_closed_stream(scene):
    stream = scene.chance.choice([0, 2])
    scene.options["preexec_fn"] = lambda: os.close(stream)


@damage(HARMLESS)
def another_working_folder(scene):
    scene.options["cwd"] = (scene.folder / scene.file).parent


@damage(HARMLESS)
def a_path_through_a_link(scene):
    link = scene.folder.path.parent / "a link"
    link.symlink_to(scene.folder.path)
    scene.arguments += ["--config", link / CONFIG]


@damage(HARMLESS)
def another_locale(scene):
    scene.options["env"] = {"LC_ALL": "tr_TR.UTF-8", "POSIXLY_CORRECT": "1"}


@damage(HARMLESS)
def the_variables_of_another_build(scene):
    scene.options["env"] = {"MAKEFLAGS": "-n -j9", "TARGET_PRODUCT": "other", "M4PATH": "/absent"}


@damage(HARMLESS)
def a_configuration_from_windows(scene):
    text = (scene.folder / CONFIG).read_text().replace("\n", "\r\n")
    scene.folder.write(CONFIG, text.encode(scene.chance.choice(["utf-8-sig", "utf-16"])))


@damage(HARMLESS)
def staged_and_then_undone_on_disk(scene):
    scene.git("add", ".")
    scene.folder.write(scene.file, "")
    scene.arguments.append("--staged")


@damage(HARMLESS)
def the_first_commit_of_a_range(scene):
    commit_all(scene)
    scene.folder.add_commit("notes", "")
    scene.arguments += ["--commit", "HEAD~2..HEAD"]


@damage(HARMLESS, "sources", "checkout")
def staged_with_the_fix_of_a_syntax_error(scene):
    scene.folder.write("vendor/zz.te" if scene.kind == "sources" else "sepolicy/vendor/zz.te", "a;")
    commit_all(scene)
    scene.git("rm", "-q", "*/zz.te")
    scene.arguments.append("--staged")


@damage(HARMLESS, "device")
def a_zip(scene):
    scene.arguments.append(shutil.make_archive(scene.folder / "../files", "zip", scene.folder.path))


@damage(HARMFUL)
def a_misnamed_file(scene):
    name = scene.chance.choice([scene.file + ".txt", scene.file[:-1], scene.file + "~",
                                scene.file[:-2] + scene.file[-2:].upper()])
    scene.folder.move(scene.file, name)
    return os.path.basename(scene.file)[:-2]


@damage(HARMFUL)
def a_misnamed_file_in_a_commit(scene):
    word = a_misnamed_file(scene)
    scene.git("add", ".")
    scene.arguments.append("--staged")
    return word


@damage(HARMFUL, "device")
def a_lost_file(scene):
    (scene.folder / scene.file).unlink()
    # Nothing refers to the first script, so only the lack of any can show.
    return "no vendor script" if scene.file.endswith("fan.rc") else os.path.basename(scene.file)


@damage(HARMFUL)
def a_pointer(scene):
    scene.folder.write(scene.file, LFS_POINTER)
    return os.path.basename(scene.file)


@damage(HARMFUL)
def a_link_that_leads_nowhere(scene):
    (scene.folder / scene.file).unlink()
    (scene.folder / scene.file).symlink_to("absent")
    return os.path.basename(scene.file)


@damage(HARMFUL)
def a_file_from_windows(scene):
    text = (scene.folder / scene.file).read_text().replace("\n", "\r\n")
    encoding = scene.chance.choice(["utf-8", "utf-8-sig", "utf-16"])
    scene.folder.write(scene.file, text.encode(encoding))
    return os.path.basename(scene.file)


@damage(HARMFUL)
def the_rule_left_out(scene):
    scene.arguments += scene.chance.choice([["--select", scene.rule], []])
    scene.arguments += ["--ignore", scene.rule]
    return scene.rule


@damage(HARMFUL)
def a_version_for_a_level(scene):
    scene.config[scene.chance.choice(["sdk", "launch-api"])] = 12
    scene.save()
    return "give an API level"


@damage(HARMFUL, "sources", "checkout")
def a_switch_spelt_otherwise(scene):
    value = scene.chance.choice(["True", "1", "y"])
    scene.config["defines"] = {"target_compatible_property": value}
    scene.save()
    return "target_compatible_property"


@damage(HARMFUL, "sources", "checkout")
def the_parent_of_the_folder(scene):
    folder = os.path.dirname(scene.file)
    if folder in ("", "common"):
        return None
    scene.folder.move(folder, "moved")
    scene.folder.move("moved", f"{folder}/inner")
    scene.folder.write(f"{folder}/vendor.prop", "")
    return folder


@damage(HARMFUL, "sources", "checkout")
def a_misspelt_folder(scene):
    if not scene.file.startswith("more/policy"):
        return None
    scene.folder.move("more/policy", "more/sepolicy")
    return "more/policy"


@damage(HARMFUL, "sources")
def a_vendor_role_with_no_value(scene):
    scene.config["sources"]["vendor"] = None
    scene.save()
    return "has no value"


@damage(HARMFUL, "checkout")
def an_included_makefile_that_is_gone(scene):
    (scene.folder / "more/board.mk").unlink()
    return "more/board.mk"


@pytest.mark.parametrize("seed", SEEDS)
def test_a_planted_fault_is_found_or_its_loss_is_named(seed, tmp_path):
    chance = random.Random(seed)
    scene = (sources, checkout, device)[seed % 3](chance, tmp_path)
    scene.save()

    def run():
        done = scene.folder.run("check", *scene.arguments, **scene.options)
        return done, done.returncode == 1 and f"[{scene.rule}]" in done.stdout

    assert run()[1], "the fault is not found even in an undamaged call"
    table = chance.choice([HARMLESS, HARMFUL, HARMFUL])
    function = chance.choice([function for function, kinds in table if scene.kind in kinds])
    word = function(scene)
    done, is_found = run()
    story = f"{function.__name__}: {scene.kind}, {scene.file}\n{done.stdout}{done.stderr}"
    assert is_found or (word and (done.returncode == 2 or word in done.stdout)), story
