"""Which calls in code are judged, and in which domain. calls.py says how they are marked."""
from calls import CHECK, POLICY, PRODUCT, RULE, copied, install, program, reported
from harness import Repository


def test_shell_syntax(kite):
    expected = install(kite, "a.sh", {
        "Android.bp": program("a.sh", 'src: "a.sh"', kind="sh_binary"),
        "a.sh": r"""#!/vendor/bin/sh
setprop persist.sys.a 1 # => a
x=`getprop persist.sys.b` # => b
if [ "$(getprop "persist.sys.c")" = 1 ]; then # => c
    true && /vendor/bin/setprop 'persist.sys.d' 1 2>/dev/null # => d
fi
case $x in
    1|2) setprop persist.sys.e 1;; # => e
esac
BASE=persist.sys
readonly NAME="${BASE}.f"
f() { setprop $NAME 1; } # => f
echo $((1 << 2)) ${#x} it\'s
LANG=C toolbox setprop persist.sys.g 1 # => g
# setprop persist.sys.no 1
echo setprop persist.sys.no 1 "; setprop persist.sys.no 1" '$(getprop persist.sys.no)'
cat <<-'END'
setprop persist.sys.no it's
END
echo \
    setprop persist.sys.no 1
getprop | grep x; getprop -Z persist.sys.no
setprop vendor.fan.speed 1
TWO=persist.sys.no; TWO=vendor.fan.a; setprop $TWO 1
LOOP=persist.sys.no; for LOOP in a b; do setprop $LOOP 1; done
setprop persist.sys.$1 1
if [ "$(getprop ro.build.type)" = userdebug ]; then setprop persist.sys.no 1; fi
setprop persist.sys.h 1 # => h
i=0; let i++; let a=1<<2; setprop persist.sys.no$i 1; echo $'it\'s'
: <<'#NOT-RUN'
setprop persist.sys.no 1
#NOT-RUN
echo $(( $(getprop persist.sys.i) + 1 )) # => i
function g { 2>/dev/null setprop persist.sys.j ${1:-a b}; } # => j
[ "$type" = eng ] && setprop persist.sys.no 1
if true; then chown user x; setprop persist.sys.k 1; fi # => k
if [ "$type" = 'user' ]; then exit 0; fi
setprop persist.sys.no 1
"""}, [r"/vendor/bin/a\.sh"])
    assert reported(kite) == (expected, "14 calls judged; not judged: 4 whose name is not certain, "
                                        "3 that may never run")


def test_the_domain_of_a_script(kite):
    domains = {"label": "hal_fan", "seclabel": "one", "exec": "one", "through_sh": "one",
               "sourced": "one", "child": "one", "enters": "two", "unlabelled": None, "debug": None,
               "permissive": None}
    kite.append("device.mk", copied(*domains) + copied("r", to="recovery/root/vendor/bin"))
    files = {f"{name}.sh": f"setprop persist.sys.{name} 1" + f" # => {name} {domain}" * bool(domain)
             + "\n" for name, domain in domains.items()}
    files["exec.sh"] += (". /vendor/bin/sourced.sh\n/system/vendor/bin/child.sh\n"
                         "/vendor/bin/enters.sh\n")
    expected = install(kite, "", {
        **files, "r.sh": "setprop persist.sys.no 1\n",
        POLICY + "more.te": "type one, domain; type two, domain; type lax, domain;\n"
                            "permissive lax;\n"
                            "type two_exec, file_type;\n"
                            "type_transition one two_exec:process two;\n",
        POLICY + "file_contexts": "/vendor/bin/enters.sh u:object_r:two_exec:s0\n",
        "init.fan.rc": """
service a /vendor/bin/seclabel.sh
    seclabel u:r:one:s0
service b /vendor/bin/sh -e /vendor/bin/through_sh.sh
    seclabel u:r:one:s0
service c /vendor/bin/debug.sh
    disabled
on property:ro.debuggable=1
    start c
on boot
    exec u:r:one:s0 root -- /vendor/bin/exec.sh
    exec u:r:lax:s0 -- /vendor/bin/permissive.sh
"""}, ["/vendor/bin/(label|seclabel|sourced|debug|r).sh"])
    assert reported(kite, with_domain=True) == (
        expected, "9 calls judged; not judged: 2 whose domain is not certain")
    assert ("debug.sh:1", "debug") in reported(kite, "--variant", "userdebug")[0]


