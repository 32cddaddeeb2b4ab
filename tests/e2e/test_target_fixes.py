"""Fixes and advice for policy that several products share."""
import pytest
from grove import PRODUCTS, VIOLATOR
from harness import CONFIG, GOOD


@pytest.mark.parametrize("configured", ["ash", "[ash, elm, oak]"])
def test_a_fix_is_tried_on_every_target_that_reads_its_files(grove, configured):
    grove.write(CONFIG, f"product: {configured}\n")
    grove.write("common/app.te", VIOLATOR)
    # Only m4 can tell that this is a write, for which oak needs the attribute.
    grove.write("oak/led.te", GOOD + "define(`join', `$1$2')\n"
                "join(`set_', `prop')(join(`system_', `app'), vendor_led_prop)\n")
    grove.write("ash/app.te", VIOLATOR.replace("system_app", "shell"))
    shown = grove.run("check", "--fix").stdout
    assert (grove / "common/app.te").read_text() == VIOLATOR
    assert "not fixed: common/app.te:1: in oak-user, system_app still needs the attribute" in shown
    assert (grove / "ash/app.te").read_text() == ""


def test_the_findings_of_every_target_get_their_fixes(grove):
    for name in ("pair", "oak"):
        grove.write(f"{name}/app.te", "# a\n" + VIOLATOR)
    assert [len(finding["edits"]) for finding in grove.findings("check")] == [1, 1]
    assert grove.run("check", "--patch").stdout.count("\n-typeattribute") == 2
    assert grove.findings("check", "--fix") == []
    assert (grove / "pair/app.te").read_text() == (grove / "oak/app.te").read_text() == "# a\n"


def test_a_move_to_system_ext_gives_no_other_product_the_grant(grove):
    def add_folder(name, *products):
        grove.write(f"{name}/a.te", "")
        for product in products:
            grove.append(f"{product}/BoardConfig.mk",
                         f"SYSTEM_EXT_PRIVATE_SEPOLICY_DIRS += device/acme/grove/{name}\n")

    add_folder("system", *PRODUCTS)
    grove.write("oak/led.te", GOOD + VIOLATOR + "set_prop(system_app, vendor_led_prop)\n")
    done = grove.run("check", "--fix", "--unsafe-fixes")
    assert "in ash-user, the shared system_ext folder would give new access to" in done.stdout
    assert not (grove / "system/property.te").exists()
    add_folder("oak/system", "oak")
    assert grove.findings("check", "--fix", "--unsafe-fixes") == []
    assert "vendor_led_prop" in (grove / "oak/system/property.te").read_text()


def test_a_finding_has_the_advice_of_each_target_where_they_differ(grove):
    grove.write("common/app.te", VIOLATOR)
    grove.write("oak/led.te", GOOD + "set_prop(system_app, vendor_led_prop)\n")
    call = ["check", "--variant", "user"]
    ash, oak = (grove.findings(*call, "--product", name, rule="vendor-write-violator")[0]["fix"]
                for name in ("ash", "oak"))
    [finding] = grove.findings(*call, rule="vendor-write-violator")
    assert finding["fix"] == ("the targets need different fixes, and a shared line must suit all. "
                              f"For ash-user, elm-user: {ash}. For oak-user: {oak}")
    assert grove.run(*call, "--format", "markdown").stdout.startswith(
        "## treble-lint check, 3 targets: ")


@pytest.mark.parametrize("of_domain, of_type", [("ash", "common"), ("common", "ash")])
def test_a_grant_goes_to_the_folder_that_fewer_products_have(grove, of_domain, of_type):
    grove.write(f"{of_domain}/pump.te", "type pump, domain;\n")
    denial = ("avc: denied { read } for scontext=u:r:pump:s0 "
              f"tcontext=u:object_r:vendor_{of_type}_prop:s0 tclass=file\n")
    assert grove.report("why", "--fix", "--unsafe-fixes", stdin=denial)["fixed"] == 1
    assert f"get_prop(pump, vendor_{of_type}_prop)" in (grove / "ash/pump.te").read_text()


def test_a_grant_for_a_public_domain_goes_to_the_private_folder_beside_it(grove):
    for name in ("common/system", "ash/system"):
        grove.append("ash/BoardConfig.mk", "".join(
            f"SYSTEM_EXT_{part.upper()}_SEPOLICY_DIRS += device/acme/grove/{name}/{part}\n"
            for part in ("public", "private")))
        grove.write(f"{name}/private/a.te", "\n")
        grove.write(f"{name}/public/a.te", "\n")
    grove.write("common/system/private/b.te", "system_internal_prop(pump_prop)\n")
    grove.write("ash/system/public/pump.te", "type pump, domain, coredomain;\n")
    grove.run("why", "--fix", "--unsafe-fixes", stdin="avc: denied { read } for "
              "scontext=u:r:pump:s0 tcontext=u:object_r:pump_prop:s0 tclass=file\n")
    assert (grove / "ash/system/private/pump.te").read_text() == "get_prop(pump, pump_prop)\n"
