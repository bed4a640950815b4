"""Example ships, each a folder with a ship file, the files that it names, and perhaps a stability model."""

from pathlib import Path

from ..errors import BadInput, Refused

KINDS = ("bulk-carrier", "tanker", "ferry", "chemical-tanker")
SHIP_FILE_NAME = "ship.toml"


def write_example(kind: str, directory: Path) -> Path:
    """Copies an example into a folder."""
    if kind not in KINDS:
        raise BadInput(f"There is no example ship {kind!r}. Choose one of {', '.join(KINDS)}.")
    folder = Path(__file__).parent / kind
    sources = sorted(path for path in folder.rglob("*") if path.is_file())
    return write_files({str(path.relative_to(folder)): path.read_bytes() for path in sources}, directory)


def write_files(contents: dict[str, bytes], directory: Path) -> Path:
    """Writes none if one is there already. It gives the path of the ship file among them."""
    targets = [directory / name for name in contents]
    if taken := [str(target) for target in targets if target.exists() or target.is_symlink()]:
        raise Refused(
            f"Nothing was written, as that would overwrite {', '.join(taken)}. Choose another folder."
        )
    try:
        for folder in {target.parent for target in targets}:
            folder.mkdir(parents=True, exist_ok=True)
        for content, target in zip(contents.values(), targets, strict=True):
            with target.open("xb") as file:
                file.write(content)
    except OSError as error:
        raise BadInput(f"{directory}: cannot be written: {error.strerror}. Choose another folder.") from None
    return directory / SHIP_FILE_NAME
