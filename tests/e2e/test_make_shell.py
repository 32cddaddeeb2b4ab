"""$(shell) starts no program. What it computes is what bash prints, and the rest is a notice."""
import subprocess

import pytest
from harness import Folder

KNOWN = r"""
expr 33 \>= 4; expr 3 \>= 4; expr 4.19 \>= 4.4; expr abc = abc; expr a \< b; expr 010 = 10
expr 8 / 2 - 1 + 3 \* \( 2 + 5 % 3 \); expr 3 - 3; echo $?; expr -1 \< 0; expr 2 != 3
expr \>= 4; echo $?; expr 4 \>=; echo $?; expr "" \>= 4
echo $((9126805504 / 2 - (4 * 1024))) "$(( 33 >= 0x20 && !0 ))" $((1 << 4)) $((010 + -1))
echo a   "b  c" 'd$e'f\ g "\"h\n" a#b; echo -n x; echo -y; echo
echo `echo a  b` "$(echo ' c' | tr -d ' ')" $(true) "$(false)" $?
test -f d/a.mk && echo yes; test -d d/a.mk || echo no; test -e none; echo $?; test -L link; echo $?
[ -s d/empty ] || echo empty; [ -d link -a ! -f none ] && echo both; [ -f none -o a = a ]; echo $?
[ 3 -ge 10 ] || echo less; [ "" ]; echo $?; [ -z "" ] && [ -n a ] && [ a != b ] && echo text
[ -gt 3 ]; echo $?; [ = a ]; echo $?; [ "" -eq 1 ]; echo $?; [ -f ]; echo $?; [ a; echo $?
if [ -d none ]; then echo a; elif ! false; then echo b; else echo c; fi; if false; then a; fi
test -d .repo && repo manifest -r; false && echo a || echo b; (true || nothing; echo c) | cat
echo Sm8250-X | tr a-z A-Z; echo Ab | tr '[:upper:]' '[:lower:]'; cat version | tr '\n =' _
echo a:b:c | cut -d: -f2; echo a:b:c | cut -d ':' -f2-; echo ab | cut -d: -f3; echo abc | cut -c-2
echo a:b | cut -d: -f3; echo :a::b | cut -d: -f1-3; cut -d' ' -f 3 version
cat version d/a.mk; head -1 version; tail -n 2 version; cat version | wc -l; echo a b | wc -w
cat none 2>/dev/null || echo $?; grep -s a none; echo $?; sort -u version | head -n1
grep -s "^VERSION = " version | awk '{ print $3 }'; echo a/b | awk -F/ '{print $2}'
grep -c L version; grep -qi level version && echo found; grep -v '=.*9$' version; grep '#' version
grep -o '[0-9]\+' version; grep -E '^(SUB|PATCH)LEVEL' version; grep -w LEVEL version; echo $?
echo 'a+b (c)' | grep -F 'a+b'; echo 'a+b (c)' | grep -x 'a+b (c)' >/dev/null 2>&1; echo $?
echo device/a/b | sed -e 's/^device/kernel/g'; echo out/target/x | sed 's|/target/.*$||g'
echo baaac | sed 's/a*/x/g'; echo a.b | sed -E 's/([a-z])\.(.)/\2&\1/'; echo a/b | sed 's/\//-/'
sed -n 's/^PATCHLEVEL = \([[:digit:]]\{1,2\}\)/\1/p' version; echo 'a^$b' | sed 's/a^$b/c/'
basename d/a.mk .mk; basename d/sub/; dirname d/sub/b.rc; dirname a; dirname /a; pwd
ls d; ls d/*.mk none; echo $?; ls -d d/*/; echo d/*.none d/[ab].mk "d/*"
find d -type f -name '*.mk' | sort; find -L link -maxdepth 1 ! -type d | sort; find link
find d/ -mindepth 2 -printf '%p:out/%P:%f\n'; find none -name a; echo $?
test -d d && find d -maxdepth 4 -path '*/sub/b.rc'
""".strip().splitlines()

UNKNOWN = r"""
date +%s
echo $HOME
echo a > file
echo -e 'a\tb'
echo {a,b}
echo a; id
cat /etc/passwd
test -f /bin/sh && echo yes
ls ..
cat
expr abc : 'a.*'
echo $((1 / 0))
echo $((9223372036854775806 + 5))
echo ab | sed 's/a\|ab/x/'
echo a | sed -i s/a/b/ version
grep -r a d
find d -delete
cat none 2>&1
for a in b; do echo c; done
cd d && ls sub
echo "a
""".strip().splitlines()


@pytest.fixture
def top(kite):
    top = Folder(kite.path.parents[2])
    top.write("version", "VERSION = 4\nPATCHLEVEL = 19\nSUBLEVEL = 9\n# a\n")
    for name in ("a.mk", "sub/b.rc", ".hidden"):
        top.write(f"d/{name}", "text")
    top.write("d/empty", "")
    (top / "link").symlink_to("d")
    return top


def call(script):
    return "$(shell %s)" % script.replace("$", "$$")


@pytest.mark.parametrize("script", KNOWN)
def test_a_harmless_command_gives_what_bash_prints(top, script):
    printed = subprocess.run(["bash", "-c", script], cwd=top.path, capture_output=True, text=True,
                             env={"PATH": "/usr/bin:/bin", "LC_ALL": "C"})
    expected = printed.stdout.rstrip("\n").replace("\n", " ")
    top.write("a.mk", f"X := {call(script)}\nS := $(.SHELLSTATUS)\n$(error <<$(X)>> $(S))\n")
    message = top.refusal("check", "--board-makefile", "a.mk", "--sdk", "33")
    assert f"<<{expected}>> {printed.returncode}" in message


def test_any_other_command_is_a_notice(kite, top):
    kite.write("more.mk", "".join(f"TARGET_ODM_PROP := {call(script)}\n" for script in UNKNOWN))
    kite.append("BoardConfig.mk", "include $(TARGET_DEVICE_DIR)/more.mk\n")
    notices = kite.report("check", "--product", "acme_kite")["notices"]
    assert [notice.partition(": ")[0] for notice in notices if "is not run" in notice] == [
        f"more.mk:{line + 1}" for line in range(len(UNKNOWN))]


def test_a_search_through_very_many_files_is_a_notice(kite, top):
    for number in range(5000):
        (top / f"d/{number}").touch()
    kite.append("BoardConfig.mk", "TARGET_ODM_PROP := $(shell find d -name odm.prop)\n")
    assert "$(shell find d -name odm.prop) is not run" in kite.run(
        "check", "--product", "acme_kite").stdout


def test_a_command_chooses_a_policy_folder(kite, top):
    for name in ("new", "old"):
        top.write(f"vendor/acme/{name}/file_contexts", "")
    kite.append("BoardConfig.mk", "ifeq (1,$(strip $(shell expr $(PLATFORM_VERSION) \\>= 4)))\n"
                "BOARD_ODM_SEPOLICY_DIRS := vendor/acme/new\nelse\n"
                "BOARD_ODM_SEPOLICY_DIRS := vendor/acme/old\nendif\n")
    report = kite.report("check", "--product", "acme_kite")
    assert report["device"]["sources"]["odm"] == ["../../../vendor/acme/new"]
    assert not [notice for notice in report["notices"] if "expr" in notice]
