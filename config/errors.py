"""The two errors that users see. Any other exception is a bug."""


class BadInput(Exception):
    """A file or an argument cannot be used. Each problem names its place and its mend."""

    def __init__(self, *problems: str) -> None:
        super().__init__("\n".join(problems))
        self.problems = problems


class Refused(Exception):
    """The request was understood, but cannot be granted. The message says why."""
