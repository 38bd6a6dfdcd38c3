"""Likely mistakes that several methods have in common."""

from ..core import Array

CLIPPED = "Did you clip the centre to the box? Let it leave."


def learning_slips(
    now: Array, samples: Array, ranked: Array, count: int, rate: float, names: tuple[str, str]
) -> dict[str, Array]:
    """Where each mistake would take a vector that should move towards the `count` best samples.

    `names` are those of the vector and of the rate, in the student's code.
    """
    vector, share = names
    selected = ranked[:count]
    average = selected.mean(axis=0)
    pull = average - now
    slips = {
        f"Is the new `{vector}` stored, in every generation?": now,
        f"Did `{vector}` go all the way? It should go `{share}` of the way.": average,
        f"`{vector}` moved away from the selected samples.": now - rate * pull,
        f"Are `{share}` and `1 - {share}` swapped?": average - rate * pull,
        "Did you add a share of their average, not of the way to it?": now + rate * average,
    }
    wrong_averages = {
        "Did you select the worst? Higher fitness is better.": ranked[-count:].mean(axis=0),
        "Did you follow only the best sample?": ranked[0],
        "Did you follow all the samples?": samples.mean(axis=0),
        "Did you rank the samples before you selected?": samples[:count].mean(axis=0),
        "Did you select one sample too many?": ranked[: count + 1].mean(axis=0),
        "Did you select one sample too few?": ranked[: max(count - 1, 1)].mean(axis=0),
        "Did you skip the best sample?": ranked[1 : count + 1].mean(axis=0),
        "Did you add the selected samples up, and not divide?": selected.sum(axis=0),
        "Did you average over the variables too? Use `axis=0`.": selected.mean(),
    }
    return slips | {cause: now + rate * (to - now) for cause, to in wrong_averages.items()}
