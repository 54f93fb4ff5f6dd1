"""The inner loop of TER."""

def edit_path(output: list[int], reference: list[int], least_reach: int, /) -> tuple[int, str]:
    """The fewest edits within `least_reach` words of the diagonal, and a letter for each step:
    a space for a match, or `s`, `d` or `i`. Ties go to them in that order, from the end."""
