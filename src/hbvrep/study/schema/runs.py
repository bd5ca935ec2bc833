"""The keys of runs.yaml: one class for each kind of run."""

import math
from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from hbvrep import limits
from hbvrep.errors import InputError
from hbvrep.model.validation import Formula, Interval, Positive, Section, Symbol, Symbols
from hbvrep.study.schema.common import Axis, Id

FixedScheme = Literal["euler", "crank-nicolson", "upp", "semi-implicit"]


class Run(Section):
    """Keys that every run takes."""

    gives: ClassVar[tuple[str, ...]] = ()  # the result's variables, beside any states and controls
    needs: ClassVar[tuple[str, ...]] = ()  # keys that the model must have

    model: Id | None = None
    """A file in models/, without `.yaml`. Without it, the paper's main model."""
    set: dict[str, Formula] = Field(default_factory=dict)
    """Parameters, control defaults, initial states, `time.end`, `time.step` or `space.step`. May use assumptions."""
    assumes: Symbols = Field(default_factory=list)
    """Assumptions without a value that the run rests on. Those with one are found by themselves."""
    grid: dict[str, Axis] = Field(default_factory=dict)
    """Makes the run a sweep over every combination: for each name a list, or `range` and `points`."""
    jobs: Annotated[int, Field(ge=1, le=1000)] = 4
    """How many jobs a sweep is split into."""

    @model_validator(mode="after")
    def _check_size(self) -> Self:
        if math.prod(map(len, self.grid.values())) > limits.SWEEP_POINTS:
            raise InputError(f"the grid is past the limit of {limits.SWEEP_POINTS} points")
        return self


class Simulate(Run):
    """The ODEs, with each control at its default."""

    gives = ("t", "start", "state", "equilibrium", "distance")
    kind: Literal["simulate"]
    method: Literal["accurate", "euler", "rk4", "semi-implicit"] = "accurate"
    """Error-controlled, or a scheme at the model's `time.step`."""
    scales: Annotated[list[Positive], Field(max_length=100)] = Field(default_factory=list)
    """Solve from each of these multiples of the initial state, along the dimension `start`."""
    towards: Literal["disease-free", "endemic", "stable"] | None = None
    """Also give this `equilibrium`, and the solution's relative `distance` from it."""
    partial: bool = False
    """Keep a solution that blows up, as far as it goes."""


class Optimize(Run):
    """The optimal controls, by the sweep and by collocation."""

    gives = ("t", "objective", "objective_sweep", "objective_collocation", "method_gap")
    needs = ("controls", "objective")
    kind: Literal["optimize"]
    controls: Symbols | None = None
    """The controls to optimize, all by default. The others keep their defaults."""


class Procedure(Run):
    """The sweep with a paper's own adjoint equations, control laws and scheme, at the model's `time.step`."""

    gives = ("t", "objective", "converged")
    needs = ("controls", "objective", "step")
    kind: Literal["procedure"]
    adjoint: dict[Symbol, Formula]
    """The name of each adjoint variable, in state order, and its printed derivative."""
    laws: dict[Symbol, Formula]
    """Each control's printed formula, before it is clipped to the bounds."""
    scheme: Literal["rk4", "euler", "semi-implicit"] = "rk4"
    """How states and adjoints are stepped."""
    explicit: Symbols = Field(default_factory=list)
    """Adjoints whose right-hand side a first-order scheme takes at the later time level."""
    controls: Symbols | None = None
    """The controls to update, all by default."""


class Strategies(Run):
    """The optimum for every subset of the controls, along the dimension `strategy`."""

    gives = (*Optimize.gives[1:], "burden")
    needs = Optimize.needs
    kind: Literal["strategies"]


class Analyze(Run):
    """R0, its sensitivity `index` by `parameter`, and each `equilibrium` by `branch` (0 is disease-free)."""

    gives = (
        "R0",
        "index",
        "equilibrium",
        "stable",
        "growth",
        "endemic_states",
        "stable_endemic_states",
        "jacobian",
    )
    needs = ("infected",)
    kind: Literal["analyze"]


