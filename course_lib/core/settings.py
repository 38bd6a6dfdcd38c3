"""An algorithm states the range of each setting in its signature; this file enforces them.

    def my_search(fitness: Reals, rng: Rng, *, pop_size: Size = 50, rate: Rate = 0.1): ...

Annotations are optional: without them only the names of the settings are checked.
"""

import difflib
import inspect
import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from numbers import Real
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, TypeAlias, Union, get_args, get_origin

import numpy as np

from .fitness import Fitness
from .limits import require_memory, whole_number
from .mismatch import TWO, check_objectives
from .problem import Problem
from .step import Algorithm


@dataclass(frozen=True)
class Between:
    """The range of a number: from `low` (left out if `open_low`) up to and including `high`."""

    low: float
    high: float = math.inf
    open_low: bool = False
    population: bool = False  # this many points will be held in memory at once

    def check(self, name: str, value: Any, whole: bool) -> Any:
        number: Any = whole_number(name, value, int(self.low)) if whole else value
        is_number = isinstance(value, Real) and not isinstance(value, bool)
        inside = is_number and math.isfinite(number) and self.low <= number <= self.high
        if not inside or (self.open_low and number == self.low):
            allowed = f"{'greater than' if self.open_low else 'at least'} {self.low:g}"
            if self.high < math.inf:
                allowed += f" and at most {self.high:g}"
            raise ValueError(f"{name} must be a number {allowed}, not {value!r}")
        return number


Count: TypeAlias = Annotated[int, Between(1)]
Size: TypeAlias = Annotated[int, Between(1, population=True)]
Rate: TypeAlias = Annotated[float, Between(0, 1, open_low=True)]
Probability: TypeAlias = Annotated[float, Between(0, 1)]
Positive: TypeAlias = Annotated[float, Between(0, open_low=True)]
NonNegative: TypeAlias = Annotated[float, Between(0)]

Reals: TypeAlias = Annotated[Fitness, "real"]
Bits: TypeAlias = Annotated[Fitness, "bits"]
Vectors: TypeAlias = Annotated[Fitness, "real", "bits"]
Genes: TypeAlias = Annotated[Fitness, "real", "bits", "permutation"]
Orders: TypeAlias = Annotated[Fitness, "permutation"]
Trees: TypeAlias = Annotated[Fitness, "trees"]
TradeOffs: TypeAlias = Annotated[Fitness, "real", TWO]

_SPACES = {
    "real": "real numbers",
    "bits": "bit strings",
    "permutation": "permutations",
    "trees": "trees",
}


def require(condition: Any, message: str) -> None:
    """For a rule between settings, which no annotation can state."""
    if not condition:
        raise ValueError(message)


def name_of(algorithm: Any) -> str:
    """The function's name, also through `functools.partial`."""
    return str(getattr(getattr(algorithm, "func", algorithm), "__name__", "the algorithm"))


def as_algorithm(entry: Any) -> Algorithm:
    """An entry of `compare` or `lab`, a function or (function, settings), as one function."""
    if not isinstance(entry, tuple | list):
        _parameters(entry)
        return entry
    if len(entry) != 2 or not isinstance(entry[1], Mapping):
        raise TypeError(
            "an entry must be a function, or a function and a dict of its settings, such as "
            f'(algorithms.shclvnd, {{"pop_size": 20}}); not {entry!r}'
        )
    algorithm, settings = entry
    _check_names(name_of(algorithm), settings_of(algorithm), settings)
    return partial(algorithm, **settings)


def nearest(name: Any, known: Iterable[Any]) -> str:
    """A sentence that offers the closest of the `known` names, if one is close."""
    close = difflib.get_close_matches(str(name).lower(), [str(k) for k in known], n=1)
    return f" Did you mean {close[0]!r}?" if close else ""


def settings_of(algorithm: Algorithm) -> dict[str, inspect.Parameter]:
    """The parameters after `fitness` and `rng`."""
    return _settings_among(_parameters(algorithm))


