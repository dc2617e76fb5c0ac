"""The rows of a birth history, read and checked."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from mortalis.arrays import Floats, Ints, Mask
from mortalis.checks import as_floats, numbers
from mortalis.errors import MOST_FAULTS, Fault, InputError, raise_faults

LATEST_MONTH_CODE = 3612
OLDEST_CHILD_MONTHS = 70 * 12


@dataclass(frozen=True)
class Births:
    """One value per birth. Ages are in months, and the living die at an infinite one."""

    age_at_interview: Ints
    age_at_death: Floats
    weight: Floats


def read_births(
    birth: ArrayLike, interview: ArrayLike, age_at_death: ArrayLike, weight: ArrayLike | None
) -> Births:
    """The births. One `interview` serves for all the rows."""
    born, asked = _month_codes("birth", birth), _month_codes("interview", interview)
    if len(asked) != 1:
        check_length("interview", asked.shape, len(born))
    age = asked - born
    refuse_rows(
        "birth",
        (age < 0) | (age > OLDEST_CHILD_MONTHS),
        lambda row: (
            f"is {born[row]}, which is {abs(age[row])} months "
            f"{'after' if age[row] < 0 else 'before'} its interview. Check that both are "
            "century-month codes of one calendar, and that the columns are not swapped."
        ),
    )
    # Codes of this size are real in Nepal's calendar, but there even five years' births span 59.
    if asked.min() >= 1950 and asked.max() <= 2100 and age.max() < 59:
        raise InputError(
            "birth",
            "birth and interview look like calendar years. Give century-month codes: "
            "12 × (year − 1900) + month.",
        )
    return Births(age, _ages_at_death(age_at_death, age), _weights(weight, len(born)))


def check_length(field: str, shape: tuple[int, ...], births: int) -> None:
    """Refuse a column that does not have one value per birth."""
    if shape != (births,):
        raise InputError(
            field,
            f"{field} has {np.prod(shape)} values, but birth has {births}. Give a plain list with "
            "one value per birth.",
        )


def refuse_rows(field: str, wrong: Mask, why: Callable[[int], str]) -> None:
    """Refuse the faulty rows. `why` completes "<field> in row <n> ..."."""
    raise_faults(
        Fault(field, f"{field} in row {row + 1} {why(row)}", index=row)
        for row in np.flatnonzero(wrong)[:MOST_FAULTS].tolist()
    )


def _month_codes(field: str, values: ArrayLike) -> Ints:
    codes = as_floats(field, values)
    if codes.ndim != 1 or not codes.size:
        raise InputError(field, f"{field} must be a plain list, with one value per birth.")
    refuse_rows(
        field,
        ~((codes >= 1) & (codes <= LATEST_MONTH_CODE) & (codes == np.floor(codes))),
        lambda row: (
            f"is {'missing' if np.isnan(codes[row]) else format(codes[row], 'g')}, but must be a "
            "century-month code: 12 × (year − 1900) + month. Impute unknown dates first."
        ),
    )
    return codes.astype(np.int64)


def _ages_at_death(values: ArrayLike, age_at_interview: Ints) -> Floats:
    given = as_floats("age_at_death", values)
    check_length("age_at_death", given.shape, len(age_at_interview))
    refuse_rows(
        "age_at_death",
        given < 0,
        lambda row: f"is {given[row]:g}, but cannot be negative. Leave it null for a living child.",
    )
    refuse_rows(
        "age_at_death",
        np.floor(given) > age_at_interview,
        lambda row: (
            f"is {given[row]:g} months, but the child was born {age_at_interview[row]} months "
            "before the interview. Days were probably typed for months: a death in the first "
            "month is 0, and a living child is null."
        ),
    )
    alive = np.isnan(given)
    if not alive.any():
        raise InputError(
            "age_at_death",
            "age_at_death has a value in every row, as if every child had died. Include the "
            "living children, with null rather than 0 or their present age.",
        )
    return np.where(alive, np.inf, given)


def _weights(values: ArrayLike | None, births: int) -> Floats:
    if values is None:
        return np.ones(births)
    weight = numbers("weight", values)
    check_length("weight", weight.shape, births)
    if not weight.any():
        raise InputError("weight", "weight is 0 in every row. Correct it, or leave it out.")
    return weight