class R0Grid(Run):
    """R0 over a grid of two or three parameters or constant controls."""

    gives = ("R0",)
    needs = ("infected",)
    kind: Literal["r0-grid"]
    over: Annotated[dict[Symbol, Axis], Field(min_length=2, max_length=3)]
    """For each name a list of values, or `range` and `points`."""
    formula: Formula | None = None
    """A printed formula to evaluate in place of the derived R0."""

    @model_validator(mode="after")
    def _check_cells(self) -> Self:
        if math.prod(map(len, self.over.values())) > limits.GRID_CELLS:
            raise InputError(f"the grid is past the limit of {limits.GRID_CELLS} cells")
        return self


class Branches(Run):
    """Equilibria and their stability along one parameter, whose values are the dimension `value`."""

    gives = ("R0", "value", "equilibrium", "stable", "growth")
    needs = ("infected",)
    kind: Literal["branches"]
    over: Annotated[dict[Symbol, Axis], Field(min_length=1, max_length=1)]
    """The parameter, with a list of values, or `range` and `points`."""


class Uncertainty(Run):
    """Global sensitivity of R0. An assumed parameter takes its assumption's range."""

    gives = ("R0", "index", "prcc", "sobol_first", "sobol_total", "sampled", "share_above_one")
    needs = ("infected",)
    kind: Literal["uncertainty"]
    spread: Annotated[Positive, Field(lt=1)] = 0.5
    """Every other parameter varies by this share on either side of its value."""
    ranges: dict[Symbol, Interval] = Field(default_factory=dict)
    """Ranges that replace those."""
    doublings: Annotated[int, Field(ge=6, le=16)] = 12
    """The number of samples is 2 to this power."""
    seed: Annotated[int, Field(ge=0)] = 0
    """The seed of the samples."""


class Diffuse(Run):
    """The reaction-diffusion equations. `least` and `greatest` are each `state`'s extremes over all steps."""

    gives = ("t", "x", "y", "least", "greatest")
    needs = ("space",)
    kind: Literal["diffuse"]
    scheme: Literal["accurate", FixedScheme] = "accurate"
    """Error-controlled, or a scheme at the model's `time.step`."""
    snapshots: Annotated[int, Field(ge=2, le=10_000)] = 31
    """How many evenly spaced times are kept."""
    partial: bool = False
    """Keep a solution that blows up, as far as it goes."""


class Convergence(Run):
    """Each `scheme`'s `error` at each `step`, and its measured `order`."""

    gives = ("step", "error", "order")
    needs = ("space",)
    kind: Literal["convergence"]
    schemes: Annotated[list[FixedScheme], Field(min_length=1)]
    """The schemes to measure."""
    refine: Literal["time", "space", "joint"]
    """What `steps` are: time steps, grid spacings, or grid spacings h with the time step h^`power`."""
    steps: Annotated[list[Positive], Field(min_length=2, max_length=20)]
    """From coarse to fine. Grid spacings must nest."""
    power: Positive = 3
    """The power of a joint refinement."""


class Amplification(Run):
    """The von Neumann `factor` of each `state`, against the `angle` of a wave on the grid."""

    gives = ("angle", "factor")
    needs = ("space", "step")
    kind: Literal["amplification"]
    scheme: FixedScheme
    """The scheme, at the model's steps. Its coefficients are frozen with every state at 0."""


class Dispersion(Run):
    """The `growth` rate of waves of number `k` about an equilibrium. It is NaN where there is none."""

    gives = ("k", "growth", "R0")
    needs = ("space", "infected")
    kind: Literal["dispersion"]
    about: Literal["disease-free", "endemic"] = "endemic"
    """The equilibrium."""
    wave_numbers: Axis
    """A list of values, or `range` and `points`."""


AnyRun = Annotated[
    Simulate
    | Optimize
    | Procedure
    | Strategies
    | Analyze
    | R0Grid
    | Branches
    | Uncertainty
    | Diffuse
    | Convergence
    | Amplification
    | Dispersion,
    Field(discriminator="kind"),
]
