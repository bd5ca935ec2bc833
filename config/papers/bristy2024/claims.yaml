# yaml-language-server: $schema=../../../workflow/schemas/claims.json
positivity:
  where: §3.1
  statement: Solutions of model (1) from non-negative values stay non-negative.
  note: Sizes, rates and controls are sampled. A value above −1e-12 is within the solver's error of 0.
  checks:
    - kind: sampled
      vary:
        S: [0, 1]
        E: [0, 1]
        I: [0, 1]
        L_c: [0, 1]
        R: [0, 1]
        alpha: [0.01, 10]
        mu0: [0.001, 1]
        sigma: [0, 1]
        p: [0, 1]
        u1: [0, 1]
        u2: [0, 1]
        u3: [0, 1]
      samples: 30
      let: {least: {run: no-control, of: "min(S, E, I, L_c, R)", take: min}}
      holds: least >= -1e-12

population-balance:
  where: §4.1
  statement: The total population follows N' = r − ε·L_c − μ0·N.
  note: Tested on model (1). Its restatement (2) differs in two lines, which may be damage from extracting the text.
  checks:
    - {kind: identity, derive: rate, of: N, printed: r - epsilon*L_c - mu0*N}

boundedness:
  where: §4.1
  statement: The total population stays under r/μ0 + (N(0) − r/μ0)·exp(−μ0·t).
  checks:
    - {kind: inequality, run: no-control, holds: N <= r/mu0 + (1 - r/mu0)*exp(-mu0*t)}

controls-off:
  where: (6)
  statement: Systems (1) and (6) describe the same population when no control is applied.
  implied: true
  note: >
    The paper derives its optimality conditions for (6) and its other results for (1), without saying how the
    two are related. The terms that (6) adds vanish when every control is 1.
  figures: [second-problem]
  checks:
    - {kind: identity, derive: model, model: second, same_as: model, at: {u1: 0, u2: 0, u3: 0}}

adjoint:
  where: §4.3.1
  statement: The adjoint equations follow from the Hamiltonian (11).
  headline: true
  figures: [second-problem]
  checks:
    - {kind: identity, derive: adjoint, run: printed-procedure}

control-laws:
  where: §4.3.1
  statement: The control laws follow from the Hamiltonian (11).
  figures: [second-problem]
  checks:
    - {kind: identity, derive: control-laws, run: printed-procedure}

only-susceptible-remain:
  where: Fig. 3
  statement: With no control, every state but S tends to 0.
  note: Each is taken at day 160, where the figure ends.
  figures: [fig03, fig03-swapped]
  checks:
    - kind: comparison
      each: [E, I, L_c, R]
      let: {at_end: {run: no-control, of: X, take: final}}
      holds: at_end < negligible

susceptible-levels-off:
  where: Fig. 3
  statement: With no control, S stops falling at about day 45.
  headline: true
  figures: [fig03, fig03-swapped]
  checks:
    - kind: number
      printed: 45
      within: about
      measure: {run: no-control, of: S, take: fall-time, band: band}

immunity-wanes:
  where: Fig. 3
  statement: Recovered people lose their immunity and return to S.
  headline: true
  note: If they do, S' rises with R.
  figures: [fig02]
  checks:
    - kind: comparison
      let: {flow_from_R_to_S: {run: analysis, of: jacobian, where: {state: S, by: R}}}
      holds: flow_from_R_to_S > 0
      words: "the rate of flow from R to S in the equations is {flow_from_R_to_S}"

vaccination-lowers-infection:
  where: §5
  statement: Vaccination lowers the exposed, infected and cirrhotic populations significantly.
  headline: true
  note: Each population is summed over the 160 days.
  figures: [fig04, fig05, fig06, fig04-swapped]
  checks:
    - kind: comparison
      each: [E, I, L_c]
      let:
        constant: {run: vaccination-constant, of: X, take: integral}
        optimal: {run: vaccination-optimum, of: X, take: integral}
        uncontrolled: {run: no-control, of: X, take: integral}
      holds: min(constant, optimal) <= (1 - significant)*uncontrolled
      words: &sums "{constant} at the constant and {optimal} at the optimum, against {uncontrolled} with no control"

vaccination-moves-susceptible:
  where: Fig. 4
  statement: Vaccination lowers the susceptible population and raises the recovered one.
  note: Tested at the constant u1 = 0.1, with each population summed over time.
  figures: [fig04, fig04-swapped]
  checks:
    - kind: comparison
      each: [S]
      let: &vaccinated
        constant: {run: vaccination-constant, of: X, take: integral}
        uncontrolled: {run: no-control, of: X, take: integral}
      holds: constant < uncontrolled
    - {kind: comparison, each: [R], let: *vaccinated, holds: constant > uncontrolled}

treatment-lowers-infected:
  where: §5
  statement: Treatment lowers the infected population noticeably.
  figures: [fig07, fig07-swapped]
  checks:
    - &treated
      kind: comparison
      each: [I]
      let:
        constant: {run: treatment-constant, of: X, take: integral}
        optimal: {run: treatment-optimum, of: X, take: integral}
        uncontrolled: {run: no-control, of: X, take: integral}
      holds: min(constant, optimal) <= (1 - noticeable)*uncontrolled
      words: *sums

treatment-lowers-cirrhosis:
  where: §5
  statement: Treatment lowers the cirrhotic population noticeably.
  figures: [fig07, fig07-swapped]
  checks: [{<<: *treated, each: [L_c]}]

susceptible-barely-affected:
  where: §5
  statement: Control changes the susceptible population only slightly.
  note: Tested at u1 = u2 = 0.1, which the text gives for these figures. Controls near 0 would pass it trivially.
  figures: [fig10, fig10-swapped]
  checks:
    - kind: comparison
      let:
        constant: {run: both-constant, of: S, take: integral}
        uncontrolled: {run: no-control, of: S, take: integral}
      holds: abs(constant - uncontrolled) <= slight*uncontrolled

death-figures:
  where: Fig. 1
  statement: Of China, India, the United States and Bangladesh, India has the most cirrhosis.
  figures: [fig01]
  untestable: The text gives neither the figure's data nor their source, and we have not seen the image.
