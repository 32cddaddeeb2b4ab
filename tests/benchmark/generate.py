"""Makes a large device out of the compliant example, to show how time and memory grow."""
import random
import shutil
from pathlib import Path

EXAMPLE = Path(__file__).resolve().parents[2] / "policies/devices/compliant"
DOMAINS, FILES, PROPERTIES = 300, 1500, 500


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


def generate(folder: Path, scale: int) -> None:
    def append(name: str, lines: list[str]) -> None:
        with open(folder / "vendor" / name, "a") as file:
            file.write("\n".join(lines) + "\n")

    shutil.copytree(EXAMPLE, folder)
    names = range(2000 * scale)
    append("etc/selinux/vendor_sepolicy.cil", policy_lines(scale, random.Random(1)))
    append("etc/selinux/vendor_property_contexts",
           [f"vendor.g{n % 50}.n{n} u:object_r:vendor_p{n % PROPERTIES}:s0" for n in names])
    append("build.prop", [f"vendor.g{n % 50}.n{n}=1" for n in names[::4]])
    append("etc/init/big.rc", [f"on property:debug.t{n}=1\n    setprop vendor.g{n % 50}.n{n} 1"
                               for n in names])
