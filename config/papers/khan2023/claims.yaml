# yaml-language-server: $schema=../../../workflow/schemas/claims.json
r0-formula:
  where: (16)
  statement: Formula (16) is the next-generation R0 of model (1).
  note: >
    The derivation before (16) has V without the term η·Λ·B of (1). At (36) that term is small, so the
    two values of R0 are close.
  figures: [sensitivity]
  checks:
    - {kind: identity, derive: r0, model: printed, printed: R0_printed}

r0-disease-free:
  where: Fig. 2
  statement: R0 is 0.203 at the values (36).
  headline: true
  figures: [fig02, fig02-alpha]
  checks:
    - {kind: number, printed: 0.203, measure: {run: analysis, of: R0}}

r0-endemic:
  where: Fig. 3
  statement: R0 is 2.03 when α is 0.95.
  figures: [fig03]
  checks:
    - {kind: number, printed: 2.03, measure: {run: endemic-analysis, of: R0}}

only-disease-free:
  where: Fig. 2
  statement: At the values (36), the disease-free state is stable and the only equilibrium.
  figures: [fig02, fig02-alpha, bifurcation]
  checks:
    - kind: comparison
      label: stable
      let: {growth_rate: {run: analysis, of: growth, where: {branch: 0}}}
      holds: growth_rate < 0
    - kind: comparison
      label: the only one
      let: {endemic_states: {run: analysis, of: endemic_states}}
      holds: endemic_states < 1

disease-free-state:
  where: (14)
  statement: The state (14) is the disease-free equilibrium of (1).
  checks:
    - kind: identity
      derive: disease-free
      model: printed
      printed: {S: Lambda/q1, R: Lambda*nu/(mu0*q1)}

endemic-state:
  where: (17)
  statement: The state (17) is the endemic equilibrium of (1).
  note: >
    R0 in (17) is taken from (16). Like (16), it is derived without the term η·Λ·B of B', which is small at (36).
    Its R also counts the term γ1·A, which R' in (1) lacks.
  checks:
    - kind: identity
      derive: endemic
      model: printed
      printed: {S: S_star, A: A_star, B: B_star, R: R_star}

population-balance:
  where: (11)
  statement: The equation (11) for the total population follows from (1).
  checks:
    - {kind: identity, derive: rate, model: printed, of: N, printed: Lambda - mu1*B - mu0*N}

positivity:
  where: Prop. 2.2
  statement: Solutions from non-negative initial sizes stay non-negative.
  headline: true
  note: >
    Tried from the paper's own sizes (37). The inflow Λ·(1 − η·B) of S is negative while B exceeds 1/η,
    which cannot happen if the states are proportions.
  figures: [fig03]
  checks:
    - {kind: inequality, each: [S, A, B, R], run: from-37, holds: X >= 0}

solutions-exist:
  where: Props. 2.1, 2.3
  statement: Every solution from non-negative initial sizes exists for all time and is bounded.
  note: >
    A solution can escape only after a state has turned negative, so the samples have many chronic cases and few
    others. They lie outside the feasible region (13), as the paper's own sizes (37) do, but (2) allows them.
  checks:
    - kind: sampled
      vary: {S: [0.001, 1], A: [0.001, 1], B: [1, 100]}
      samples: 12
      let: {last_finite_time: {run: any-start, of: t, take: final}}
      holds: last_finite_time >= 1000

boundedness:
  where: (12)
  statement: The total population stays under the bound (12).
  note: Tried from multiples of the sizes (37), and from sizes in the feasible region (13).
  checks:
    - kind: sampled
      label: multiples of (37)
      vary: {size: [0.02, 10], alpha: [0.01, 2]}
      samples: 15
      let: &bound
        start: {run: bounded, of: N, take: initial}
        # (12) says that this never exceeds N(0), which it equals at t = 0.
        highest: {run: bounded, of: Lambda/mu0 + (N - Lambda/mu0)*exp(mu0*t), take: max}
      holds: highest <= start*(1 + 1e-9)
    - kind: sampled
      label: in (13)
      vary: {<<: &feasible {S: [0.001, 0.43], A: [0.001, 0.43], B: [0.001, 0.43], R: [0.001, 0.43]}, alpha: [0.01, 2]}
      samples: 15
      let: *bound
      holds: highest <= start*(1 + 1e-9)

region-invariant:
  where: Prop. 2.4
  statement: Solutions that start in the feasible region (13) stay in it.
  note: >
    The region lets B reach Λ/μ0, which at (36) is above 1/η, where the inflow of S turns negative. The samples
    lie in that corner of it.
  checks:
    - kind: sampled
      vary: {S: [0.0001, 0.01], A: [0.0001, 0.01], B: [1, 1.7], R: [0.0001, 0.01]}
      samples: 12
      let: {least: {run: from-37, of: "min(S, A, B, R)", take: min}}
      holds: least >= -1e-12

