"""A device in a zip, and the archives that must be unpacked first."""
import os
import stat
import subprocess
import zipfile

import pytest
from harness import Folder, subjects


def zip_device(device, path):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for file in sorted(device.path.rglob("*")):
            top, *rest = file.relative_to(device.path).parts
            if file.is_file():
                archive.write(file, "/".join([top.upper(), *rest]))


def test_a_target_files_zip_is_read_in_place(violating, tmp_path):
    violating.write("vendor/odm/etc/selinux/odm_property_contexts",
                    "debug.odm. u:object_r:vendor_fan_prop:s0\n")
    zip_device(violating, tmp_path / "files.zip")
    with zipfile.ZipFile(tmp_path / "files.zip", "a", zipfile.ZIP_DEFLATED) as archive:
        link = zipfile.ZipInfo("ODM/etc")
        link.external_attr = (stat.S_IFLNK | 0o777) << 16
        archive.writestr(link, "/vendor/odm/etc")
        archive.writestr("IMAGES/system.img", bytes(140 << 20))  # past the limit, were it read
    before = set(os.listdir(tmp_path))
    found = Folder(tmp_path).findings("check", "files.zip", env={"TMPDIR": str(tmp_path)})
    assert subjects(found) == subjects(violating.findings("check", "."))
    assert found[0]["location"]["path"].startswith("files.zip!/VENDOR/")
    assert set(os.listdir(tmp_path)) == before


def test_a_zip_with_64_bit_sizes_and_over_65535_entries(violating, monkeypatch):
    monkeypatch.setattr(zipfile, "ZIP64_LIMIT", 10)
    zip_device(violating, violating / "../files.zip")
    with zipfile.ZipFile(violating / "../files.zip", "a") as archive:
        for number in range(66000):
            archive.writestr(f"META/{number}", "")
    assert subjects(violating.findings("check", "../files.zip")) == \
        subjects(violating.findings("check", "."))


@pytest.mark.parametrize("method", [zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED])
def test_a_zip_that_was_written_to_a_pipe_with_any_name_in_it(violating, method):
    violating.write("vendor/etc/init/lüfter.rc", "on boot\n    setprop ro.serialno 1\n")
    with subprocess.Popen("cat >../files.zip", shell=True, cwd=violating.path,
                          stdin=subprocess.PIPE) as pipe:
        with zipfile.ZipFile(pipe.stdin, "w", method) as archive:
            for path in violating.path.rglob("*"):
                archive.write(path, path.relative_to(violating.path))
    found = violating.findings("check", "../files.zip")
    assert subjects(found) == subjects(violating.findings("check", "."))
    assert any(f["location"]["path"].endswith("lüfter.rc") for f in found)


def test_a_damaged_zip_is_refused(device, tmp_path):
    zip_device(device, tmp_path / "files.zip")
    data = bytearray((tmp_path / "files.zip").read_bytes())
    device.write("short.zip", data[:-30])
    assert "short.zip: cannot read the zip" in device.refusal("check", "short.zip")
    data[data.index(b"plat_sepolicy.cil") + 200] ^= 0x10
    device.write("flipped.zip", data)
    assert "plat_sepolicy.cil: the zip is damaged" in device.refusal("check", "flipped.zip")


@pytest.mark.parametrize("offset, magic, advice", [
    (0, b"CrAU", "ota_extractor"), (0, b"\x3a\xff\x26\xed", "simg2img"),
    (1080, b"\x53\xef", "debugfs"), (1024, b"\xe2\xe1\xf5\xe0", "fsck.erofs"),
    (4096, b"gDla", "lpunpack")])
def test_an_image_is_refused_with_the_way_to_unpack_it(device, offset, magic, advice):
    device.write("image", bytes(offset) + magic + bytes(5000))
    assert advice in device.refusal("check", "image")
    assert advice in device.refusal("check", "--policy", "image")


def test_an_ota_zip_is_refused_with_the_way_to_unpack_it(device):
    with zipfile.ZipFile(device / "ota.zip", "w") as archive:
        archive.writestr("payload.bin", "CrAU")
    assert "ota.zip is an OTA update" in device.refusal("check", "ota.zip")


def test_zips_made_on_other_systems(violating):
    with zipfile.ZipFile(violating / "../files.zip", "w") as archive:
        archive.writestr("__MACOSX/._dump", "")
        for file in filter(os.path.isfile, violating.path.rglob("*")):
            archive.write(file, "\\".join(["dump", *file.relative_to(violating.path).parts]))
    assert subjects(violating.findings("check", "../files.zip")) == \
        subjects(violating.findings("check", "."))
