"""The rules that a student's CMA-ES is held to, in lesson 11."""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from ..core import Array
from .evidence import Run, same
from .slips import CLIPPED

SLIPS = {
    "no sigma": "`cov` is the covariance of the samples, `sigma**2 * C`.",
    "sigma once": "A covariance has the square of sigma: `sigma**2 * C`.",
    "places": "Did you measure the steps from their own average? Measure from the old centre.",
    "round C": "Did `C` learn from the round steps `z`? It needs the real steps `y`.",
    "sum": "Did you add up the selected steps' tables, and not divide by `k`?",
    "dot": "`path_y.T @ path_y` is one number. The path's table is `np.outer(path_y, path_y)`.",
    "keep": "The old `C` keeps the share `1 - c_steps - c_path`.",
    "old path_y": "Did you update `C` before `path_y`? Extend the paths first.",
    "old path_z": "Did you change `sigma` before `path_z`? Extend the paths first.",
    "real path_z": "Does the path for `sigma` add up the real steps `y`? It needs the round `z`.",
    "round path_y": "Does the path for `C` add up the round steps `z`? It needs the real `y`.",
    "gain": "Is `k` missing from the gain? It is `np.sqrt(fade * (2 - fade) * k)`.",
    "no fading": "Do your paths forget? Multiply each by `1 - fade` before you add to it.",
    "transpose": "With one step in each row, `A` needs its transpose: `y = z @ A.T`.",
    "n": "Compare the length of `path_z` with `np.sqrt(n)`, not with `n`.",
    "no minus": "Did you subtract 1? `excess` must be 0 for a path of length `np.sqrt(n)`.",
    "hasty": "Is `fade` missing from the factor for `sigma`? It is `np.exp(fade * excess)`.",
    "same sigma": "Is the new `sigma` stored, in every generation?",
}
SYMMETRIC_ROOT = "symmetric root"  # no slip: Hansen's tutorial draws with this square root of C


@dataclass(frozen=True)
class _Bell:
    """What the method remembers besides its centre, if it makes this `slip`."""

    slip: str
    sigma: float
    C: Array
    path_z: Array
    path_y: Array

    @property
    def cov(self) -> Array:
        return self.sigma ** {"no sigma": 0, "sigma once": 1}.get(self.slip, 2) * self.C

    def whitened(self, y: Array) -> Array:
        if self.slip == SYMMETRIC_ROOT:
            variances, axes = np.linalg.eigh(self.C)
            return y @ (axes / np.sqrt(variances)) @ axes.T
        root = np.linalg.cholesky(self.C)
        return np.linalg.solve(root.T if self.slip == "transpose" else root, y.T).T

    def after(self, arrows: Array, fade: float, c_steps: float, c_path: float) -> "_Bell":
        """The next bell. `arrows` lead from the centre to the selected samples."""
        slip, (k, n) = self.slip, arrows.shape
        y = arrows / self.sigma
        z = self.whitened(y)
        gain = np.sqrt(fade * (2 - fade) * (1 if slip == "gain" else k))
        kept = 1 if slip == "no fading" else 1 - fade
        path_z = kept * self.path_z + gain * (y if slip == "real path_z" else z).mean(axis=0)
        path_y = kept * self.path_y + gain * (z if slip == "round path_y" else y).mean(axis=0)

        steps = {"places": y - y.mean(axis=0), "round C": z}.get(slip, y)
        from_steps = steps.T @ steps / (1 if slip == "sum" else k)
        line = self.path_y if slip == "old path_y" else path_y
        keep = 1 - c_steps - (0 if slip == "keep" else c_path)
        from_path = line @ line if slip == "dot" else np.outer(line, line)
        C = keep * self.C + c_steps * from_steps + c_path * from_path

        length = np.linalg.norm(self.path_z if slip == "old path_z" else path_z)
        excess = length / (n if slip == "n" else np.sqrt(n)) - (0 if slip == "no minus" else 1)
        speed = {"same sigma": 0, "hasty": 1}.get(slip, fade)
        sigma = self.sigma * np.exp(speed * excess)
        return replace(self, sigma=sigma, C=C, path_z=path_z, path_y=path_y)


def rules(run: Run, *, pop_size: int, k: int, sigma: float, **rates: float) -> None:
    """The paths are not yielded, so follow a right bell, and one for each slip while it fits."""
    n = run.problem.dim
    mu = (run.problem.lower + run.problem.upper) / 2
    names = ("", SYMMETRIC_ROOT, *SLIPS)
    bells = [_Bell(slip, sigma, np.eye(n), np.zeros(n), np.zeros(n)) for slip in names]
    centre_slips: dict[str, Array] = {}
    for now in run:
        samples = now.read("samples", (pop_size, n))
        if now.number == 0:
            centre_rule = "Start at `fitness.centre`, and yield before you change the bell."
            cov_rule = "At the start `C` is `np.eye(n)`, and `cov` is `sigma**2 * C`."
        else:
            centre_rule = "The new centre is the average of the `k` best samples."
            cov_rule = "Compare your lines for the paths, `C` and `sigma` with the rule."
        mu = now.should("mean", mu, centre_slips, otherwise=centre_rule)
        right = [bell for bell in bells if bell.slip not in SLIPS]
        cov = now.should(
            "cov",
            right[0].cov,
            {SLIPS[bell.slip]: bell.cov for bell in bells if bell.slip in SLIPS},
            also=[bell.cov for bell in right],
            otherwise=cov_rule,
        )
        z = right[0].whitened((samples - mu) / right[0].sigma)
        now.normal("samples, made round again with your `cov`,", z, 0.0, 1.0)

        ranked = samples[np.argsort(-run.fitness(samples))]
        arrows = ranked[:k] - mu
        move = arrows.mean(axis=0)
        fitting = [bell for bell in bells if same(cov, bell.cov)]
        bells = []
        for bell in fitting:
            with suppress(np.linalg.LinAlgError):
                bells.append(bell.after(arrows, **rates))
        if all(bell.slip in SLIPS for bell in bells):
            return  # the bell has become too thin for floats
        centre_slips = {
            "Is the new centre stored, in every generation?": mu,
            "Did you select the worst? Higher fitness is better.": ranked[-k:].mean(axis=0),
            "Did you leave `sigma` out of the move?": mu + move / right[0].sigma,
            "Did you move by the round steps `z`? Use `y`.": mu + right[0].whitened(move),
            "Did you change `sigma` before the move? Change it last.": (
                mu + move * bells[0].sigma / right[0].sigma
            ),
        }
        mu = mu + move
        centre_slips[CLIPPED] = mu.clip(run.problem.lower, run.problem.upper)
