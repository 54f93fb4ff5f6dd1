"""The neural features of one aligned sentence pair, word by word and with nothing kept."""

import numpy as np

UNKNOWN, START, END, NOTHING = range(4)
MAX_JUMP = 10


def features(arrays, vocabularies, source, target, links):
    source, target = (
        [4 + known.index(word) if word in known else UNKNOWN for word in words]
        for known, words in zip(vocabularies, (source, target), strict=True)
    )
    states = _states(arrays, [START, *source, END])
    positions = [_middle([i + 1 for i, j in links if j == at]) for at in range(len(target))]
    path, last = list(zip(positions, target, strict=True)), len(source) + 1
    joint, jump = _chain(arrays, "forward", states, 0, [*path, (last, END)])
    reverse = _chain(arrays, "reverse", states, last, [*path[::-1], (0, END)])
    lexical = 0
    for at, state in enumerate(states[1:-1]):
        place = _middle([j for i, j in links if i == at])
        word = NOTHING if place is None else target[place]
        hidden = np.maximum(0, state @ arrays["lexical.hidden"] + arrays["lexical.hidden_bias"][0])
        lexical += hidden @ arrays["lexical.output"] @ arrays["target"][word]
        lexical += arrays["lexical.word_bias"][0, word]
    return {
        "neural_joint": joint,
        "neural_jump": jump,
        "neural_lexical": lexical,
        "neural_reverse_joint": reverse[0],
        "neural_reverse_jump": reverse[1],
        "neural_unknown": target.count(UNKNOWN),
    }


def _middle(places):
    return sorted(places)[(len(places) - 1) // 2] if places else None


def _states(arrays, words):
    embedded = arrays["source"][words].astype(float)
    reach = len(arrays["window"]) // embedded.shape[1] // 2
    padded = np.pad(embedded, ((reach, reach), (0, 0)))
    windows = np.array([padded[at : at + 2 * reach + 1].ravel() for at in range(len(words))])
    left, right = _lstm(arrays, "left", embedded), _lstm(arrays, "right", embedded[::-1])[::-1]
    return windows @ arrays["window"] + np.hstack([left, right])


def _lstm(arrays, name, inputs):
    state = cell = np.zeros(inputs.shape[1])
    states = []
    for each in inputs:
        gates = each @ arrays[f"{name}.input"] + state @ arrays[f"{name}.state"]
        gates = (gates + arrays[f"{name}.bias"][0]).reshape(4, -1)
        admit, keep, _, show = 1 / (1 + np.exp(-gates))
        cell = keep * cell + admit * np.tanh(gates[2])
        states.append(state := show * np.tanh(cell))
    return np.array(states)


def _chain(arrays, name, states, before, path):
    own = {key.removeprefix(f"{name}."): array for key, array in arrays.items()}
    width, split = own["output"].shape
    history, of_words, of_jumps = [START] * (len(own["history"]) // width), 0, 0
    for position, word in path:
        if position is None:
            position, jump = before, -1
        else:
            jump = MAX_JUMP + max(-MAX_JUMP, min(MAX_JUMP, position - before))
        context = own["target"][history].ravel() @ own["history"] + own["bias"][0]
        context = context + states[before] @ own["before"]
        placed = states[position] @ own["here"] + own["jumps"][jump]
        hidden = np.maximum(0, context + placed)[:split]
        of_words += own["target"][word] @ own["output"] @ hidden + own["word_bias"][0, word]
        of_jumps += np.maximum(0, context[split:]) @ placed[split:]
        history, before = [word, *history[:-1]], position
    return of_words, of_jumps
