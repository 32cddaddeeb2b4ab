"""keys.conf and its certificates, as the build reads them."""
import pytest
from harness import place
from platforms import KITE, only

PEM = "-----BEGIN CERTIFICATE-----\nQUI=\n-----END CERTIFICATE-----\n"
KEYS = f"{KITE}/sepolicy/vendor/keys.conf"


def with_keys(top, text):
    top.write("certs/fan.pem", PEM)
    top.write("certs/two.pem", PEM + PEM)
    top.write("certs/dump.pem", "Certificate:\n" + PEM)
    top.write(KEYS, text)
    return top


GOOD = "[@FAN]\nALL : certs/fan.pem\n"


@pytest.mark.parametrize("text, line, said", [
    ("[@FAN]\nALL : certs/led.pem\n", 2, "does not exist"),
    ('[@FAN]\nALL : "certs/fan.pem"\n', 2, "does not exist"),
    ("[@FAN]\nALL : certs/two.pem\n", 2, "holds 2 whole"),
    ("[@FAN]\nALL : certs/dump.pem\n", 2, "text outside a PEM certificate, on line 1"),
    ("[@FAN]\nALL certs/fan.pem\n", 2, "neither"),
    ("[@FAN]\nALL\uff1acerts/fan.pem\n", 2, "U+FF1A"),
    ("ALL : certs/fan.pem\n", 1, "in no section"),
    (GOOD + GOOD, 3, "has a section already"),
    (GOOD + "USER : certs/fan.pem\n", 3, "a line for ALL and one"),
    (GOOD + "# end", 3, "final newline"),
    ("\ufeff" + GOOD, 1, "byte-order mark"),
    (GOOD.encode("utf-16"), 1, "UTF-16"),
    ((GOOD + "# \u98ce\u6247\n").encode("gbk"), 3, "not in UTF-8"),
])
def test_a_line_of_keys_conf_that_the_build_refuses(release, text, line, said):
    finding = only(with_keys(release(33), text).check("signing-keys"))
    assert place(finding["location"]) == f"{KEYS}:{line}" and said in finding["message"]


def test_a_tag_may_be_repeated_up_to_android_12(release):
    top = with_keys(release(31), (GOOD + GOOD + "ENG : certs/led.pem\n").replace("\n", "\r\n"))
    assert top.check("signing-keys") == []


def test_keys_conf_without_a_final_newline_runs_into_the_next(release):
    top = with_keys(release(33), GOOD.strip())
    assert top.check("signing-keys") == []
    top.append(f"{KITE}/BoardConfig.mk", "BOARD_VENDOR_SEPOLICY_DIRS += more\n")
    top.write("more/keys.conf", GOOD.replace("FAN", "LED"))
    assert "first line of more/keys.conf" in only(top.check("signing-keys"))["message"]


def test_a_certificates_absent_folder_is_named_and_no_error(release):
    top = with_keys(release(33), "[@FAN]\nALL : vendor/secret/fan.pem\n")
    assert top.check("signing-keys") == []
    assert "vendor/secret" in top.skips("signing-keys")


def test_an_encoding_is_named_and_hides_no_tag(release):
    top = with_keys(release(33), GOOD.encode("utf-16"))
    top.platform.write("private/keys.conf", "[@PLATFORM]\n")
    signers = '<policy>\n<signer signature="@FAN"><seinfo value="fan"/></signer>\n</policy>\n'
    name = f"{KITE}/sepolicy/vendor/mac_permissions.xml"
    top.write(name, signers)
    assert top.check("seapp-contexts") == []
    top.write(name, (signers + "<!-- \u98ce -->").encode("gbk"))
    finding = only(top.check("seapp-contexts"))
    assert "not in UTF-8" in finding["message"] and finding["location"]["line"] == 4
