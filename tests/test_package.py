"""The layers keep to their imports, and the wheel is whole."""

import ast
import re
import shutil
import subprocess
import sys
import sysconfig
import zipfile
from graphlib import TopologicalSorter
from importlib.util import resolve_name

import pytest

from keelwatch.alarms.systems import SYSTEMS
from keelwatch.config.examples import KINDS
from keelwatch.config.systems import TABLES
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


def test_the_engine_knows_no_rule():
    assert [(path, name) for path, name in imports_in("alarms/engine") if ".alarms.systems" in name] == []


def test_no_modules_import_each_other_in_a_circle():
    """A package may offer the names of its modules, so its `__init__` is left out."""
    paths = [path for layer in MAY_IMPORT for path in (ROOT / layer).rglob("*.py") if path.stem != "__init__"]
    modules = {".".join(("keelwatch", *path.relative_to(ROOT).with_suffix("").parts)): path for path in paths}
    graph = {
        module: modules.keys()
        & {each for name in imports_of(path) for each in (name, name.rpartition(".")[0])}
        for module, path in modules.items()
    }
    assert len(list(TopologicalSorter(graph).static_order())) == len(modules)


@pytest.mark.parametrize(
    ("own_name", "mention", "most"),
    [("odme", "odme", 10), ("separator", r"separators?\b", 10), ("door", r"(?<![a-z])doors?(?![a-z])", 14)],
)
def test_few_files_name_a_system_but_its_own(own_name, mention, most):
    """Readers of tables have separators of another kind, and stability has doors among its openings."""
    paths = (
        path for layer in MAY_IMPORT for path in (ROOT / layer).rglob("*") if path.suffix in (".py", ".js")
    )
    names = (
        str(path.relative_to(ROOT)) for path in paths if re.search(mention, path.read_text(), re.IGNORECASE)
    )
    others = [
        name for name in names if own_name not in name and not re.search("config/tables/|stability", name)
    ]
    assert len(others) <= most, others


def test_a_ship_loads_no_system_that_she_lacks(tmp_path):
    script = (
        "import sys, pathlib; from keelwatch.config.load import load_ship\n"
        "from keelwatch.alarms.fitting import engine_for; from keelwatch.alarms.records import Now\n"
        "from keelwatch.daemon import service; from keelwatch.daemon.panel import panel\n"
        "engine_for(load_ship(pathlib.Path(sys.argv[1])), {}).start(Now(0, 0)); print(*sys.modules)"
    )
    ship_file = tmp_path / "ship.toml"
    ship_file.write_text('ship = { name = "Bare", imo = 1234567 }\nlogbook = { directory = "data" }\n')
    loaded = set(run(sys.executable, "-c", script, ship_file, cwd=tmp_path).split())
    homes = {home.partition(":")[0] for each in (TABLES, SYSTEMS) for home in each.homes.values()}
    assert loaded & {*homes, "numpy", "openpyxl"} == set()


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