def checked(algorithm: Algorithm, problem: Problem, settings: Mapping[str, Any]) -> dict[str, Any]:
    """`settings` with counts turned into ints, or an error that says what to change."""
    name, parameters = name_of(algorithm), _parameters(algorithm)
    known = _settings_among(parameters)
    _check_space(name, parameters[0].annotation, problem)
    _check_names(name, known, settings)
    result = dict(settings)
    for key, parameter in known.items():
        value = settings.get(key, parameter.default)
        if value is not parameter.empty:
            fitted = _fit(key, value, parameter.annotation, problem)
            if key in settings or fitted is not value:
                result[key] = fitted
    return result


def _parameters(algorithm: Algorithm) -> list[inspect.Parameter]:
    if not callable(algorithm):
        raise TypeError(
            f"the algorithm must be a function such as algorithms.shclvnd, not {algorithm!r}; "
            "pass it without calling it"
        )
    try:
        signature = inspect.signature(algorithm, eval_str=True)
    except NameError:  # an annotation that names something not imported
        signature = inspect.signature(algorithm)
    try:
        signature.bind_partial(None, None)
    except TypeError:
        raise TypeError(f"{name_of(algorithm)} must begin with (fitness, rng, ...)") from None
    return list(signature.parameters.values())


def _settings_among(parameters: list[inspect.Parameter]) -> dict[str, inspect.Parameter]:
    return {p.name: p for p in parameters[2:] if p.kind is not p.VAR_POSITIONAL}


def _check_names(
    name: str, known: dict[str, inspect.Parameter], settings: Mapping[str, Any]
) -> None:
    if not any(p.kind is p.VAR_KEYWORD for p in known.values()):
        for key in settings:
            if key not in known:
                raise TypeError(
                    f"{name} has no setting {key!r}.{nearest(key, [*known, 'budget', 'seed'])} "
                    f"Its settings are: {', '.join(known) or 'none'}."
                )


def _check_space(name: str, annotation: Any, problem: Problem) -> None:
    marks = getattr(annotation, "__metadata__", ())
    check_objectives(name, marks, problem)
    kinds = [kind for kind in _SPACES if kind in marks]
    if kinds and problem.kind not in kinds:
        mend = {
            "real": "Encode it with problems.encoded(problem), or use algorithms.shclvnd.",
            "bits": "Use an algorithm for bits, such as algorithms.pbil.",
            "permutation": "Use algorithms.simulated_annealing, tabu_search, genetic_algorithm, "
            "memetic_tours, hill_climbing, steepest_ascent, random_restarts or random_search.",
            "trees": "Use algorithms.genetic_programming.",
        }[problem.kind]
        if kinds == ["trees"]:
            mend = "Give it a problem over trees, such as problems.symbolic_regression()."
        if kinds == ["permutation"]:
            mend = (
                "Give it a problem over orders: Problem(f, permutation=N) or problems.berlin52()."
            )
        raise ValueError(
            f"{name} searches {' or '.join(_SPACES[kind] for kind in kinds)}, but "
            f"{problem.name} is over {_SPACES[problem.kind]}. {mend}"
        )


def _fit(name: str, value: Any, annotation: Any, problem: Problem) -> Any:
    """`value`, checked against its annotation."""
    origin, options = get_origin(annotation), get_args(annotation)
    if origin in (Union, UnionType):
        if value is None and NoneType in options:
            return None
        errors = []
        for option in options:
            try:
                if option is not NoneType:
                    return _fit(name, value, option, problem)
            except ValueError as error:
                errors.append(error)
        raise errors[0]
    if origin is Literal and not (isinstance(value, str | int) and value in options):
        choices = ", ".join(map(repr, options))
        raise ValueError(
            f"{name} must be one of {choices}, not {value!r}.{nearest(value, options)}"
        )
    if origin is Callable and not callable(value):
        raise ValueError(f"{name} must be a function, not {value!r}")
    if annotation is bool and not (isinstance(value, int | np.bool_) and value in (0, 1)):
        raise ValueError(f"{name} must be True or False, not {value!r}")
    population = name == "pop_size" and isinstance(value, Real)
    if origin is Annotated and isinstance(options[1], Between):
        value = options[1].check(name, value, whole=options[0] is int)
        population = options[1].population
    if population:
        require_memory(f"{name}={value}", int(value), problem.dim or 100)  # 100: a small tree
    return value
