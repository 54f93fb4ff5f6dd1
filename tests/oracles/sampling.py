"""One Gibbs sweep over word links, with every count taken afresh for every token."""

from itertools import accumulate


def sweep(sources, targets, links, draws, jump, gain, lexical_prior, empty_weight):
    """Changes `links`, and gives each token's likeliest link with its probability."""
    draws = iter(draws)
    vocabulary = max(word for target in targets for word in target) + 1
    for n, (source, target) in enumerate(zip(sources, targets, strict=True)):
        for j, word in enumerate(target):
            others = [
                ([0, *sources[m]][link], targets[m][k])
                for m, row in enumerate(links)
                for k, link in enumerate(row)
                if (m, k) != (n, j)
            ]
            before, after = links[n][:j], links[n][j + 1 :]
            previous = next(filter(None, reversed(before)), 0)
            following = next(filter(None, after), len(source) + 1)
            weights = []
            for i, given in enumerate([0, *source]):
                total = sum(other == given for other, _ in others)
                weight = (others.count((given, word)) + lexical_prior) / (
                    total + lexical_prior * vocabulary
                )
                if i:
                    weight *= jump(i - previous) * jump(following - i)
                    weight *= gain(given, (before + after).count(i))
                else:
                    weight *= empty_weight * jump(following - previous)
                weights.append(weight)
            drawn = next(draws) * sum(weights)
            links[n][j] = next(i for i, upper in enumerate(accumulate(weights)) if upper > drawn)
            yield weights.index(max(weights)), max(weights) / sum(weights)
