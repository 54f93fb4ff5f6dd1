"""What a model answers, as plain data. It runs with the release and with today's code."""

from dataclasses import asdict

from lrhiero import Translator

SYSTEMS = ["hiero", "gnf-2-abc-lrm", "phrase-lrm"]
NBEST = 4


def answers(model, sentences):
    """For each sentence, its n-best list and the steps of its best derivation."""
    translator = Translator.load(model, verify=True)
    return [
        {
            "nbest": [{"text": t.text, "score": t.score, **t.features} for t in found],
            "steps": [_step(**asdict(step)) for step in found[0].derivation.steps],
        }
        for found in translator.stream(sentences, NBEST, derivations=True)
    ]


def _step(kind, span, source, target, **_):
    return [kind, *span, " ".join(map(str, source)), " ".join(map(str, target))]