def test_what_a_set_and_a_read_need(kite):
    expected = install(kite, "", {
        "device.mk": copied("a", "b"),
        POLICY + "more.te": """type one, domain; allow one vendor_fan_prop:property_service set;
            allow one vendor_fan_prop:file read;
            vendor_internal_prop(vendor_ctl_prop) set_prop(hal_fan, vendor_ctl_prop)\n""",
        POLICY + "property_contexts": "ctl.vendor.old u:object_r:vendor_ctl_prop:s0\n"
                                      "ctl.start$vendor.new u:object_r:vendor_ctl_prop:s0\n",
        "init.fan.rc": "on boot\n    exec u:r:one:s0 -- /vendor/bin/a.sh\n",
        "a.sh": "setprop vendor.fan.a 1 # => vendor.fan.a\n"
                "getprop vendor.fan.b # => vendor.fan.b\n",
        "b.sh": "setprop ctl.stop vendor.old\nsetprop ctl.start vendor.new\nsetprop ctl.start $1\n"
                "setprop ctl.stop vendor.new # => ctl.stop$vendor.new\n"}, ["/vendor/bin/b.sh"])
    assert reported(kite)[0] == expected


def test_c_syntax_and_constants(kite):
    expected = install(kite, "fan", {
        "Android.bp": program("fan", 'relative_install_path: "hw"', 'srcs: ["a.cpp", "b.cpp"]',
                              'cflags: ["-DON", "-DZERO=0"]', 'local_include_dirs: ["inc"]'),
        "inc/names.h": """#ifndef NAMES_H
#define NAMES_H
#define BASE "persist.sys."
namespace names { constexpr char kB[] = BASE "b"; }
inline int h() { return property_get_bool(BASE "h", 0); } // => h
#endif
""",
        "own.h": "class Own { bool SetProperty(const char *name, int value); };\n",
        "tools.h": 'inline void t() { property_set("persist.sys.no", "1"); }\n',
        "b.cpp": """#include "own.h"
#ifdef TOOLS
#include "tools.h"
#endif
static const char kElsewhere[] = "persist.sys.no";
void with(const std::string &key = "persist.sys.no") { property_set(key.c_str(), "1"); }
int scaled() { return scale * property_get_int32("persist.sys.j", 1); } // => j
void Own::f() { SetProperty("persist.sys.no", 1); }
void g() { android::base::SetProperty("persist.sys.i", "1"); } // => i
""",
        "a.cpp": r"""#include <names.h>
int property_get(const char *key, char *value, const char *fallback);
static const std::string kC("persist.sys.c");
const char *kTwice = "persist.sys.no";
void wrapper(const char *kTwice) { property_set(kTwice, "1"); }
int main() {
    property_set("persist.sys.a", "1"); // => a
    int n = 1'000 + ::android::base::GetIntProperty<int32_t>(names::kB, '"'); // => b
    __system_property_set(kC.c_str(), R"x(")x"); // => c
    if (n) WaitForProperty(std::string(BASE) + "d", "1"); // => d
    // property_set("persist.sys.no", "1"); \
    property_set("persist.sys.no", "1");
    /* property_set("persist.sys.no", "1"); */
    puts("property_set(\"persist.sys.no\", 1)");
    drm->SetProperty("persist.sys.no", 1); Drm::GetProperty("persist.sys.no");
    char changed[] = "persist.sys.no"; property_set(changed, "1");
    property_set(BASE + suffix, "1"); property_set(other::kB, "1");
    property_set(kElsewhere, "1");
#if 0
    it's property_set("persist.sys.no", "1");
#  ifdef ON
#  else
#  endif
#elif defined(ON) && !ZERO
    property_set("persist.sys.e", "1"); // => e
#else
    property_set("persist.sys.no", "1");
#endif
#ifdef UNKNOWN
    property_set("persist.sys.no", "1");
#endif
    { if (IsUserBuild()) return 0; property_set("persist.sys.no", "1"); }
    return property_get("persist.sys.f", value, ""); // => f
}
"""})
    assert reported(kite) == (expected, "10 calls judged; not judged: 6 whose name is not certain, "
                                        "3 that may never run")


