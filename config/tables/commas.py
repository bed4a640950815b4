"""In a file whose cells are parted by commas, a decimal comma cuts a figure in two."""

import re

from .sheet import Row


def may_be_cut(row: Row, index: int, is_beyond_header: bool) -> bool:
    """Whether a cell of digits may have been pushed along by a decimal comma."""
    if not row.cells[index].isdigit():
        return False
    before = row.cells[: index + 1]
    has_pair = any(re.fullmatch(r"[+-]?\d+,\d+", ",".join(before[at : at + 2])) for at in range(index))
    has_decimals = any(re.fullmatch(r"[+-]?\d*[.,]\d+", cell) for cell in before)
    return is_beyond_header or (has_pair and not has_decimals)


def cut_by_comma(row: Row, index: int, width: int) -> str:
    cause = "has more cells than the header" if index >= width else "has a bare figure for a remark"
    return (
        f"{cause}, so a comma in {','.join(row.cells[: index + 1])[-40:]!r} may be a decimal mark "
        "or a separator. Save the table with semicolons, or with decimal points."
    )
