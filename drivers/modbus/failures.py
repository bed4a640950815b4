"""The ways in which one request fails. Each message can follow a colon in an alert."""

import logging

ILLEGAL_FUNCTION, ILLEGAL_ADDRESS, ILLEGAL_VALUE = 1, 2, 3
_BUSY = (5, 6)
_FROM_GATEWAY = (10, 11)
_MEANING_OF_EXCEPTION = {
    ILLEGAL_FUNCTION: "illegal function",
    ILLEGAL_ADDRESS: "illegal address",
    ILLEGAL_VALUE: "illegal value",
    4: "device failure",
}


class Failure(Exception):
    pass


class NoAnswer(Failure):
    """Nothing usable came in time. The reply may still come."""


class NoAnswerBehindGateway(NoAnswer):
    """The link works, but the gateway says that it cannot reach the unit."""


class Mishap(Failure):
    """The unit answered, but was busy, or its reply was spoiled. The next try may well succeed."""


class Refusal(Failure):
    def __init__(self, unit: int, code: int) -> None:
        meaning = f" ({_MEANING_OF_EXCEPTION[code]})" if code in _MEANING_OF_EXCEPTION else ""
        super().__init__(f"unit {unit} answers with exception {code}{meaning}")
        self.code = code


def failure_of(unit: int, exception_code: int) -> Failure:
    if exception_code in _FROM_GATEWAY:
        return NoAnswerBehindGateway(f"unit {unit} does not answer the gateway")
    if exception_code in _BUSY:
        return Mishap(f"unit {unit} is busy")
    return Refusal(unit, exception_code)


class FaultLog:
    """One line when a fault starts and one when it ends, however often it is met."""

    def __init__(self, link: str) -> None:
        self._link = link
        self._log = logging.getLogger(__package__)
        self._present: set[str] = set()

    def start(self, subject: str, cause: str) -> None:
        if subject not in self._present:
            self._present.add(subject)
            self._log.warning("%s: %s: %s", self._link, subject, cause)

    def end(self, subject: str) -> None:
        if subject in self._present:
            self._present.remove(subject)
            self._log.info("%s: %s: working again", self._link, subject)
