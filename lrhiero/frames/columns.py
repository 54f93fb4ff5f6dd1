"""What all frames share: the type of text, the names of features, and chunks."""

from collections.abc import Collection, Iterable
from numbers import Integral

import pandas as pd

from lrhiero.errors import LrhieroError

TEXT = pd.Series([""]).dtype
"""`str` from pandas 3, and `object` before."""


def feature_columns(features: Iterable[str], taken: Collection[str]) -> dict[str, str]:
    """Each feature's column has its name, with `feature_` in front if that is taken."""
    columns = {name: name for name in features}
    for name in columns.keys() & taken:
        while columns[name] in taken or columns[name] in columns:
            columns[name] = f"feature_{columns[name]}"
    return columns


def check_chunksize(chunksize: object) -> None:
    if chunksize is not None and not (isinstance(chunksize, Integral) and int(chunksize) >= 1):
        raise LrhieroError(f"chunksize must be a whole number from 1, not {chunksize!r}")
