"""Which changes to code the hook judges."""
import re

from calls import POLICY, PRODUCT, RULE, install, program
from harness import Folder, Repository


def test_the_hook_judges_only_changes_to_code_that_names_a_property(kite):
    def hook(name, text):
        repository.stage(name, text)
        output = repository.run("check", *PRODUCT, "--staged").stdout
        repository.commit()
        return output

    install(kite, "fan", {
        "Android.bp": program("fan", 'relative_install_path: "hw"', 'srcs: ["src/*.c"]'),
        "src/a.c": '#include "a.h"\nint main() { property_set(NAME, "1"); }\n',
        "src/a.h": '#define NAME "vendor.fan.a"\n', "src/b.c": "int b;\n"})
    repository = Repository(kite.path).start()
    assert hook("src/b.c", 'const char *b = "com.acme.b";\n') == ""
    assert hook("src/c.c", "int c;\n") == ""
    assert hook("unbuilt.c", 'void u() { property_set("persist.sys.u", "1"); }\n') == ""
    assert "src/b.c:1: warning" in hook("src/b.c",
                                        'void b() { property_set("persist.sys.b", "1"); }\n')
    output = hook("src/a.h", '#define NAME "persist.sys.a"\n')
    assert "src/a.c:2: warning" in output and "src/b.c" not in output


def test_the_hook_does_not_reuse_a_result_after_code_outside_the_repository_has_changed(kite):
    other = Folder(kite / "../../../vendor/acme/tools")
    other.write("tools.mk", "PRODUCT_PACKAGES += a.sh\n")
    other.write("Android.bp", program("a.sh", 'src: "a.sh"', kind="sh_binary"))
    other.write("a.sh", "true\n")
    install(kite, "", {"device.mk": "$(call inherit-product, vendor/acme/tools/tools.mk)\n"},
            ["/vendor/bin/a.sh"])
    repository = Repository(kite.path).start()
    older = []
    for script in ("true\n", "setprop persist.sys.a 1\n"):
        other.write("a.sh", script)
        repository.stage(POLICY + "more.te", f"# {script}")
        output = repository.run("check", *PRODUCT, "--staged", "--verbose").stdout
        assert f"[{RULE}]" not in output
        older += map(int, re.findall(r"(\d+) older than this change", output))
        repository.commit()
    assert older[1] == older[0] + 1