def test_which_sources_a_program_has(kite):
    used = ["src/a", "src/deep/b", "group/c", "variable", "android", "lib", "inner", "mk/made"]
    unused = ["src/excluded", "src/tests/t", "arm", "selected", "loose", "tested", "absent", "off",
              "mk/maybe"]
    files = {f"{name}.c": f'void f() {{ property_set("persist.sys.{name.split("/")[-1]}", "1"); }}'
             + f" // => {name.split('/')[-1]}" * (name in used) + "\n" for name in used + unused}
    expected = install(kite, "fan libloose fan_test off made", {
        **files,
        "unasked/Android.bp": 'soong_namespace {} cc_library { name: "lib", srcs: ["../off.c"] }',
        "group/Android.bp": 'filegroup { name: "group", srcs: ["*.c"] }\n',
        "Android.bp": """more = ["variable.c"]
cc_defaults { name: "base", soc_specific: true, relative_install_path: "hw", static_libs: ["lib"] }
soong_config_module_type { name: "own_binary", module_type: "cc_binary" }
own_binary {
    name: "fan", defaults: ["base"], exclude_srcs: ["src/excl*.c"],
    srcs: ["src/**/*.c", ":group", "gone.c"] + more + select(arch(), {"arm": ["selected.c"]}),
    target: { android: { srcs: ["android.c"] } }, arch: { arm: { srcs: ["arm.c"] } },
}
cc_library_static { name: "lib", srcs: ["lib.c"], shared_libs: ["libinner", "liblog"] }
cc_library_shared { name: "libinner", srcs: ["inner.c"] }
cc_library_shared { name: "libloose", srcs: ["loose.c"] }
""" + program("fan_test", 'srcs: ["tested.c"]', kind="cc_test")
        + program("absent", 'srcs: ["absent.c"]')
        + program("off", 'srcs: ["off.c"], enabled: false'),
        "mk/Android.mk": """LOCAL_PATH := $(call my-dir)
ifeq ($(A),)
include $(CLEAR_VARS)
LOCAL_MODULE := made
LOCAL_MODULE_PATH := $(TARGET_OUT_VENDOR_EXECUTABLES)
LOCAL_SRC_FILES := ../absent.c
LOCAL_SRC_FILES := made.c
ifdef B
LOCAL_SRC_FILES += maybe.c
endif
include $(BUILD_EXECUTABLE)
endif
"""}, ["/vendor/bin/(made|fan_test|absent|off)"])
    assert reported(kite) == (
        expected, "9 calls judged; not judged: 1 whose domain is not certain, 3 that may never "
                  "run\nmissing, or not readable as text: device/acme/kite/gone.c")


def test_a_module_whose_name_a_makefile_works_out(kite):
    expected = install(kite, "fan.kite", {
        "mk/Android.mk": """stem := fan
include $(CLEAR_VARS)
LOCAL_MODULE := $(stem).$(TARGET_DEVICE)
LOCAL_VENDOR_MODULE := true
LOCAL_SRC_FILES := $(stem)/$(TARGET_DEVICE).c $(stem)/$(UNKNOWN)no.c
include $(BUILD_EXECUTABLE)
""",
        "mk/fan/kite.c": 'void f() { property_set("persist.sys.a", "1"); } // => a\n',
        "mk/fan/no.c": 'void f() { property_set("persist.sys.no", "1"); }\n',
    }, ["/vendor/bin/fan.kite"])
    assert reported(kite)[0] == expected


def test_a_library_call_that_works_for_one_program_counts_for_another_only_if_it_is_named(kite):
    links = 'shared_libs: ["libboth"]'
    expected = install(kite, "fan pump", {
        "Android.bp": program("fan", 'relative_install_path: "hw"', links)
        + program("pump", 'srcs: ["pump.c"]', links)
        + program("libboth", 'srcs: ["both.c"]', kind="cc_library"),
        POLICY + "pump.te": "type pump, domain; type pump_exec, file_type;\n"
                            "init_daemon_domain(pump)\n",
        POLICY + "file_contexts": "/vendor/bin/pump u:object_r:pump_exec:s0\n",
        "pump.c": "int main() { stop_fan(); }\n",
        "both.c": """void start_fan() { property_set("vendor.fan.on", "1"); }
void stop_fan() { property_set("vendor.fan.off", "1"); } // => vendor.fan.off pump
"""})
    assert reported(kite, with_domain=True)[0] == expected
    repository = Repository(kite.path).start()
    repository.stage("pump.c", "int main() { stop_fan(); start_fan(); }\n")
    assert "both.c:1: warning" in repository.run(*CHECK, "--staged").stdout


