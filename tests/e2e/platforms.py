"""The example checkout with a platform that has the files of a release."""
import shutil

from harness import CHECKOUT, Folder

PLATFORM = "system/sepolicy"
KITE = "device/acme/kite"
TESTS = ["sepolicy_freeze_test", "se_freeze_test", "treble_sepolicy_tests_30.0",
         "fuzzer_bindings_test"]
MARKERS = {31: "odsign", 33: "sdk_sandbox", 35: "kcmdline_prop", 36: "mmd_shared_prop"}
VERSIONS = {31: ("31.0", "30.0", "29.0"), 33: ("33.0", "32.0", "31.0"),
            35: ("202404", "34.0", "33.0"), 36: ("202504", "202404", "34.0")}
NEW_OBJECTS = """(type new_objects)
(typeattribute new_objects)
(typeattributeset new_objects
  ( new_objects
  ))
"""


class Release(Folder):
    """Its frozen policies are copies of today's, and its mappings name only the shell."""

    def __init__(self, path, sdk):
        super().__init__(path)
        Folder.copy_of(CHECKOUT, path)
        self.platform = platform = Folder(self / PLATFORM)
        self.version, *self.older = VERSIONS[sdk]
        platform.append("public/attributes", f"attribute {MARKERS[sdk]};\n")
        if sdk >= 35:
            platform.write("flagging/te_macros", "")
        if sdk >= 36:
            platform.write("Android.bp", "".join(f'"{test}",\n' for test in TESTS))
            platform.write("treble_sepolicy_tests_for_release/Android.bp",
                           '":base_plat_pub_policy.cil",\n')
        else:
            platform.write("Android.mk", f"LOCAL_REQUIRED_MODULES += {' '.join(TESTS)}\n")
        platform.write("build/soong/service_fuzzer_bindings.go", '\t"activity": nil,\n')
        for old in self.older:
            platform.write(f"private/compat/{old}/{old}.cil",
                           f"(typeattributeset shell_{old.replace('.', '_')} (shell))\n")
            platform.write(f"private/compat/{old}/{old}.ignore.cil", NEW_OBJECTS)
        for version in VERSIONS[sdk]:
            self.freeze(version)

    def freeze(self, version=None):
        frozen = self.platform / "prebuilts/api" / (version or self.version)
        shutil.rmtree(frozen, ignore_errors=True)
        for side in ("public", "private"):
            Folder.copy_of(self.platform / side, frozen / side)

    def check(self, rule, *options):
        return self.findings("check", "--all", "--product", "acme_kite", *options, rule=rule)

    def skips(self, rule, *options):
        report = self.report("check", "--all", "--product", "acme_kite", *options)
        return " ".join(skip["reason"] for skip in report["skipped"] if rule in skip["rule"])


def only(findings):
    [finding] = findings
    assert finding["severity"] == "error"
    return finding
