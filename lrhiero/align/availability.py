"""Whether the aligner is installed. It has no wheel for some machines, so lrhiero does without."""

from importlib import import_module


def missing_aligner() -> str | None:
    """What to tell a user whose text needs the aligner, or None if it is there."""
    try:
        import_module("thot.alignment")
    except ImportError as error:
        return (
            f"the training text must be aligned, but the aligner cannot be loaded ({error}). "
            "Run `pip install sil-thot`, which compiles it where it has no wheel, "
            "or give each corpus of `train` an `alignment`"
        )
    return None
