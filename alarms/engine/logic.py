"""Three-valued logic, in which None is "not known"."""

Maybe = bool | None


def any_of(*conditions: Maybe) -> Maybe:
    if any(conditions):
        return True
    return None if None in conditions else False


def all_of(*conditions: Maybe) -> Maybe:
    if False in conditions:
        return False
    return None if None in conditions else True
