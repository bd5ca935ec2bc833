# yaml-language-server: $schema=../../../workflow/schemas/overview.json
figure: fig03-decimal

conclusions:
  well-posed:
    where: §3
    statement: Solutions stay non-negative and bounded.
    rests_on: [positivity, ultimately-bounded, boundedness]
  optimum-exists:
    where: Thms. 2, 3
    statement: An optimal control exists.
    rests_on: [optimum-exists, second-optimum-exists]
  optimality-conditions:
    where: §4.3.1
    statement: The printed adjoint equations and control laws are those of system (6).
    rests_on: [adjoint, control-laws]
  dies-out:
    where: Fig. 3
    statement: Without control, the infection dies out.
    rests_on: [only-susceptible-remain]
  control:
    where: Conclusions
    statement: Vaccination and treatment, at the rates of Table 1, lower infection and cirrhosis significantly.
    rests_on: [both-control-infection]

causes:
  death-rate:
    title: The death rate in Table 1 is 0.95 a day
    explanation: >
      At that rate the initial population is gone within a week, before infection or control can act. A slipped
      decimal point would explain most of what the text says of the figures, though vaccination then halves S,
      where the text has a slight change.
    claims: [susceptible-levels-off, vaccination-lowers-infection, both-control-infection, optimum-lowers-infection]
    repair: decimal
    effects:
      the day on which S levels off: {run: no-control, of: S, take: fall-time, band: band}
      R0: {run: analysis, of: R0}
  missing-mechanisms:
    title: The text describes effects that the equations lack
    explanation: >
      No term returns the recovered to S, treatment in (1) does not act on I, and the terms that (6) adds weaken
      as the controls rise.
    claims: [immunity-wanes, treatment-lowers-infected, controls-act]
  other-system:
    title: The optimality conditions are not those of system (6)
    explanation: >
      Each of the five adjoint equations and three control laws differs from the derived one. At the assumed
      weights this costs nothing, since both sets leave the controls at about 0.
    claims: [adjoint, control-laws]
  slips:
    title: Isolated slips in formulas
    explanation: Each is a term or a sign in one line, and none reaches a result.
    claims: [total-population, derived-equations, partial-total-rate, matrix-form, square-identity, square-inequality]
    repair: slips
  existence-proof:
    title: Steps in the proofs of existence are wrong
    explanation: Each can be replaced by a standard argument, and both the solutions and the optimum exist.
    claims: [lipschitz-constant, constant-derivatives, control-combination, exposed-bound]

coverage:
  equations:
    The total population in §2.1: [total-population]
    (1): [derived-equations]
    The control set and the cost: They define the first control problem.
    (P_c), the vector f: [uncontrolled-part]
    (P_c), the matrices g and h: Their sizes do not fit in the extracted text, so they cannot be read.
    (2): [restated-system]
    (3): [population-balance, boundedness]
    (4): [matrix-form]
    (5): It repeats model (1), as the vector F of §3.1 does.
    (6): [controls-off, controls-act]
    (7) to (11): They define the second control problem and its Hamiltonian.
    (8), the direction: The text speaks once of maximizing it. We minimize it, as (9) and Thm. 3 do.
    The adjoint equations: [adjoint]
    The control laws: [control-laws]
    Pontryagin's conditions: They quote the principle. All three derivatives are by u in our text, which may be damage.
  theorems:
    §3.1: [positivity]
    Thm. 1: [ultimately-bounded]
    Thm. 2: [optimum-exists]
    Thm. 3: [second-optimum-exists]
  steps:
    Thm. 1: [susceptible-bound, partial-total-rate, partial-total-bound]
    Thm. 1, solutions are positive: We take it as the non-negativity of §3.1, which is all that the proof needs.
    Thm. 1, the set C: It is given by linear inequalities, and so is convex.
    §4.1: [population-balance, boundedness, incidence-difference, lipschitz-constant]
    §4.1, the constant M: It is given in terms of a g that is defined nowhere.
    Thm. 2, proof (i): [constant-derivatives]
    Thm. 2, proof (ii): [control-combination]
    Thm. 2, proof (iii): [linear-bounds, exposed-bound]
    Thm. 2, proof (iv): [square-identity, square-inequality, convex-integrand]
    Thm. 2, the inequality for L in proof (iv): Its brackets do not close in the extracted text, so it cannot be read.
    Thm. 3: [second-optimum-exists]
  figures:
    Fig. 1: [death-figures]
    Fig. 2: It is a diagram. The "steady population" that goes with it is a premise with no stated meaning.
    Fig. 3: [only-susceptible-remain, susceptible-falls, susceptible-levels-off, immunity-wanes]
    Fig. 3, the exposed and the infected: The sentence about them has no verb.
    Fig. 4: [vaccination-moves-susceptible]
    Figs. 5, 6: [vaccination-moves-susceptible, vaccination-reduces, vaccination-lowers-infection]
    Figs. 7, 8: [treatment-lowers-infected, treatment-lowers-cirrhosis]
    Fig. 7, the recovered: The text speaks of a balance with vaccination, while the caption has treatment alone.
    Figs. 9 to 11: [susceptible-barely-affected, both-control-infection]
    Table 1: It gives the ten parameters and two controls, which the table table01 lists.
  conclusions:
    Vaccination, treatment and awareness limit transmission: [controls-limit-transmission]
    Optimal control lowers infection and cirrhosis, and raises recovery: [optimum-lowers-infection]
    The combination is highly effective: [both-control-infection]
    The cost is least: That is what an optimum is. The table of strategies gives the costs.
    Vaccination should begin at birth: The model has no ages, and no vaccination of newborns.
