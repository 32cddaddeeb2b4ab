"""The fixtures that any test may ask for."""
import shutil
import tempfile
from pathlib import Path

import pytest
from grove import make_grove
from harness import CHECKOUT, DEVICES, HOSTILE_NAME, SOURCES, VENDOR_CONTEXTS, Folder, Repository
from phone import make_phone
from platforms import Release


def pytest_addoption(parser):
    parser.addoption("--update", action="store_true", help="rewrite snapshots and generated docs")


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(item):
    item.has_passed = (yield).get_result().passed


@pytest.fixture
def tmp_path(request, tmp_path_factory):
    """As pytest's, which grows slower with each folder that it keeps. Only a failure's is kept."""
    path = Path(tempfile.mkdtemp(dir=tmp_path_factory.getbasetemp()))
    yield path
    if request.node.has_passed:
        shutil.rmtree(path, ignore_errors=True)


@pytest.fixture(scope="module", autouse=True)
def shared_cache(tmp_path_factory):
    """The tests of one file share a cache, and none touches the user's."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture
def cache(tmp_path_factory, monkeypatch):
    """An empty cache, for a test that looks into it or needs m4 and checkpolicy to start."""
    home = tmp_path_factory.mktemp("cache")
    monkeypatch.setenv("XDG_CACHE_HOME", str(home))
    return home / "treble-lint"


@pytest.fixture
def update(request):
    return request.config.getoption("--update")


@pytest.fixture
def device(tmp_path):
    return Folder.copy_of(DEVICES / "compliant", tmp_path / "device")


@pytest.fixture
def violating(tmp_path):
    return Folder.copy_of(DEVICES / "violating", tmp_path / "violating")


@pytest.fixture
def tree(tmp_path):
    """The compliant sources, with their platform beside them."""
    Folder.copy_of(SOURCES / "platform", tmp_path / "platform")
    return Folder.copy_of(SOURCES / "compliant", tmp_path / "tree")


@pytest.fixture
def kite(tmp_path):
    """The device's folder in a copy of the example checkout."""
    Folder.copy_of(CHECKOUT, tmp_path / "top")
    return Folder(tmp_path / "top/device/acme/kite")


@pytest.fixture
def top(kite):
    return Folder(kite.path.parents[2])


@pytest.fixture
def grove(kite):
    return make_grove(kite)


@pytest.fixture
def repository(tree):
    return Repository(tree.path).start()


@pytest.fixture
def phone(tree):
    return make_phone(tree)


@pytest.fixture
def release(tmp_path):
    return lambda sdk: Release(tmp_path / "top", sdk)


@pytest.fixture
def hostile(violating):
    with open(violating / VENDOR_CONTEXTS, "ab") as contexts:
        contexts.write(b'#line 1 "\x1b\xfe"\n' + HOSTILE_NAME + b" u:object_r:vendor_fan_prop:s0\n")
    violating.write("vendor/etc/init/a b,é%\n::error::.rc",
                    'on boot\n  setprop "x\n::error::y" 1\n')
    return violating
