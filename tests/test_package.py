"""The layers keep to their imports, and the wheel is whole."""

import ast
import shutil
import subprocess
import sys
import sysconfig
import zipfile
from importlib.util import resolve_name

import pytest

from keelwatch.config.examples import KINDS
from keelwatch.tests.support import ROOT, SHIP_FILE

BELOW_THE_SHARED = ("config", "stability", "alarms", "drivers")
SHARED = (*BELOW_THE_SHARED, "logbook", "reports", "web")
MAY_IMPORT = {
    "config": (),
    "stability": ("config",),
    "alarms": ("config",),
    "drivers": ("config", "alarms.readings", "alarms.position"),
    "logbook": BELOW_THE_SHARED,
    "reports": (*BELOW_THE_SHARED, "logbook"),
    "web": (*BELOW_THE_SHARED, "logbook", "reports"),
    "daemon": SHARED,
    "shore": SHARED,
    "simulators": (*SHARED, "daemon", "shore"),
    "cli": (*SHARED, "daemon", "shore", "simulators"),
}
IMPURE = {"asyncio", "socket", "sqlite3", "subprocess", "threading", "time"}


def imports_of(path):
    """Each imported name in full, also those within functions."""
    package = ".".join(("keelwatch", *path.relative_to(ROOT).parts[:-1]))
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


def imports_in(layer):
    found = [(str(path), name) for path in (ROOT / layer).rglob("*.py") for name in imports_of(path)]
    assert found
    return found


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_a_layer_imports_only_those_below_it(layer):
    allowed = tuple(f"keelwatch.{part}." for part in (layer, "__version__", *MAY_IMPORT[layer]))
    own = [(path, name) for path, name in imports_in(layer) if name.startswith("keelwatch.")]
    assert [(path, name) for path, name in own if not f"{name}.".startswith(allowed)] == []


def test_the_engine_has_no_clock_socket_or_thread():
    assert [(path, name) for path, name in imports_in("alarms") if name.split(".")[0] in IMPURE] == []


def run(*words, cwd):
    result = subprocess.run(list(map(str, words)), cwd=cwd, capture_output=True, text=True, check=False)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    """A copy, as a build leaves its traces in the folder that it is run in."""
    copy = tmp_path_factory.mktemp("build") / "any-name"
    shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".*", "__pycache__", "*.egg-info", "build"))
    return copy


@pytest.fixture(scope="module")
def wheel(source):
    run(
        sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", source.parent, source, cwd="/"
    )
    [built] = source.parent.glob("*.whl")
    return built


def test_the_wheel_holds_every_source_and_data_file_and_nothing_else(source, wheel):
    paths = [*source.glob("*.py"), source / "py.typed"]
    paths += [path for layer in MAY_IMPORT for path in (source / layer).rglob("*") if path.is_file()]
    with zipfile.ZipFile(wheel) as archive:
        held = {name for name in archive.namelist() if ".dist-info/" not in name}
    assert held == {f"keelwatch/{path.relative_to(source)}" for path in paths}


def test_the_installed_wheel_works_outside_the_checkout(wheel, tmp_path):
    run(sys.executable, "-m", "venv", "--without-pip", "env", cwd=tmp_path)
    python, command = tmp_path / "env/bin/python", tmp_path / "env/bin/keelwatch"
    run(
        sys.executable,
        "-m",
        "pip",
        "--python",
        python,
        "install",
        "--no-deps",
        "--no-index",
        wheel,
        cwd=tmp_path,
    )
    # Lends it the dependencies. The editable install among them stays unseen, as its own hook is not run.
    [packages] = tmp_path.glob("env/lib/*/site-packages")
    (packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    assert str(packages) in run(python, "-c", "import keelwatch; print(keelwatch.__file__)", cwd=tmp_path)

    for kind in KINDS:
        run(command, "init", kind, kind, cwd=tmp_path)
        assert "trips at 15 ppm" in run(command, "check", f"{kind}/ship.toml", cwd=tmp_path)
    scenario = SHIP_FILE.with_name("where-cargo.csv")
    assert "odme_permit" in run(command, "replay", SHIP_FILE, scenario, cwd=tmp_path)
    assert "shore" in run(command, "--help", cwd=tmp_path)
