"""Makes a large device out of the compliant example, to show how time and memory grow."""
import json
import random
import shutil
from pathlib import Path

EXAMPLE = Path(__file__).resolve().parents[2] / "policies/devices/compliant"
DOMAINS, FILES, PROPERTIES = 300, 1500, 500
VENDOR_CIL = "vendor/etc/selinux/vendor_sepolicy.cil"
CONFIG = ".treble-lint.yaml"
LOG = "denials.log"


def policy_lines(scale: int, chance: random.Random) -> list[str]:
    """The types stay as many as on a real device. The rules and assertions grow."""
    lines = []
    for prefix, count, attribute in (("d", DOMAINS, "domain"), ("f", FILES, None),
                                     ("vendor_p", PROPERTIES, "vendor_internal_property_type")):
        lines += [f"(type {prefix}{n})" for n in range(count)]
        if attribute:
            lines += [f"(typeattributeset {attribute} ({prefix}{n}))" for n in range(count)]
    lines += [f"(allow vendor_init vendor_p{n} (property_service (set)))"
              for n in range(PROPERTIES)]
    for _ in range(20000 * scale):
        lines.append(f"(allow d{chance.randrange(DOMAINS)} f{chance.randrange(FILES)} "
                     "(file (read open getattr)))")
    for _ in range(2000 * scale):
        lines.append(f"(allow d{chance.randrange(DOMAINS)} vendor_p{chance.randrange(PROPERTIES)} "
                     "(property_service (set)))")
    for n in range(1000, 1000 + 500 * scale):
        name = f"base_typeattr_{n}"
        lines += [f"(typeattribute {name})",
                  f"(typeattributeset {name} (and (domain) (not (d{chance.randrange(DOMAINS)}))))",
                  f"(neverallow {name} f{chance.randrange(FILES)} (file (write)))",
                  f"(neverallow {name} property_socket (file (read)))"]
    return lines


def generate_policy(folder: Path, scale: int) -> None:
    def append(name: str, lines: list[str]) -> None:
        add_lines(folder / "vendor", name, lines)

    shutil.copytree(EXAMPLE, folder)
    names = range(2000 * scale)
    append("etc/selinux/vendor_sepolicy.cil", policy_lines(scale, random.Random(1)))
    append("etc/selinux/vendor_property_contexts",
           [f"vendor.g{n % 50}.n{n} u:object_r:vendor_p{n % PROPERTIES}:s0" for n in names])
    append("build.prop", [f"vendor.g{n % 50}.n{n}=1" for n in names[::4]])
    append("etc/init/big.rc", [f"on property:debug.t{n}=1\n    setprop vendor.g{n % 50}.n{n} 1"
                               for n in names])


def add_lines(folder: Path, name: str, lines: list[str]) -> None:
    with open(folder / name, "a") as file:
        file.write("\n".join(lines) + "\n")


def generate_types(folder: Path, scale: int) -> None:
    """The types grow, and each has a rule or two."""
    shutil.copytree(EXAMPLE, folder)
    lines = []
    for n in range(1000 * scale):
        lines += [f"(type d{n}) (type f{n}) (type vendor_p{n})",
                  f"(typeattributeset domain (d{n}))",
                  f"(typeattributeset vendor_internal_property_type (vendor_p{n}))",
                  f"(allow d{n} f{n} (file (read open)))",
                  f"(allow d{n} vendor_p{n} (property_service (set)))"]
    add_lines(folder, VENDOR_CIL, lines)


def generate_findings(folder: Path, scale: int) -> list[dict[str, str]]:
    """Half are about access and half about names. Gives what identifies each."""
    shutil.copytree(EXAMPLE, folder)
    side, count = 100, 500 * scale
    lines = [f"(type d{n}) (typeattributeset coredomain (d{n})) (type vendor_p{n})"
             f" (typeattributeset vendor_internal_property_type (vendor_p{n}))"
             for n in range(side)]
    pairs = [(f"d{n % side}", f"vendor_p{n // side}") for n in range(count)]
    names = [f"acme.fan.n{n}" for n in range(count)]
    add_lines(folder, VENDOR_CIL, lines + [f"(allow {d} {t} (file (read)))" for d, t in pairs])
    add_lines(folder, "vendor/etc/selinux/vendor_property_contexts",
              [f"{name} u:object_r:vendor_fan_prop:s0" for name in names])
    return [{"rule": "core-reads-vendor-internal", "domain": d, "type": t} for d, t in pairs] + [
        {"rule": "vendor-name-namespace", "type": "vendor_fan_prop", "property": name}
        for name in names]


def generate_waivers(folder: Path, scale: int) -> None:
    waivers = [json.dumps({**finding, "reason": "later"})
               for finding in generate_findings(folder, scale)]
    add_lines(folder, CONFIG, ["waivers:", *(f"- {waiver}" for waiver in waivers)])


def generate_baseline(folder: Path, scale: int) -> None:
    entries = [f"- {json.dumps(finding)}" for finding in generate_findings(folder, scale)]
    add_lines(folder, "known.yaml", ["version: 1", "findings:", *entries])
    add_lines(folder, CONFIG, ["baseline: known.yaml"])


def write_denials(folder: Path, paths: int, repeats: int) -> None:
    """Five domains, each denied paths of its own that have the wide label sysfs."""
    shutil.copytree(EXAMPLE, folder)
    domains = [f"d{n}" for n in range(5)]
    add_lines(folder, VENDOR_CIL, ["(type sysfs)"] + [
        f"(type {d}) (typeattributeset domain ({d}))" for d in domains])
    add_lines(folder, LOG, [
        f'avc: denied {{ open }} for path="/sys/{d}/n{n}/value" ino={repeat} scontext=u:r:{d}:s0 '
        "tcontext=u:object_r:sysfs:s0 tclass=file permissive=1"
        for repeat in range(repeats) for d in domains for n in range(paths)])


def generate_denied_paths(folder: Path, scale: int) -> None:
    write_denials(folder, 20 * scale, 1)


def generate_long_log(folder: Path, scale: int) -> None:
    write_denials(folder, 2, 2000 * scale)
