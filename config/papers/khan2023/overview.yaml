# yaml-language-server: $schema=../../../workflow/schemas/overview.json
figure: fig04

conclusions:
  well-posed:
    where: Abstract
    statement: Solutions from any initial sizes (2) stay non-negative and bounded.
    rests_on: [positivity, solutions-exist, boundedness]
  feasible-region:
    where: Abstract
    statement: Solutions that start in the feasible region (13) stay in it, and so are non-negative and bounded.
    rests_on: [region-invariant]
  threshold:
    where: Conclusions
    statement: The disease dies out when R0 is below 1.
    rests_on: [disease-free-stable]
  endemic:
    where: Conclusions
    statement: The disease settles at an endemic level when R0 is above 1.
    rests_on: [endemic-stable]
  backward:
    where: Abstract
    statement: The model has a backward bifurcation.
    rests_on: [backward-bifurcation]
  control:
    where: Conclusions
    statement: Vaccination and treatment control the infection.
    rests_on: [control-lowers-infection, controls-lower-r0, control-eradicates]

causes:
  vertical-term:
    title: The infected newborns are left out of the analysis
    explanation: >
      Model (1) adds η·Λ·B to B', and the analysis from the matrix J to (21) omits it. At the paper's values the term
      is about a hundredth of those beside it, so the numbers hardly move.
    claims:
      - linearization
      - infected-splitting
      - next-generation-matrices
      - r0-formula
      - endemic-state
      - steady-relations
      - unique-endemic
      - unique-endemic-at-zero
      - disease-free-stable
      - lyapunov-derivative
      - endemic-unstable-below
      - reduced-jacobian
    repair: vertical
    effects:
      R0 by (16): {run: analysis, of: R0_printed}
      the endemic B by (17): {run: analysis, of: B_star}
  negative-births:
    title: The share η·B of infected newborns has no limit
    explanation: >
      Above 1 it makes the births into S negative, and near 1 the endemic state can lose its stability. The repair is
      a further condition, η·Λ ≤ μ0, which limits the share within the region (13) and not outside it. The values (36)
      break that condition, and the sizes (37) lie outside that region.
    claims:
      - solutions-exist
      - positivity
      - boundedness
      - region-invariant
      - region-attracts
      - endemic-stable
      - controlled-positivity
    repair: feasible
    effects:
      the dip of S below 0 from (37): {run: from-37, of: -S, take: max}
  no-second-root:
    title: The quadratic (18) has only one endemic root
    explanation: Its constant term is 0, so its other root is the disease-free state, and the branch cannot turn back.
    claims: [two-endemic, backward-bifurcation]
  printed-values:
    title: The values (36) do not give the printed R0
    explanation: >
      Figs. 2 and 3 are given the same α, and values of R0 that differ tenfold. A tenth of that α makes Fig. 2
      disease-free, but both values of R0 are still about twice the printed ones.
    claims: [r0-disease-free, only-disease-free, r0-endemic]
    repair: alpha
    effects:
      R0 in Fig. 2: {run: analysis, of: R0_printed}
  recovery-term:
    title: Model (1) lacks the recovery from A to R
    explanation: The term γ1·A is in (3), (17) and (23), so its absence from (1) is a misprint. It affects R alone.
    claims: [vector-field, population-balance, controls-off]
    repair: recovery
    effects:
      R at month 50: {run: from-37, of: R, take: final}
  stability-proofs:
    title: The proofs of global stability have gaps
    explanation: >
      That of Thm. 5.1 needs S to stay above S1, which it does not. That of Thm. 5.2 has slips in its matrices
      and their measures, and its last bound does not hold for all values.
    claims: [lasalle-region, compound-matrix, scaling-matrix, compound-blocks, lozinskii-measures, lozinskii-bound]
  slips:
    title: Isolated slips in formulas
    explanation: Each is confined to one formula. Only that in (35) can reach a figure, if the authors' code has it too.
    claims:
      - acute-solution
      - endemic-quadratic
      - quadratic-signs
      - lyapunov-simplified
      - matrix-form
      - lipschitz-constant
      - treatment-law
    repair: slips
    effects:
      the cost of the printed procedure: {run: printed-procedure, of: objective}

