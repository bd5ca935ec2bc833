"""Limits on input, each well above real use. config/README.md lists them."""

FILE_BYTES = 1_000_000
YAML_VALUES = 100_000  # with every alias expanded
YAML_DEPTH = 30
EXTENDS_DEPTH = 20
EXPRESSION_CHARACTERS = 5_000
EXPRESSION_TOKENS = 2_000
EXPRESSION_DEPTH = 50
EXPANDED_NODES = 20_000  # with every definition written out
EXPANDED_DEPTH = 120
POWER = 1_000  # the product of nested constant exponents
STATES = 200
CONTROLS = 20
GRID_CELLS = 4_000_000
STEPS = 10_000_000
SWEEP_POINTS = 10_000
STORED_VALUES = 100_000_000  # in one result
SYMBOLIC_SECONDS = 5.0  # of CPU time, after which a derivation gives way to numbers
