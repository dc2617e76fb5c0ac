"""The types that the methods share."""

from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.int64]
Mask: TypeAlias = NDArray[np.bool_]

Sex: TypeAlias = Literal["male", "female", "both"]
LastGroup: TypeAlias = Literal["open", "closed"]
AgeRange: TypeAlias = tuple[int, int]
"""The lower bounds of a first and a last age group, both included."""