def test_a_library_call_is_denied_in_one_domain_of_a_program_although_it_works_in_another(kite):
    expected = install(kite, "fan", {
        "Android.bp": program("fan", 'relative_install_path: "hw"', 'shared_libs: ["libfan"]')
        + program("libfan", 'srcs: ["fan.c"]', kind="cc_library"),
        POLICY + "more.te": "type charging, domain;\n",
        "init.fan.rc": "on boot\n    exec u:r:charging:s0 -- /vendor/bin/hw/fan\n"
                       "    exec u:r:hal_fan:s0 -- /vendor/bin/hw/fan\n",
        "fan.c": 'void f() { property_set("vendor.fan.on", "1"); } // => vendor.fan.on charging\n'})
    assert reported(kite, with_domain=True)[0] == expected


def test_the_calls_of_an_apex_are_counted(kite):
    call = 'void f() { property_set("persist.sys.no", "1"); }\n'
    install(kite, "com.acme", {
        "Android.bp": 'apex { name: "com.acme", binaries: ["a"], native_shared_libs: ["libb"] }\n'
        + program("a", 'srcs: ["a.c"]') + program("libb", 'srcs: ["b.c"]', kind="cc_library"),
        "a.c": call, "b.c": call}, ["/vendor/bin/a"])
    assert reported(kite) == ([], "1 call judged; not judged: 2 whose domain is not certain")


def test_a_script_for_several_chips_is_named_as_one(kite):
    install(kite, "", {
        "device.mk": copied("a", "b"), "b.sh": "setprop persist.sys.b 1\n",
        "a.sh": "case `getprop ro.board.platform` in x) setprop persist.sys.a 1;; esac\n",
    }, ["/vendor/bin/[ab].sh"])
    warns = {finding["property"]: "several chips" in finding["message"]
             for finding in kite.findings(*CHECK)}
    assert (warns["persist.sys.a"], warns["persist.sys.b"]) == (True, False)


def test_a_class_of_a_library_counts_only_if_another_source_names_it(kite):
    expected = install(kite, "fan", {
        "Android.bp": program("fan", 'relative_install_path: "hw"', 'srcs: ["main.cpp"]',
                              'shared_libs: ["libparts"]')
        + program("libparts", 'srcs: ["parts.cpp"]', kind="cc_library"),
        "main.cpp": '#include "parts.h"\nint main() { serve(new Used); }\n',
        "parts.h": "class Used; class Spare;\n",
        "parts.cpp": """void Spare::run() { property_set("persist.sys.no", "1"); }
void Used::run() { property_set("persist.sys.a", "1"); } // => a
"""})
    assert reported(kite) == (expected, "2 calls judged; not judged: 1 that may never run")


def app(name, module='certificate: "platform"', manifest="", inside="<application/>"):
    return {f"{name}/Android.bp":
            f'android_app {{ name: "{name}", srcs: ["*.java", "*.kt"], {module} }}\n',
            f"{name}/AndroidManifest.xml":
            f'<manifest package="com.{name}" {manifest}>{inside}</manifest>\n'}