backward-bifurcation:
  where: Lemma 4.2
  statement: A stable endemic state can coexist with a stable disease-free one when R0 is below 1.
  headline: true
  note: >
    Samples cannot prove that no such state exists. But the quadratic (18) has c = 0, so it has one root
    at most besides 0, and not the two that the lemma needs.
  figures: [bifurcation]
  checks:
    - kind: sampled
      exists: true
      vary:
        Lambda: [0.001, 0.1]
        eta: [0, 1]
        mu0: [0.001, 0.1]
        nu: [0.001, 0.1]
        alpha: [0.01, 2]
        gamma: [0, 1]
        gamma1: [0.001, 1]
        beta: [0.01, 1]
        gamma2: [0.001, 1]
        mu1: [0.1, 1]
      samples: 150
      let:
        R0: {run: analysis, of: R0}
        stable_endemic_states: {run: analysis, of: stable_endemic_states}
      given: R0 < 1
      holds: stable_endemic_states > 0

disease-free-stable:
  where: Thm. 5.1
  statement: Solutions approach the disease-free state when R0 is below 1.
  note: >
    R0 is the derived one, and the initial sizes lie in the feasible region (13). For sizes outside it, see the
    claim solutions-exist. A solution has arrived if it is within 0.1% of the equilibrium after 100,000 months.
    The theorem's further condition, S ≥ S1, is not imposed.
  figures: [fig02-alpha, bifurcation]
  checks:
    - kind: sampled
      vary: {<<: *feasible, alpha: [0.01, 0.3], nu: [0, 0.02]}
      samples: 25
      let: &arrival
        R0: {run: analysis, of: R0}
        distance: {run: long-run, of: distance, take: final}
      given: R0 < 1
      holds: distance < 0.001

endemic-stable:
  where: Thm. 5.2
  statement: Solutions approach the endemic state when R0 is above 1.
  note: R0 and the endemic state are the derived ones, and the initial sizes and the test of arrival are as for Thm. 5.1.
  figures: [fig03, bifurcation]
  checks:
    - kind: sampled
      vary: {<<: *feasible, alpha: [0.3, 2], nu: [0, 0.02]}
      samples: 25
      let: *arrival
      given: R0 > 1
      holds: distance < 0.001

settling-times:
  where: Fig. 2
  statement: S settles in about 5 months, and A and B in about 10.
  figures: [fig02, fig02-alpha]
  checks:
    - kind: number
      each: [S]
      printed: 5
      within: about
      measure: &settling {run: settling, of: X, take: settling-time, band: band}
    - {kind: number, each: [A, B], printed: 10, within: about, measure: *settling}

sensitivity-formulas:
  where: (21)
  statement: The sensitivity indices (21) follow from (16) and (20).
  checks:
    - kind: identity
      derive: sensitivity
      of: R0_printed
      printed:
        alpha: 1
        nu: -nu/(nu + mu0)
        gamma1: -gamma1/(mu0 + gamma1 + beta)
        gamma2: -gamma*gamma2*beta/((mu0 + gamma2 + mu1)*(mu0 + gamma2 + mu1 + gamma*beta))

sensitivity-signs:
  where: (21)
  statement: A larger α raises R0, and a larger ν, γ1 or γ2 lowers it.
  figures: [sensitivity, global-sensitivity]
  checks:
    - kind: comparison
      each: [alpha]
      let: &index {index: {run: analysis, of: index, where: {parameter: X}}}
      holds: index > 0
    - {kind: comparison, each: [nu, gamma1, gamma2], let: *index, holds: index < 0}

ten-percent:
  where: Fig. 6
  statement: Raising the controls by 10% lowers R0 by 7.14%.
  figures: [fig06]
  checks:
    - kind: number
      printed: 7.14
      let:
        before: {run: base-control, of: R0}
        after: {run: more-control, of: R0}
      value: 100*(1 - after/before)

controls-off:
  where: (23)
  statement: Model (1) is the controlled system (23) with u1 = ν and u2 = 0.
  checks:
    - {kind: identity, derive: model, model: controlled, same_as: printed, at: {u1: nu, u2: 0}}

adjoint:
  where: (32)
  statement: The adjoint equations (32) follow from the Hamiltonian (27).
  checks:
    - {kind: identity, derive: adjoint, run: printed-procedure, maximized: true}

vaccination-law:
  where: (34)
  statement: The vaccination law (34) follows from the Hamiltonian (27).
  figures: [fig05]
  checks:
    - {kind: identity, derive: control-laws, run: printed-procedure, maximized: true, only: u1}

treatment-law:
  where: (35)
  statement: The treatment law (35) follows from the Hamiltonian (27).
  note: >
    As printed, 1/w4 multiplies the first term alone, so a pair of brackets may be missing. With w4 = 0.9
    it matters little: Fig. 5 shows both laws and their costs.
  figures: [fig05]
  checks:
    - {kind: identity, derive: control-laws, run: printed-procedure, maximized: true, only: u2}

control-lowers-infection:
  where: Fig. 4
  statement: Optimal control lowers the acute and the chronic population.
  headline: true
  note: Each population is summed over the 50 months.
  figures: [fig04]
  checks:
    - kind: comparison
      each: [A, B]
      let: &totals
        controlled: {run: optimum, of: X, take: integral}
        uncontrolled: {run: no-control, of: X, take: integral}
      holds: controlled < uncontrolled
      words: &sums "{controlled} with control, against {uncontrolled} without"

control-raises-recovered:
  where: Fig. 4
  statement: Optimal control raises the recovered population.
  note: The population is summed over the 50 months.
  figures: [fig04]
  checks:
    - {kind: comparison, each: [R], let: *totals, holds: controlled > uncontrolled, words: *sums}
