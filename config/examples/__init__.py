"""Three example ships, each a folder with a ship file and the files that it names."""

from pathlib import Path

from ..errors import BadInput, Refused

KINDS = ("bulk-carrier", "tanker", "ferry")
SHIP_FILE_NAME = "ship.toml"


def write_example(kind: str, directory: Path) -> Path:
    """Copies an example into a folder, or writes nothing if one of its files is there already."""
    if kind not in KINDS:
        raise BadInput(f"There is no example ship {kind!r}. Choose one of {', '.join(KINDS)}.")
    sources = sorted((Path(__file__).parent / kind).iterdir())
    targets = [directory / source.name for source in sources]
    if taken := [str(target) for target in targets if target.exists() or target.is_symlink()]:
        raise Refused(
            f"Nothing was written, as that would overwrite {', '.join(taken)}. Choose another folder."
        )
    try:
        directory.mkdir(parents=True, exist_ok=True)
        for source, target in zip(sources, targets, strict=True):
            with target.open("xb") as file:
                file.write(source.read_bytes())
    except OSError as error:
        raise BadInput(f"{directory}: cannot be written: {error.strerror}. Choose another folder.") from None
    return directory / SHIP_FILE_NAME