coverage:
  equations:
    (1), (2), (4): They define the model, its initial sizes and its shorthand.
    (3): [vector-field]
    (5): [field-jacobian]
    (6): [susceptible-equation]
    (7): It is the textbook solution of the linear equation (6), and its variables of integration are garbled in our text.
    (8): [decay-bounds, acute-solution]
    (9): [decay-bounds]
    (10), (13): They define the total population and the feasible region.
    (11): [population-balance]
    (12): [boundedness]
    (14): [disease-free-state]
    The matrix J: [linearization]
    (15): [infected-splitting]
    The matrices F and V: [next-generation-matrices]
    (16): [r0-formula]
    (17): [endemic-state]
    (18): [steady-relations, endemic-quadratic, quadratic-signs]
    The roots B1 and B2: They are the quadratic formula.
    (19): [lyapunov-derivative]
    (20): It defines the sensitivity index.
    (21): [sensitivity-formulas, sensitivity-signs]
    (22), (24), (25): They define the control problem.
    (23): [controls-off]
    L·Y + N(Y): [matrix-form]
    (26) to (28): [hamiltonian]
    (29) to (31), (33): They state Pontryagin's principle. The claims on (32), (34) and (35) use it with the paper's signs.
    (32): [adjoint]
    (34): [vaccination-law]
    (35): [treatment-law]
    (36), (37): They give the values, which the table of parameters lists.
  theorems:
    Prop. 2.1: [solutions-exist]
    Prop. 2.2: [positivity]
    Prop. 2.3: [solutions-exist, boundedness]
    Prop. 2.4: [region-invariant, region-attracts]
    Thm. 4.1: [unique-endemic, unique-endemic-at-zero, two-endemic]
    Lemma 4.2: [backward-bifurcation]
    Thm. 5.1: [disease-free-stable, disease-free-unstable]
    Thm. 5.2: [endemic-stable, endemic-unstable-below]
    Thm. 6.1: [optimum-exists]
    Thm. 6.2: [adjoint, vaccination-law, treatment-law]
  steps:
    Prop. 2.1, uniqueness: It follows from the field being polynomial, and leaves nothing to compute.
    Prop. 2.2: [susceptible-equation, decay-bounds, acute-solution]
    Prop. 2.3: [population-balance, growth-bound]
    Thm. 5.1: [lyapunov-derivative, lyapunov-simplified, lyapunov-sign, lasalle-region]
    Thm. 5.2: [reduced-jacobian, compound-matrix, scaling-matrix, compound-blocks, lozinskii-measures, lozinskii-bound]
    Thm. 5.2, the norms of B12 and B21: They are the largest entry of each, once B12 has the factor γ that J2 gives it.
    Thm. 5.2, the time average: It integrates the last bound, and stands or falls with it.
    Thm. 6.1: [lipschitz-constant, convex-problem, controlled-positivity]
    Thm. 6.1, the control set: It is a square, which is closed and convex.
    Thm. 6.1, the lower bound on J: Its three constants are not given, and it is not needed where the controls are bounded.
  figures:
    Fig. 1: It is a diagram, of which the text says nothing more.
    Fig. 2: [r0-disease-free, only-disease-free, settling-times, recovered-remain]
    Fig. 3: [r0-endemic, endemic-approached, susceptible-vanishes, recovered-decline]
    Fig. 4: [control-lowers-infection, control-raises-recovered]
    Fig. 5: The text says only that it shows the control profiles.
    Fig. 6: [controls-lower-r0, ten-percent, control-eradicates]
  conclusions:
    The model is well posed: [solutions-exist, positivity, boundedness, region-invariant, region-attracts]
    There is a disease-free and an endemic state: [disease-free-state, endemic-state, unique-endemic]
    The disease dies out below R0 = 1 and persists above it: [disease-free-stable, disease-free-unstable, endemic-stable]
    R0 below 1 is not always enough: [backward-bifurcation]
    An optimal control exists: [optimum-exists]
    The controls are very effective: [control-lowers-infection, control-raises-recovered, control-eradicates]
    The endemic level is high and dangerous: The paper gives no measure of either.
    Isolation is not recommended: The model has no isolation. This is an argument from public health guidance.
