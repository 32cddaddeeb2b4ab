"""Puts code into the example device. A line that ends in `=> NAME` must be reported there, and
no other line may be. hal_fan may use vendor.fan.*, and may neither set nor read persist.sys.*."""
import re

RULE = "code-property-denied"
PRODUCT = ["--product", "acme_kite"]
CHECK = ["check", *PRODUCT, "--select", RULE]
POLICY = "sepolicy/vendor/"


def install(kite, modules, files, programs=()):
    """`programs` get hal_fan's label."""
    kite.append("device.mk", f"PRODUCT_PACKAGES += {modules}\n")
    for name, text in files.items():
        kite.append(name, text)
    for path in programs:
        kite.append(POLICY + "file_contexts", f"{path} u:object_r:hal_fan_exec:s0\n")
    return sorted((f"{name}:{number}", *marked.split()) for name, text in files.items()
                  for number, line in enumerate(text.splitlines(), 1)
                  for marked in re.findall(r"=> (.*?)(?: \*/)?$", line))


def reported(kite, *options, with_domain=False):
    """From the text report, as JSON would also try the fixes. Also gives the count of calls,
    which has that of the example app in it."""
    output = kite.run(*CHECK, "--verbose", *options).stdout
    found = re.findall(r"^(\S+): \w+: \S+ (?:sets|reads) (\S+), but its domain (\S+) ", output,
                       flags=re.M)
    return (sorted((where, name.removeprefix("persist.sys."), *[domain] * with_domain)
                   for where, name, domain in found),
            "\n".join(re.findall(r"^code: (.*)", output, flags=re.M)))


def copied(*scripts, to="vendor/bin"):
    return "".join(f"PRODUCT_COPY_FILES += $(LOCAL_PATH)/{name}.sh:{to}/{name}.sh\n"
                   for name in scripts)


def program(name, *more, kind="cc_binary"):
    return f'{kind} {{ name: "{name}", vendor: true, {", ".join(more)} }}\n'
