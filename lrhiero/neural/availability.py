"""Whether PyTorch is installed. Only the training of neural features needs it."""

from importlib.util import find_spec


def missing_library() -> str | None:
    """What to tell a user whose system has neural features, or None if all is there."""
    if find_spec("torch"):
        return None
    return (
        "training neural features needs PyTorch: in lrhiero's folder, run"
        " `pip install '.[neural]'`, or else `pip install torch`"
    )
