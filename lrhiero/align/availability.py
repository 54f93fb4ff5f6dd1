"""Whether Thot is installed. It has no wheel for some machines, so lrhiero does without."""

from importlib import import_module

from lrhiero.config.alignment import AlignmentSettings


def missing_aligner(settings: AlignmentSettings) -> str | None:
    """What to tell a user whose text needs the aligner, or None if it is there."""
    if not settings.uses_thot:
        return None
    try:
        import_module("thot.alignment")
    except ImportError as error:
        return (
            f"the training text must be aligned, but `{settings.method}` cannot be loaded "
            f"({error}). Run `pip install sil-thot`, which compiles it where it has no wheel, "
            "or set `aligner: {method: gibbs}`, or give each corpus of `train` an `alignment`"
        )
    return None
