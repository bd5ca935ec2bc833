"""Limits on input, each well above real use. config/README.md lists them, in the words of these comments."""

FILE_BYTES = 1_000_000  # bytes in a file
YAML_VALUES = 100_000  # values in a file, with every alias expanded
YAML_DEPTH = 30  # levels of nesting in a file
SBML_BYTES = 20_000_000  # bytes in an SBML file
SBML_ELEMENTS = 200_000  # elements in an SBML file
SBML_DEPTH = 200  # levels of nesting in an SBML file
EXTENDS_DEPTH = 20  # files in a chain of `extends`
EXPRESSION_CHARACTERS = 5_000  # characters in an expression
EXPRESSION_TOKENS = 2_000  # names, numbers and signs in an expression
EXPRESSION_DEPTH = 50  # levels of nesting in an expression
EXPANDED_NODES = 20_000  # terms in an expression, with its definitions written out
EXPANDED_DEPTH = 120  # levels of nesting in an expression, with its definitions written out
POWER = 1_000  # for a constant exponent, or the product of nested ones, which rules out `9^9^9`
STATES = 200  # states
CONTROLS = 20  # controls
GRID_CELLS = 4_000_000  # cells in a grid
STEPS = 10_000_000  # fixed time steps
EVENTS = 100_000  # times that events happen in one run
SWEEP_POINTS = 10_000  # points in a sweep
STORED_VALUES = 100_000_000  # values in the snapshots of one run
FORMULA_STATES = 50  # states for which formulas of R0 and the endemic state are sought
SYMBOLIC_STEPS = 10_000_000  # function calls in one symbolic derivation, after which numbers take over
