"""The ways in which one request fails. Each message can follow a colon in an alert."""

from typing import Literal

Heard = Literal["nothing", "echo", "noise", "header", "hang-up", "gateway"]
"""What came in place of an answer."""

ILLEGAL_FUNCTION, ILLEGAL_ADDRESS, ILLEGAL_VALUE = 1, 2, 3
_BUSY = (5, 6)
FROM_GATEWAY = (10, 11)
_MEANING_OF_EXCEPTION = {
    ILLEGAL_FUNCTION: "illegal function",
    ILLEGAL_ADDRESS: "illegal address",
    ILLEGAL_VALUE: "illegal value",
    4: "device failure",
}
_ENDING_OF_HEARD: dict[Heard, str] = {
    "nothing": "",
    "echo": "; only the echo of the request comes back",
    "noise": "; the line carries noise or late replies",
    "header": "; the header of its reply is wrong, with ",
    "hang-up": "; the connection is closed instead",
    "gateway": " the gateway",
}


class Failure(Exception):
    pass


class NoAnswer(Failure):
    """Nothing usable came in time. The reply may still come."""

    def __init__(self, unit: int, heard: Heard = "nothing", detail: str = "") -> None:
        super().__init__(f"unit {unit} does not answer{_ENDING_OF_HEARD[heard]}{detail}")
        self.heard, self.detail = heard, detail


class Mishap(Failure):
    """The unit answered, but was busy, or its reply was spoiled. The next try may well succeed."""


class Refusal(Failure):
    def __init__(self, unit: int, code: int) -> None:
        meaning = f" ({_MEANING_OF_EXCEPTION[code]})" if code in _MEANING_OF_EXCEPTION else ""
        super().__init__(f"unit {unit} answers with exception {code}{meaning}")
        self.code = code


def failure_of(unit: int, exception_code: int) -> Failure:
    if exception_code in FROM_GATEWAY:
        return NoAnswer(unit, "gateway")
    if exception_code in _BUSY:
        return Mishap(f"unit {unit} is busy")
    return Refusal(unit, exception_code)
