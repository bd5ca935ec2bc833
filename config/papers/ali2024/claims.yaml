# yaml-language-server: $schema=../../../workflow/schemas/claims.json
r0-formula:
  where: (2.2)
  statement: Formula (2.2) is the R0 of model (2.1).
  headline: true
  figures: [sensitivity]
  checks:
    - {kind: identity, derive: r0, printed: R0_printed}

disease-free-state:
  where: (2.3)
  statement: Formula (2.3) is S at the disease-free state.
  checks:
    - {kind: identity, derive: disease-free, printed: {S: S0}}

chosen-point-stable:
  where: §2.1
  statement: The point (η1, ω, Λ2) = (0.016, 0.95, 0.32) lies in the stability region.
  figures: [fig01]
  checks:
    - {kind: comparison, let: {R0: {run: analysis, of: R0}}, holds: R0 < 1}

region-grows:
  where: §2.1
  statement: The stability region grows as Λ2 falls.
  note: It does so wherever R0 rises with Λ2, which is what the samples test.
  figures: [fig01]
  checks:
    - kind: sampled
      vary: {eta1: [0.003, 10], omega: [0.1, 30000], Lambda2: [0.01, 1], gamma1: [0.004, 4], gamma3: [0, 1]}
      let: {index: {run: analysis, of: index, where: {parameter: Lambda2}}}
      holds: index > 0

transfers-balance:
  where: §2
  statement: The people who leave I_c through β2 and η2 are those whom I_h and R receive.
  implied: true
  headline: true
  note: >
    If they are, then neither rate appears in the derivative of I_c + I_h + R. The product β2·η2 stands in
    (2.1), (2.2), (2.8), (3.1) and (4.1) alike, so it is not damage from extracting the text.
  figures: [fig02]
  checks:
    - kind: identity
      derive: rate
      of: I_c + I_h + R
      printed: (beta1 + gamma1)*I + Lambda1*Lambda2*alpha*I_c - (d0 + d1)*I_c - (d0 + d2)*I_h - d0*R

euler-scheme:
  where: §2.2
  statement: Forward Euler at a step of 1 solves (2.1) from t = 0 to 50.
  headline: true
  note: The test asks only that the scheme stay finite and non-negative, as the solution does.
  figures: [euler-steps]
  checks:
    - kind: comparison
      label: reaches the end
      let: {last_finite_time: {run: euler, of: t, take: final}}
      holds: last_finite_time >= 50
      words: "its last finite values are at t = {last_finite_time}"
    - {kind: inequality, label: first step, run: euler, where: {t: 1}, holds: S >= 0}

controls-off:
  where: (3.1)
  statement: Some constant controls turn (3.1) back into (2.1), as the comparison in Fig. 2 needs.
  implied: true
  checks:
    - {kind: identity, derive: model, model: controlled, same_as: model, for_some: [u_i, u_v, u_r, u_t]}

adjoint:
  where: (3.6)
  statement: The adjoint equations (3.6) follow from the Hamiltonian (3.5).
  note: The discrete equations (3.21) to (3.27) have the same terms.
  figures: [controls]
  checks:
    - {kind: identity, derive: adjoint, run: printed-procedure}

control-laws:
  where: (3.9)
  statement: The control laws (3.9) follow from the Hamiltonian (3.5).
  figures: [controls]
  checks:
    - {kind: identity, derive: control-laws, run: printed-procedure}

infection-declines:
  where: §3.2
  statement: With no control, every infected class declines over time.
  note: >
    A class may rise at first, so its size at t = 50 is compared with its peak and not with its start, in the
    converged solution of (2.1).
  figures: [fig02]
  checks:
    - kind: comparison
      each: [I_l, I, I_c, I_h]
      let:
        peak: {run: no-control, of: X, take: max}
        at_end: {run: no-control, of: X, take: final}
      holds: at_end < peak

control-lowers-latent:
  <<: &lowers
    where: Fig. 2
    note: >
      The true optimum of (3.1) is compared with (2.1), each summed over time. The paper's own curves come from
      its printed procedure, which Fig. 2 shows beside the optimum. (2.1) admits patients to hospital at the full
      rate, as (3.1) does only at u_t = 1, so an optimum with less treatment can leave more of them in I.
    figures: [fig02]
  statement: Optimal control lowers the latent class significantly.
  checks:
    - &falls
      kind: comparison
      each: [I_l]
      let:
        controlled: {run: optimum, of: X, take: integral}
        uncontrolled: {run: no-control, of: X, take: integral}
      holds: controlled <= (1 - significant)*uncontrolled
      words: "{controlled} at the optimum, against {uncontrolled} with no control"

control-lowers-acute:
  <<: *lowers
  statement: Optimal control lowers the class I of mild infection significantly.
  checks: [{<<: *falls, each: [I]}]

control-lowers-chronic:
  <<: *lowers
  statement: Optimal control lowers the chronic class significantly.
  headline: true
  checks: [{<<: *falls, each: [I_c]}]

control-lowers-hospitalized:
  <<: *lowers
  statement: Optimal control lowers the hospitalized class significantly.
  checks: [{<<: *falls, each: [I_h]}]

recovered-rise:
  where: Fig. 2
  statement: In Fig. 2, the recovered rise over time and the vaccinated fall.
  note: The paper reports this of its own curves, so it is tested under the printed procedure, from t = 0 to 50.
  figures: [fig02]
  checks:
    - kind: comparison
      each: [R]
      let: &ends
        at_start: {run: printed-procedure, of: X, take: initial}
        at_end: {run: printed-procedure, of: X, take: final}
      holds: at_end > at_start
    - {kind: comparison, each: [V], let: *ends, holds: at_end < at_start}

four-beat-two:
  where: Fig. 3
  statement: Four controls lower infection more than isolation and vaccination alone.
  note: The four infected classes are summed, over time.
  figures: [fig02, fig03, strategies]
  checks:
    - kind: comparison
      let:
        four: {run: optimum, of: infected, take: integral}
        two: {run: optimum-of-two, of: infected, take: integral}
      holds: four <= (1 - visible)*two
      words: "{four} with four controls, against {two} with two"

scheme-order:
  where: §4.3
  statement: The scheme's error is of first order in time and second order in space.
  figures: [convergence]
  checks:
    - kind: comparison
      label: time
      let: {order: {run: order-in-time, of: order, take: min}}
      holds: order >= 1 - order_slack
    - kind: comparison
      label: space
      let: {order: {run: order-in-space, of: order, take: min}}
      holds: order >= 2 - order_slack

scheme-stable:
  where: §4.4
  statement: The scheme's amplification factors are at most 1.
  figures: [amplification]
  checks:
    - {kind: inequality, run: amplification, holds: factor <= 1}

distance-protects:
  where: §4.2
  statement: Infection is lower away from the centre.
  note: The infected classes are summed over time, at the centre and at a wall. The initial data already peak at the centre.
  figures: [fig04]
  checks:
    - kind: comparison
      let:
        wall: {run: spatial, of: infected, where: {x: 0}, take: integral}
        centre: {run: spatial, of: infected, where: {x: 0.5}, take: integral}
      holds: wall < centre
