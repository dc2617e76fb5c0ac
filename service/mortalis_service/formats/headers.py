"""Names for a stacked table's columns."""

from collections.abc import Iterable, Sequence


def distinct_headers(
    by: Sequence[str], columns: Sequence[str], reserved: Iterable[str]
) -> list[str]:
    """The `by` columns, then the answers', with a prefix on any whose name is already taken.

    Letter case does not tell names apart, because Stata drops it.
    """
    taken = {name.casefold() for name in reserved}

    def free(name: str, prefix: str) -> str:
        while name.casefold() in taken:
            name = prefix + name
        taken.add(name.casefold())
        return name

    own = [free(name, "answer_") for name in columns]
    return [*(free(name, "by_") for name in by), *own]
