# yaml-language-server: $schema=../../../workflow/schemas/overview.json
figure: fig02

conclusions:
  control-reduces-infection:
    where: Abstract, §5
    statement: Optimal control reduces infection, both in total and in the latent class.
    rests_on: [optimum-lowers-infection, optimum-lowers-latent]
  every-class-falls:
    where: §3.2
    statement: In Fig. 2, it lowers the mild, chronic and hospitalized classes significantly too.
    rests_on: [control-lowers-acute, control-lowers-chronic, control-lowers-hospitalized]
  four-controls:
    where: §3.2
    statement: Four controls do better than isolation and vaccination alone.
    rests_on: [four-beat-two, four-beat-two-optimum]
  scheme-sound:
    where: Abstract, §5
    statement: The scheme in space is consistent and stable.
    rests_on: [scheme-order, scheme-stable]
  distance:
    where: §4.2
    statement: Staying away from the place of infection lowers the spread.
    rests_on: [distance-protects]

causes:
  unbalanced-transfers:
    title: Two classes do not lose what the next ones receive
    explanation: >
      I_c loses β2·η2 where β2 + η2 arrive elsewhere, so the model creates people and the true optimum withholds
      treatment. The paper's own law for treatment fits the sum. Testing has a like slip, with little effect.
    claims: [transfers-balance, testing-balance, controls-off, four-beat-two, four-beat-two-optimum]
    repair: balanced
    effects:
      the recovered at t = 50 (of 480 people at the start): {run: no-control, of: R, take: final}
      R0: {run: analysis, of: R0}
  treated-baseline:
    title: The model with no control already treats at the full rate
    explanation: >
      (2.1) treats as (3.1) does at u_t = 1, the most that it allows. Treatment can show its worth only against a model
      with less of it, and only once it takes patients out of I_c.
    claims:
      [control-lowers-chronic, control-lowers-hospitalized, optimum-lowers-acute, optimum-lowers-chronic, two-controls-lower]
    repair: untreated
    effects:
      I_c summed over time, at the optimum: {run: optimum, of: I_c, take: integral}
  large-step:
    title: A time step of 1 is too large for the first infections
    explanation: >
      S is infected at a rate near 90 at first. Forward Euler blows up, and the semi-implicit schemes stay stable
      but put far more people into I_l than S held.
    claims: [euler-scheme, benefit-accurate, scheme-accurate]
    repair: small-step
    effects:
      the peak of I_l in Fig. 4: {run: spatial, of: greatest, where: {state: I_l}}
  optimality-slips:
    title: Slips in three adjoint equations and two control laws
    explanation: >
      (3.6) has a stray 1, lacks d1, and has β2 for β3. In (3.9) the law of testing has η2 for η1 and a wrong
      sign, and that of treatment lacks a factor η2. That sign and the law of treatment are right if the transfers
      balance, so those two slips may lie in (3.1).
    claims: [adjoint, control-laws, procedure-optimal]
    repair: rederived
    effects:
      the cost of the controls found: {run: printed-procedure, of: objective}
  negative-births:
    title: Births into S turn negative when I_c is above 1/α
    explanation: The term 1 − α·I_c suits shares of a population, and the paper starts from head counts. S barely falls below 0.
    claims: [positivity, solution-nonnegative]
  harmless-slips:
    title: Small mismatches in §4 that change no conclusion
    explanation: A sign in the truncation error, the count of cells, and initial data that slope at the walls.
    claims: [residual, grid-count, initial-walls]
    repair: residual-sign

coverage:
  equations:
    (2.1): [transfers-balance, positivity, solution-nonnegative]
    (2.2): [r0-formula]
    (2.3): [disease-free-state]
    (2.4): It defines the forward difference.
    (2.5)–(2.11): [euler-terms, euler-scheme]
    (3.1): [testing-balance, controls-off]
    (3.2)–(3.5): They define the cost, the problem, the controls' bounds and the Hamiltonian.
    (3.6): [adjoint]
    (3.7)–(3.9): [control-laws]
    (3.10)–(3.16): [control-scheme-terms]
    (3.17)–(3.20): [control-laws, procedure-optimal]
    (3.21)–(3.27): [adjoint, procedure-settles, procedure-optimal]
    (4.1): [spatial-model]
    (4.2), (4.3): [initial-peak, initial-walls]
    (4.4): It defines the differences.
    (4.5)–(4.11): [scheme-terms, scheme-accurate]
    (4.12)–(4.14): [residual]
    (4.15), (4.16): [truncation-terms, scheme-order]
    (4.17): It defines the trial wave.
    (4.18)–(4.22): [scheme-factors, scheme-stable]
  theorems:
    §2.1, the threshold: [threshold]
    Thm. 3.1, the adjoints exist: This is Pontryagin's principle, which the paper cites.
    Thm. 3.1, the controls: [control-laws]
    §4.3, consistency: [scheme-order]
    §4.4, stability: [scheme-stable]
  steps:
    Thm. 3.1, differentiating by the states: [adjoint]
    Thm. 3.1, differentiating by the controls: [control-laws]
    §3.2, the iteration: [procedure-settles, procedure-optimal]
    §4.1, nobody crosses the walls: That is what the zero-flux condition (4.3) means.
    §4.2, the grid: [grid-count]
  figures:
    Fig. 1: [region-grows, small-values-stable, chosen-point-stable]
    Fig. 2, with no control: [infection-declines]
    Fig. 2b: [control-lowers-latent, benefit-accurate]
    Fig. 2b, the latent transmit the virus: It is said of the disease. In (2.1) they infect nobody until they reach I.
    Fig. 2c–e: [control-lowers-acute, control-lowers-chronic, control-lowers-hospitalized]
    Fig. 2f, g: [recovered-rise]
    Fig. 2g, fewer are vaccinated since fewer are infected: >
      It is an interpretation, with no run to compare. The equation of V has no infected class in it.
    Fig. 3: [two-controls-lower, four-beat-two, four-beat-two-latent]
    Fig. 4: [distance-protects, scheme-accurate]
  conclusions:
    §1 and §2, the disease and earlier work: They report the literature.
    Abstract and §5, control reduces infection:
      [optimum-lowers-infection, optimum-lowers-latent, optimum-lowers-acute, optimum-lowers-chronic, optimum-lowers-hospitalized]
    §3.2, use all four controls: [four-beat-two-optimum, four-recover-more, eradication]
    Abstract and §5, the scheme is consistent and stable: [scheme-order, scheme-stable]
    §5, quarantine: [distance-protects, quarantine-matters]
