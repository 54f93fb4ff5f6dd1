"""What the release's model of raw text answers. It runs with the release and with today's code."""

from pathlib import Path

from lrhiero import Translator

MODEL = Path(__file__).parents[1] / "model" / "stored" / "version-1"

SENTENCES = [
    "Der Hund schläft. Die Katze frisst!",
    "der Bär hat Anna gehört",
    'Ja, der Hund hat "Anna" gesehen.',
    "Der Bär (Bruno) frisst 3,5 Käse.",
    "Hat McDonald den iPod-Käse gesehen?",
    "Anna hat O'Neil um 10:30 gehört.",
    "Der Hund hat %s gesehen.",
    "Die Katze hat {name} gehört.",
    "Anna hat https://example.org/a gesehen.",
    "  Heute\tschläft  Zoë. ",
]


def raw_answers():
    """For each sentence, what search saw, what it gave, and the text."""
    found = map(Translator.load(MODEL).explain, SENTENCES)
    return [[" ".join(best.source), " ".join(best.words), best.text] for best in found]
