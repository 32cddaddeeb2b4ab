"""A repository of several products."""
from harness import CONFIG, Repository, place

PRODUCTS = ["ash", "elm", "oak"]
EVERY = [f"{product}-{variant}" for product in PRODUCTS for variant in ("user", "userdebug")]
VIOLATOR = "typeattribute system_app system_writes_vendor_properties_violators;\n"
BASELINE = ".treble-lint-baseline.yaml"


def add_product(folder, name, policy_folders, prefix="device/acme/grove"):
    folder.append("AndroidProducts.mk", f"PRODUCT_MAKEFILES += $(LOCAL_DIR)/{name}.mk\n")
    folder.write(f"{name}.mk", f"PRODUCT_NAME := {name}\nPRODUCT_DEVICE := {name}\n"
                               "PRODUCT_SHIPPING_API_LEVEL := 31\n")
    folder.write(f"{name}/BoardConfig.mk", "".join(
        f"BOARD_VENDOR_SEPOLICY_DIRS += {prefix}/{path}\n" for path in policy_folders))


def make_grove(kite):
    """A repository of three products. All read common/, and ash and elm read pair/ too."""
    folder = Repository(kite.path.parent / "grove")
    for name in PRODUCTS:
        add_product(folder, name, ["common", name] + ["pair"] * (name != "oak"))
    for name in ("common", "pair", *PRODUCTS):
        folder.write(f"{name}/base.te", f"vendor_internal_prop(vendor_{name}_prop)\n")
    folder.write(CONFIG, "all: true\nproduct: [ash, elm, oak]\nvariant: [user, userdebug]\n")
    return folder.start()


def targets_by_place(findings):
    return {place(finding["location"]): finding["targets"] for finding in findings}
