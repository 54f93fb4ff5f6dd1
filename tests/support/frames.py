"""What the tests of DataFrames share."""

from pandas.api.types import is_object_dtype, is_string_dtype

LOOKALIKES = ["NA", "null", "nan", "None", "1e3", "007", "True", "=x", "'=x", "-1", '"a"', "a'b"]
"""Text that readers of tables like to take for something else."""


def kinds(frame):
    """The columns' types, with one name for text in every version of pandas."""
    return {
        name: "text" if is_string_dtype(dtype) or is_object_dtype(dtype) else str(dtype)
        for name, dtype in frame.dtypes.items()
    }
