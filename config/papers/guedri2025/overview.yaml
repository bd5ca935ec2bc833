# yaml-language-server: $schema=../../../workflow/schemas/overview.json
figure: fig03

conclusions:
  threshold:
    where: Abstract, §6
    statement: R0 decides whether the infection can invade, and whether there is an endemic state.
    rests_on: [threshold, endemic-threshold]
  endemic-stability:
    where: Thm. 4.1
    statement: One inequality decides whether the endemic state is stable.
    rests_on: [endemic-stability]
  upp-safe:
    where: Thm. 5.1, §5.4
    statement: The positivity-preserving scheme stays non-negative and stable.
    rests_on: [upp-positivity, upp-stable]
  upp-accurate:
    where: §5.6
    statement: That scheme takes large steps at no cost in accuracy.
    rests_on: [upp-accurate]
  diffusion:
    where: Figs. 1–4
    statement: Diffusion evens out every class, and makes local outbreaks less intense.
    rests_on: [diffusion-smooths, diffusion-lowers-transmission]

causes:
  sign-of-r0:
    title: Formula (3.4) is minus R0
    explanation: >
      The matrix V* is the Jacobian of the transfers, where the method takes its negative. One step in the proof of
      Thm. 4.1 argues from the printed sign, and so does not survive the repair.
    claims: [r0-formula, threshold, endemic-threshold]
    repair: sign
    effects:
      R0 by (3.4): {run: analysis, of: R0_printed}
  row-operations:
    title: Eigenvalues are read off a matrix after row operations
    explanation: >
      Row operations change eigenvalues, so the inequality of Thm. 4.1 is neither needed for stability nor enough
      for it. No small repair mends the proof.
    claims: [endemic-stability, eigenvalues]
  proof-steps:
    title: Other steps in the proof of Thm. 4.1 do not follow
    explanation: >
      Three entries of the new rows have a sign turned, and the last entry does not come from the rows above it.
      The closing argument ties the inequality to R0, but neither decides the other in the way that it says.
    claims: [row-operations, inequality-follows, inequality-flips]
  endemic-slips:
    title: Three slips in the endemic state (3.3)
    explanation: S* is right. L* and I* are nearly so at small birth rates, and C* lacks a factor. No later result uses them.
    claims: [endemic-state]
    repair: endemic
  missing-provisos:
    title: Two terms with ν are taken to have a fixed sign
    explanation: >
      The births 1 − ν·C and the net loss of C can be negative. In our runs at the paper's values both stay positive.
    claims: [upp-positivity, positivity-proof, upp-bound-chronic]
    repair: provisos
  negative-start:
    title: The initial I and C are negative on half of the square
    explanation: >
      Each is a sine times a cosine. Cutting them off at 0 raises the infection, and diffusion still evens it out.
      But the mean of I then falls from the start, without the peak that the text describes in Fig. 3.
    claims: [initial-nonnegative, upp-run-nonnegative]
    repair: clipped
    effects:
      the mean of I at t = 30: {run: crank-nicolson, of: I, space: mean, take: final}
  time-error:
    title: Both schemes are less accurate in time than the paper says
    explanation: >
      By the paper's own §5.5, UPP slows each state by the factor 1 + 4·d·τ/h², which is 2 for I at its steps. The
      splitting scheme is of first order because of its Euler step, but its error at these steps is small.
    claims: [upp-accurate, cn-second-order]
  no-endemic-run:
    title: The simulated values have no endemic state
    explanation: R0 is far below 1, so the simulations show only how the initial infection fades.
    claims: [simulations-test-theorem]
  harmless-slips:
    title: Slips that change no result
    explanation: The vaccinated leave S for no other class, and the initial data slope at the walls.
    claims: [population-balance, initial-walls]
    repair: vaccinated

coverage:
  equations:
    (2.1), (2.2): [population-balance, reduced-system]
    (2.3), (2.4): [initial-nonnegative, initial-walls]
    (2.5): [reduced-system]
    (3.1): [disease-free-state]
    (3.2), (3.3): [endemic-state]
    §3.1, F* and V*: [infection-matrices]
    (3.4): [r0-formula]
    (4.1), (4.3), (4.4): [variational-matrix]
    (4.2): It defines the trial waves. We allow every wave number, and so the paper's multiples of π/2 too.
    (5.1), (5.3): They define the grid and the mesh ratios.
    (5.2): [euler-consistent]
    (5.4)–(5.6): [cn-unconditionally-stable, cn-second-order]
    (5.7)–(5.14): [upp-steps]
    (5.15): [upp-positivity]
    (5.16)–(5.18): [upp-factors, upp-bounds]
    (5.19): [upp-factors, upp-bound-chronic]
    (5.20)–(5.24), and their like for L, I and C: They are Taylor's series.
    (5.25), (5.31), (5.37), (5.43): [upp-expansion, upp-consistent]
  theorems:
    §3.1, the threshold: [threshold, endemic-threshold]
    Thm. 4.1: [endemic-stability]
    §5.2, stability: [cn-unconditionally-stable]
    Thm. 5.1 and Remark 5.1: [upp-positivity]
    §5.4, stability: [upp-stable, upp-any-step]
    §5.5, consistency: [upp-consistent, euler-consistent]
  steps:
    §2, the meaning of σ and ν: These are descriptions in words, and we follow the equations.
    §4, solutions tend to the endemic state: It introduces Thm. 4.1, which states when.
    Thm. 4.1, the row operations: [row-operations]
    Thm. 4.1, the triangular matrix: It is garbled in the extracted text. Its rows and its diagonal have claims.
    Thm. 4.1, the eigenvalues: [eigenvalues, eigenvalue-signs]
    Thm. 4.1, from R0 to the inequality: [r0-denominator, inequality-follows, inequality-flips]
    Thm. 5.1, the base case: [initial-nonnegative]
    Thm. 5.1, the steps for S and C: [positivity-proof]
    Thm. 5.1, the steps for L and I: [upp-positivity]
    §5.6, the steps and the grid: [steps-stable, grid-count]
    §5.6, the merits of the two schemes: [cn-second-order, upp-any-step, upp-accurate]
    §5.6, spectral and finite element methods: The paper runs neither, and reports the literature.
  figures:
    Figs. 1 and 2, a and b: [diffusion-slows-decline]
    Fig. 3, a and b: [diffusion-slows-acute]
    Fig. 4, a and b: [diffusion-slows-chronic]
    Figs. 1–4, c to f: [diffusion-smooths, diffusion-lowers-peaks, diffusion-lowers-transmission]
    Figs. 1–4, migration and the burden on health care: These interpret the figures, and are not in the model.
    Fig. 5: [upp-run-nonnegative, upp-accurate]
  conclusions:
    §1, the disease and disability: It reports the literature. Disability is not in the model.
    Abstract and §6, R0: [r0-formula, threshold, endemic-threshold]
    Abstract and §6, the stability of the equilibria: [threshold, endemic-stability]
    Abstract and §6, the simulations validate the theory: [simulations-fade, simulations-test-theorem]
    §6, vaccination and treatment: [interventions-curb]
    §6, travelling fronts: [travelling-waves]
