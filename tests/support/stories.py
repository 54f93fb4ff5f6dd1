"""Invented sentences in real German and English, for checks that look at a text's language."""

from random import Random

_WHO = {
    **{"Der Müller": "The miller", "Die Köchin": "The cook", "Ein Fischer": "A fisherman"},
    **{"Unser Nachbar aus Zürich": "Our neighbour from Zurich", "Das Mädchen": "The girl"},
}
_DOES = {"verkauft": "sells", "wäscht": "washes", "malt": "paints", "versteckt": "hides"}
_WHAT = {
    **{"einen Löffel": "a spoon", "die grüne Tür": "the green door", "das Boot": "the boat"},
    **{"zwölf Äpfel und eine Birne": "twelve apples and a pear", "den Stuhl": "the chair"},
}
_WHEN = {
    **{"": "", " am Morgen": " in the morning", " nach dem Frühstück": " after breakfast"},
    **{", weil es draußen regnet": ", because it is raining outside", " nie": " never"},
}


def stories(count, seed=1):
    """The German lines and the English lines."""
    random = Random(seed)
    parts = [list(each.items()) for each in (_WHO, _DOES, _WHAT, _WHEN)]
    pairs = (zip(*map(random.choice, parts), strict=True) for _ in range(count))
    lines = ([f"{who} {does} {what}{when}." for who, does, what, when in pair] for pair in pairs)
    return list(map(list, zip(*lines, strict=True)))
