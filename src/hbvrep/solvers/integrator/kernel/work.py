"""The memory that the kernel shares with Python."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

# Eight numbers that are computed as one: seven stages of a step, and a point at which the step is checked.
Lanes = NDArray[np.float64]
Rows = NDArray[Any]  # any number of Lanes
Floats = NDArray[np.float64]
Ints = NDArray[np.int64]

# Why `advance` returns. It pauses at `until`, at a switch, and when the records are full.
PAUSED, RESCALED, COLLAPSED, UNDEFINED, BLOWN_UP, SWAMPED = range(6)
BLOW_UP = 1e100
# A state is followed by its logarithm from this share of its peak, or from this size, until it has risen again.
DEPTH, SMALLEST, RISE = 1e-40, 1e-250, 1e20
CROSSINGS = 100  # of 0 by a logarithm. Each takes many steps, so after these a variable is left to underflow


class Work:
    # The system. Register 0 holds t, and register 1 + i holds variable i.
    n: int
    registers: Rows
    setup: Ints  # the tape of all that is constant while no switch turns
    rates: Ints
    slopes: Ints  # the tape of the rates, their Jacobian, and their rounding errors
    watch: Ints  # the tape of the switches
    rate_at: Ints  # the register of each rate, and likewise below
    noise_at: Ints
    slope_at: Ints
    sign_at: Ints
    constant_at: Ints
    constant_count: int
    switches: int
    margin_at: Ints  # a switch turns where its margin passes 0
    live_at: Ints  # the value that it should have
    mode_at: Ints  # the value that it is held at
    phases: int
    phase_at: Ints  # the arguments of the sines, cosines and tangents in switches

    # The pattern of the LU factors, by rows.
    order: Ints
    starts: Ints
    diagonal: Ints
    columns: Ints

    # The problem.
    constants: Floats
    tolerance: float
    change_tolerance: float
    noise_factor: float
    onset: float  # the longest step that may take a variable off 0 unchecked
    until: float
    stops: Floats

    # The progress.
    t: float
    h: float  # the next step to try
    previous: float  # the last step, or 0 if it says nothing about the next
    next_stop: int
    switched: int  # 1 if the last step ended where a switch is due
    y: Floats
    sign: Floats  # 0, or the sign of a variable of which `y` holds the logarithm
    sunken: int  # how many are logarithms
    may_sink: Floats  # how many more times it may pass 0 as a logarithm
    clear: Floats  # 1 once it has stood well above its rounding errors
    swamped: int  # a variable whose rounding errors may now be a visible share of its peak, or -1
    strain: int  # how many steps have failed with such a variable
    least: Floats
    greatest: Floats
    least_at: Floats
    greatest_at: Floats

    # The steps taken: for each, a row with t and h, a row for each variable, and the signs.
    records: Rows
    width: int
    count: int
    capacity: int

    # Scratch.
    f: Floats
    noise: Floats
    floor: Floats
    defect: Floats
    jacobian: Floats
    factors: Rows
    z: Rows
    last: Rows
    x: Rows
    basis: Rows
    margins: Rows