def test_java_and_kotlin(kite):
    expected = install(kite, "a", {
        **app("a"),
        "a/Names.java": """class Names {
    static final String BASE = "persist.sys.";
    public static final String B = BASE + "b";
    static String loose = "persist.sys.no";
}""",
        "a/Others.java": 'interface Others { String E = "persist.sys.e"; }',
        "a/A.java": """import static android.os.SystemProperties.set;
import static com.library.Props.BASE;
class A {
    void g() { set(Others.E, "1"); } // => e
    void h() { set(BASE + "no", "1"); if (Build.TYPE.equals("eng")) set("persist.sys.no", "1"); }
    void f(String key) {
        android.os.SystemProperties.set("persist.sys.a", "1"); // => a
        SystemProperties.getInt(Names.B, 0); // => b
        SystemProperties.get(key); SystemProperties.get(Names.loose); SystemProperties.get(Other.B);
        map.get("persist.sys.no"); System.getProperty("persist.sys.no");
    }
}""",
        "a/K.kt": '''class K(private val given: String = "persist.sys.no") {
    fun h() = SystemProperties.get(given)
    /* /* nested */ SystemProperties.get("persist.sys.no") */
    val text = """ " SystemProperties.get("persist.sys.no") """ + "${f("(")}"
    fun f() = SystemProperties.getBoolean(C, false) // => c
    fun g(x: Int) = SystemProperties.get("persist.sys.$x") + SystemProperties.get(changing)
    companion object {
        private const val C: String = "persist.sys.c"
        var changing = "persist.sys.no"
    }
}'''})
    assert reported(kite) == (expected, "5 calls judged; not judged: 7 whose name is not certain, "
                                        "1 that may never run")


def test_the_domain_of_an_app(kite):
    service = '<application><service android:{}/></application>'
    apps = {
        "platform": ("platform_app", {}),
        "system": ("system_app", {"manifest": 'android:sharedUserId="android.uid.system"'}),
        "named": ("named_app", {}),
        "renamed": ("named_app", {"inside": '<application android:process="com.named"/>'}),
        "privileged": ("priv_app", {"module": "privileged: true"}),
        "plain": ("new_app", {"module": ""}),
        "old": ("old_app", {"module": 'sdk_version: "28"'}),
        "signed": ("signed_app", {"module": 'certificate: ":own_key"'}),
        "stranger": (None, {"module": 'certificate: "other"'}),
        "server": (None, {"inside": '<application android:process="system"/>'}),
        "isolated": (None, {"inside": service.format('isolatedProcess="true"')}),
        "two": (None, {"inside": '<application><activity/><service android:process="com.named"/>'
                                 '</application>'}),
    }
    files = {}
    for name, (domain, options) in apps.items():
        files |= app(name, **options)
        files[f"{name}/A.java"] = (f'SystemProperties.set("vendor.fan.{name}", "1");'
                                   + f" // => vendor.fan.{name} {domain}" * bool(domain))
    expected = install(kite, " ".join(apps), {
        **files,
        "Android.bp": 'android_app_certificate { name: "own_key", certificate: "keys/acme" }\n',
        POLICY + "keys.conf": "[@OWN]\nALL : device/acme/kite/keys/acme.x509.pem\n",
        POLICY + "mac_permissions.xml":
            '<policy><signer signature="@OWN"><seinfo value="own"/></signer></policy>\n',
        POLICY + "apps.te": "".join(f"type {name}_app, domain, appdomain;\n"
                                    for name in ("named", "priv", "new", "old", "signed")),
        POLICY + "seapp_contexts": """user=_app domain=old_app
user=_app minTargetSdkVersion=30 domain=new_app
user=_app isPrivApp=true domain=priv_app
user=_app seinfo=platform name=com.name* domain=named_app
user=_app seinfo=own domain=signed_app
"""})
    kite.write("plain/AndroidManifest.xml", files["plain/AndroidManifest.xml"].encode("utf-16"))
    assert reported(kite, with_domain=True) == (
        expected, "9 calls judged; not judged: 4 whose domain is not certain")


def test_an_app_that_overrides_another_runs_its_code_under_its_own_key(kite):
    expected = install(kite, "plain signed", {
        **app("plain", module=""),
        "plain/A.java": 'SystemProperties.set("vendor.fan.a", "1");'
                        " // => vendor.fan.a platform_app",
        "Android.bp": 'override_android_app { name: "signed", base: "plain", '
                      'certificate: "platform" }\n'})
    assert reported(kite, with_domain=True) == (expected, "2 calls judged")


def test_a_fault_in_code_or_in_file_contexts_does_not_stop_the_other_rules(kite):
    install(kite, "fan", {
        "Android.bp": program("fan", 'srcs: ["a.c"]'),
        "a.c": '<<<<<<< a\nx = property_set("a.b", "1");\n=======\n>>>>>>> b\n',
        POLICY + "file_contexts": "include(gone)\n"})
    done = kite.run("check", *PRODUCT)
    assert done.returncode == 1
    assert f"skipped: {RULE}: file_contexts cannot be built; check --all says why" in done.stdout
