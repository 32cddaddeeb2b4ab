import pytest
from harness import CHECKOUT, DEVICES, SOURCES, Folder


def pytest_addoption(parser):
    parser.addoption("--update", action="store_true", help="rewrite snapshots and generated docs")


@pytest.fixture(autouse=True)
def cache(tmp_path_factory, monkeypatch):
    """Each test has a cache of its own, and none touches the user's."""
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
