"""What the tests of makefiles share."""
PRODUCT = ("--product", "acme_kite")
HERE = "device/acme/kite"
VENDOR_DIRS = "BOARD_VENDOR_SEPOLICY_DIRS"


def add_policy(top, folder):
    """A folder whose one finding names it, and so shows that it was read."""
    name = folder.rpartition("/")[2]
    top.write(f"{folder}/{name}.te",
              f"vendor_public_prop(vendor_{name}_prop)\nset_prop(shell, vendor_{name}_prop)\n")


def folders_read(folder, *arguments, **options):
    found = folder.findings("check", *arguments, rule="core-writes-vendor-property", **options)
    return {f["type"][len("vendor_"):-len("_prop")] for f in found if f["domain"] == "shell"}


def notices(folder, *arguments):
    return [notice for notice in folder.report("check", *PRODUCT, *arguments)["notices"]
            if not notice.startswith("SDK ")]


def value_of(kite, expression, *arguments):
    kite.append("BoardConfig.mk", f"$(error <$(strip {expression})>)\n")
    return kite.refusal("check", *(arguments or PRODUCT)).partition("<")[2].partition(">")[0]
