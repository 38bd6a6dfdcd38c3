"""LALS one move a frame: recombine, parabola, jump, walk, select."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ...core import Array, Problem, Reals, Result, Rng, Step, Steps, optimize
from ...operators.approximation import WrongWay, parabolas
from ...operators.descent import Climb, descent
from ...operators.sampling import clip
from ..scene import Layer, Panel, Scene
from .frames import Frames, number
from .heights import heights_in
from .terrain import on_ground, terrain


@dataclass
class _Moment:
    """One frame of the film. Each array holds one point a row, and may be empty."""

    words: str
    nfev: int
    rows: defaultdict[str, Array] = field(default_factory=lambda: defaultdict(lambda: np.empty(0)))


def jumps(result: Result) -> Scene:
    """The landscape in one or two dimensions; in two, also the parabola along each axis.

    It shows the library's `lals`, run with `trace=False`, or lesson 9's plain form.
    """
    result = result.searched
    problem = result.problem
    film = _film(result) if "phase" in vars(result.last) else _plain_film(result)

    def rows(name: str) -> list[Array]:
        return [moment.rows[name].reshape(-1, problem.dim) for moment in film]

    def placed(name: str) -> Frames:
        return on_ground(result, rows(name))

    main = terrain(problem)
    walks = rows("walk")
    if problem.dim == 1:  # a walk hugs the curve
        walks = [np.linspace(walk[0], walk[-1], 60) if len(walk) else walk for walk in walks]
        main.layers += _fit(problem, film, 0, main.ylim)
    else:
        threads = list(map(_threads, rows("floors"), rows("three"), rows("vertex")))
        main.layers.append(Layer("arrows", threads, "selected", size=1.4, heads=False))
    leaps = [leap.reshape(-1, 4) for leap in placed("leap")]
    main.layers += [
        Layer("points", placed("three"), "sample", "the three points", size=8),
        Layer("points", placed("floors"), "selected", "population", marker="diamond", size=5.5),
        Layer("arrows", leaps, "move", "jump", size=2.5),
        Layer("line", on_ground(result, walks), "best", "walk downhill", size=3.5),
        Layer("points", placed("walker"), "best", marker="ring", size=8),
    ]
    columns = [[main]]
    if problem.dim == 2:
        columns.append([_side_view(problem, film, axis) for axis in (0, 1)])
    return Scene(
        columns,
        [f"{moment.words} · {moment.nfev:,} evaluations" for moment in film],
        rate=2.5,
        alt=f"Valley floors of the {problem.name} landscape, the parabola through three points, "
        "the jump that it suggests, and the walk downhill from there.",
    )


def one_jump(
    landscape: Problem, first: float, second: float, third: float, wrong_way: WrongWay = "vertex"
) -> Scene:
    """Three walks on a 1-D landscape, from these shares of the way across it, and one jump."""

    def search(fitness: Reals, rng: Rng) -> Steps:
        points, scores = fitness.lower + np.outer([first, second, third], fitness.width), []
        for i, x in enumerate(clip(fitness, points)):
            points[i], score = yield from descent(_roll(fitness, x), False, population=points)
            scores.append(score)
        vertex, aim = parabolas(points, np.array(scores), wrong_way)
        seen: dict[str, Any] = {"population": points, "points": points, "vertex": vertex}
        seen["point_values"] = fitness.sign * np.array(scores)
        yield Step(points, phase="parabola", **seen)
        yield from descent(_roll(fitness, clip(fitness, aim)), False, **seen)

    return replace(jumps(optimize(landscape, search, seed=0)), rate=1.5)


def _roll(fitness: Reals, x: Array) -> Climb:
    """A local search whose step never grows, so that it stays in the valley where it starts."""
    step, score = 0.008 * fitness.width, fitness(x)
    yield Step(x, selected=x)
    while step[0] > 1e-5 * fitness.width[0]:
        tries = clip(fitness, np.array([x - step, x + step]))
        scores = fitness(tries)
        if scores.max() > score:
            x, score = tries[scores.argmax()], scores.max()
        else:
            step = step / 2
        yield Step(tries, selected=x)
    return x, score


def _film(result: Result) -> list[_Moment]:
    """The steps in words and points."""
    problem, film, walked = result.problem, [], 0

    def add(words: str, **rows: Array) -> None:
        film.append(_Moment(words, frame.nfev))
        film[-1].rows.update(rows)

    for frame in result.history.frames:
        step, seen = frame.step, vars(frame.step)
        if "points" not in seen:  # the first walks
            if step.phase == "arrive":
                walked += 1
                floors = np.vstack([step.population[: walked - 1], step.selected])
                words = f"Walk {walked} ends at height {_height(result, step.selected)}"
                add(words, floors=floors, walk=step.path, walker=step.selected)
            continue
        shown = {"floors": step.population, "three": step.points, "heights": step.point_values}
        if step.phase == "recombine":
            add("Recombine: three points, made of the population's coordinates", **shown)
            continue
        shown["vertex"] = step.vertex
        best = step.points[np.argmax(step.point_values * (1 if problem.maximize else -1))]
        if step.phase == "parabola":
            words = f"Parabola: its vertex is at {number(np.round(step.vertex, 2) + 0.0, 6)}"
            if (np.diff(np.sort(step.points, axis=0), axis=0) == 0).any():
                words += "; where points share a coordinate, there is no curve to draw"
            add(words, **shown)
        elif step.phase == "descend":
            words = f"Jump: it lands at height {_height(result, step.start)}"
            add(words, **shown, leap=np.array([best, step.start]), walker=step.start)
        elif step.phase == "arrive":
            words = f"Walk: it ends at height {_height(result, step.selected)}"
            leap = np.array([best, step.start])
            add(words, **shown, leap=leap, walk=step.path, walker=step.selected)
        else:
            words = f"Select: the best is at height {_height(result, step.selected[0])}"
            add(words, floors=step.selected)
    if result.message == "the algorithm finished" and result.last.phase == "recombine":
        film[-1].words = f"Stop: the three are level. The best is at {_height(result, result.x)}"
    return film


def _plain_film(result: Result) -> list[_Moment]:
    """The same for steps with `selected`, `start` and `floor`, each a whole generation."""
    problem, film = result.problem, []
    sign = 1 if problem.maximize else -1

    def add(words: str, **rows: Array) -> None:
        film.append(_Moment(f"Generation {frame.generation} · {words}", frame.nfev))
        film[-1].rows.update(rows)

    for frame in result.history.frames:
        three, population = frame.step.samples, frame.step.selected
        start, floor = np.ravel(frame.step.start), np.ravel(frame.step.floor)
        heights = heights_in(result, three)
        different = len(np.unique(population.round(1) + 0.0, axis=0))
        add(f"Different floors in the population: {different}", floors=population)
        shown = {"floors": population, "three": three, "heights": heights}
        if not np.array_equal(three, population):
            add("Recombine: three points, made of the population's coordinates", **shown)
        shown["vertex"] = parabolas(three, sign * heights)[0]
        shown["leap"] = np.array([three[np.argmax(sign * heights)], start])
        add(f"Jump: to {number(start.round(2) + 0.0, 6)}", **shown, walker=start)
        words = f"Walk: to {number(floor.round(2) + 0.0, 6)}"
        add(words, **shown, walk=np.array([start, floor]), walker=floor)
    return film


def _height(result: Result, x: Array) -> str:
    return f"{round(heights_in(result, np.reshape(x, (1, -1)))[0], 1) + 0.0:.1f}".replace("-", "−")


def _threads(floors: Array, three: Array, vertex: Array) -> Array:
    """Until the parabolas are drawn, a line from each coordinate to a member that has it."""
    lines = [
        [*point, *floors[np.abs(floors[:, axis] - point[axis]).argmin()]]
        for point in (() if len(vertex) else three)
        for axis in (0, 1)
    ]
    return np.reshape(lines, (-1, 4))


def _fit(problem: Problem, film: list[_Moment], axis: int, ylim: Any) -> list[Layer]:
    """The parabola along one axis, and a plumb line through its vertex."""
    x = np.linspace(problem.lower[axis], problem.upper[axis], 80)
    curves, plumbs = [np.empty(0)] * len(film), [np.empty(0)] * len(film)
    for i, moment in enumerate(film):
        if len(vertex := moment.rows["vertex"]):
            plumbs[i] = np.array([vertex[axis], ylim[0], vertex[axis], ylim[1]])
            (a, b, c), (fa, fb, fc) = moment.rows["three"][:, axis], moment.rows["heights"]
            if len({a, b, c}) == 3:  # Newton's form of the curve through three points
                slope = (fb - fa) / (b - a)
                bend = ((fc - fb) / (c - b) - slope) / (c - a)
                curves[i] = np.column_stack([x, fa + (x - a) * (slope + bend * (x - b))])
    return [
        Layer("line", curves, "distribution", "parabola", size=2.4),
        Layer("arrows", plumbs, "move", "its vertex", size=1.4, dashed=True, heads=False),
    ]


def _side_view(problem: Problem, film: list[_Moment], axis: int) -> Panel:
    """The three points as the formula sees them: one coordinate, and the whole height."""
    dots = [
        np.column_stack([m.rows["three"].reshape(-1, 2)[:, axis], m.rows["heights"]]) for m in film
    ]
    bottom = problem.optimum or 0.0
    spans = np.array(
        [[rows[:, 1].min(initial=bottom), rows[:, 1].max(initial=bottom)] for rows in dots]
    )
    pad = np.maximum(0.3 * np.diff(spans), 1.0)
    ylim = spans + pad * [-1, 1]
    layers = _fit(problem, film, axis, (ylim.min(), ylim.max()))
    layers.append(Layer("points", dots, "sample", size=6))
    if problem.optimum_x is not None:
        star = np.array([[problem.optimum_x[axis], problem.optimum]])
        layers.append(Layer("points", star, "optimum", marker="star", size=8))
    name = "x₁" if axis == 0 else "x₂"
    return Panel(layers, name, "f", xlim=(problem.lower[axis], problem.upper[axis]), ylim=ylim)
