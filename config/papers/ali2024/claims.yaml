# yaml-language-server: $schema=../../../workflow/schemas/claims.json

# §2: the model, R0 and forward Euler

transfers-balance:
  where: §2
  statement: The people who leave I_c through β2 and η2 are those whom I_h and R receive.
  implied: true
  headline: true
  note: >
    If they are, then neither rate appears in the derivative of I_c + I_h + R. The product β2·η2 stands in
    (2.1), (2.2), (2.8), (3.1) and (4.1) alike, so it is not damage from extracting the text.
  figures: [fig02, fig02-balanced]
  checks:
    - kind: identity
      derive: rate
      of: I_c + I_h + R
      printed: (beta1 + gamma1)*I + Lambda1*Lambda2*alpha*I_c - (d0 + d1)*I_c - (d0 + d2)*I_h - d0*R

positivity:
  where: (2.1)
  statement: Populations that start non-negative stay so.
  implied: true
  note: >
    The births into S, Λ1·Λ2·(1 − α·I_c), are negative while I_c is above 1/α, about 9, and I_c starts at 70. The
    paper's own solution, continued past t = 50, dips slightly below 0.
  checks:
    - {kind: theorem, label: any start, cites: positivity}
    - {kind: inequality, label: the paper's start to t = 100, run: no-control-longer, holds: S >= 0}

solution-nonnegative:
  where: §2.2
  statement: From the paper's start, S stays non-negative up to t = 50.
  implied: true
  checks:
    - {kind: inequality, run: no-control, holds: S >= 0}

threshold:
  where: §2.1
  statement: A small outbreak spreads if R0 is above 1, and is contained if it is below 1.
  note: >
    We read this as the local stability of the disease-free state, which is what Fig. 1 shows. R0 exists only where
    I_c loses more than its own births replace, as at the paper's values.
  figures: [fig01]
  checks:
    - {kind: theorem, cites: threshold, r0: R0_printed, given: &defined [chronic_loss > 0]}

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

region-grows:
  where: §2.1
  statement: The stability region grows as Λ2 falls.
  note: It does so if R0 rises with Λ2. At the paper's values the effect is small.
  figures: [fig01]
  checks:
    - &rises
      kind: theorem
      each: [Lambda2]
      let: {slope: {derive: derivative, of: R0_printed, by: [X]}}
      given: *defined
      holds: slope > 0

small-values-stable:
  where: §2.1
  statement: Small values of η1, ω and Λ2 give stability.
  note: R0 rises with each of the three, and is 0 where η1 or ω is.
  figures: [fig01]
  checks:
    - {<<: *rises, each: [eta1, omega, Lambda2]}
    - {kind: identity, label: at η1 = 0, derive: r0, at: {eta1: 0}, printed: 0}
    - {kind: identity, label: at ω = 0, derive: r0, at: {omega: 0}, printed: 0}

chosen-point-stable:
  where: §2.1
  statement: The point (η1, ω, Λ2) = (0.016, 0.95, 0.32) lies in the stability region.
  figures: [fig01, fig01-detail]
  checks:
    - {kind: comparison, let: {R0: {run: analysis, of: R0}}, holds: R0 < 1}

euler-terms:
  where: (2.5)–(2.11)
  statement: Each step of (2.5) to (2.11) adds Δt times the right-hand side of (2.1).
  assumes: extraction
  checks:
    - kind: identity
      derive: equations
      printed: &terms
        S: theta*V + Lambda1*Lambda2*(1 - alpha*I_c) - (omega*I + rho*omega*I_c + gamma3 + d0 + mu)*S
        I_l: (omega*I + rho*omega*I_c)*S - (eta1 + d0 + mu)*I_l
        I: -(beta1 + gamma1 + d0 + mu)*I + eta1*I_l
        I_c: eta3*gamma1*I - chronic_loss*I_c
        I_h: -(beta3 + d0 + d2)*I_h + beta2*I_c + beta1*I
        R: eta2*I_c + (1 - eta3)*gamma1*I + beta3*I_h - d0*R
        V: Lambda1*(1 - Lambda2) + gamma3*S - (theta + d0)*V

euler-scheme:
  where: §2.2
  statement: Forward Euler at a step of 1 solves (2.1) from t = 0 to 50.
  headline: true
  note: The test asks only that the scheme stay finite, and that S be non-negative after the first step.
  figures: [euler-steps]
  checks:
    - kind: comparison
      label: reaches the end
      let: {last_finite_time: {run: euler, of: t, take: final}}
      holds: last_finite_time >= 50
      words: "its last finite values are at t = {last_finite_time}"
    - {kind: inequality, label: first step, run: euler, where: {t: 1}, holds: S >= 0}

# §3: optimal control

testing-balance:
  where: (3.1)
  statement: The people who leave I_l for I under testing are those whom I receives.
  implied: true
  note: If they are, then η1 does not appear in the derivative of I_l + I.
  checks:
    - kind: identity
      model: controlled
      derive: rate
      of: I_l + I
      printed: force*(1 - u_i)*S - (d0 + mu)*I_l - (beta1*u_t + gamma1 + d0 + mu)*I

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
  where: Thm. 3.1, (3.8), (3.9)
  statement: The control laws (3.9) follow from the Hamiltonian (3.5).
  note: Thm. 3.1, (3.8) and the discrete laws (3.17) to (3.20) have the same terms.
  figures: [controls]
  checks:
    - {kind: identity, derive: control-laws, run: printed-procedure}

control-scheme-terms:
  where: (3.10)–(3.16)
  statement: The scheme (3.10) to (3.16) has the terms of (3.1).
  assumes: extraction
  checks:
    - kind: identity
      model: controlled
      derive: equations
      printed:
        S: Lambda1*Lambda2*(1 - alpha*I_c) - force*(1 - u_i)*S - (gamma3*u_v + d0 + mu)*S + theta*V
        I_l: force*(1 - u_i)*S - (q_l + d0 + mu)*I_l
        I: -(beta1*u_t + gamma1 + d0 + mu)*I + eta1*u_r*I_l
        I_c: eta3*gamma1*I - (q_c + d0 + d1 - Lambda1*Lambda2*alpha)*I_c
        I_h: beta2*u_t*I_c - (beta3*u_t + d0 + d2)*I_h + u_t*beta1*I
        R: eta2*I_c + (1 - eta3)*gamma1*I + beta3*u_t*I_h - d0*R
        V: Lambda1*(1 - Lambda2) + gamma3*u_v*S - (theta + d0)*V

procedure-settles:
  where: (3.21), §3.2
  statement: With (3.21) at its printed time level, repeating the steps leads to controls that no longer change.
  note: >
    The paper does not say how it starts or averages its sweeps. Ours do not settle, which does not show that none
    can. Every other claim takes (3.21) at the time level of (3.22) to (3.27).
  checks:
    - kind: comparison
      sufficient: true
      let: {settled: {run: literal-procedure, of: converged}}
      holds: settled >= 1
      words: "{settled} of 1 runs reaches a fixed point"

procedure-optimal:
  where: §3.2
  statement: Repeating the printed steps leads to the optimal controls.
  note: The controls at which the steps settle are priced in the converged solution of (3.1).
  figures: [controls]
  checks:
    - kind: comparison
      let:
        reached: {run: printed-procedure, of: objective}
        least: {run: optimum, of: objective}
      holds: reached <= (1 + tolerable)*least
      words: "they cost {reached}, and the optimum costs {least}"

infection-declines:
  where: Fig. 2
  statement: In Fig. 2, every infected class falls over time with no control.
  note: I_l and I_h rise at first, so the verdict turns on when the fall is taken to begin.
  figures: [fig02]
  checks:
    - kind: comparison
      each: [I_l, I, I_c, I_h]
      let:
        earlier: {run: no-control-by-scheme, of: X, where: {t: decline_from}}
        at_end: {run: no-control-by-scheme, of: X, take: final}
      holds: at_end < earlier
      words: "from {earlier} to {at_end}"

control-lowers-latent:
  <<: &curves
    where: Fig. 2
    note: >
      The authors' procedure is compared with no control by the same scheme, each summed over time. The true
      optimum has a claim of its own.
    figures: [fig02]
  statement: In Fig. 2, control lowers the latent class significantly.
  checks:
    - &falls
      kind: comparison
      each: [I_l]
      let:
        controlled: &four {run: printed-procedure, of: X, take: integral}
        uncontrolled: &none {run: no-control-by-scheme, of: X, take: integral}
      holds: controlled <= (1 - significant)*uncontrolled
      words: "{controlled} with control, against {uncontrolled} without"

control-lowers-acute:
  <<: *curves
  statement: In Fig. 2, control lowers the class I of mild infection significantly.
  note: >
    The authors' procedure is compared with no control by the same scheme, each summed over time. With no control,
    that scheme puts too many people into I_l, and passes them on to I. The true optimum has a claim of its own.
  checks: [{<<: *falls, each: [I]}]

control-lowers-chronic:
  <<: *curves
  statement: In Fig. 2, control lowers the chronic class significantly.
  headline: true
  checks: [{<<: *falls, each: [I_c]}]

control-lowers-hospitalized:
  <<: *curves
  statement: In Fig. 2, control lowers the hospitalized class significantly.
  checks: [{<<: *falls, each: [I_h]}]

benefit-accurate:
  where: Fig. 2b
  statement: Fig. 2b does not overstate how far the controls lower the latent class.
  implied: true
  note: >
    In one step of 1, the semi-implicit scheme moves far more people into I_l than S holds. Isolation removes that
    error along with the true infections. Each fall is that of I_l summed over time. That the published curve with
    no control comes from this scheme is only our guess, so a gap cannot count against the figure.
  figures: [fig02-detail]
  checks:
    - kind: comparison
      sufficient: true
      each: [I_l]
      let:
        shown_without: *none
        shown_with: *four
        true_without: &true-none {run: no-control, of: X, take: integral}
        true_with: &true-four {run: optimum, of: X, take: integral}
      holds: shown_without - shown_with <= (1 + tolerable)*(true_without - true_with)
      words: "the scheme shows a fall from {shown_without} to {shown_with}, and the model one from {true_without} to {true_with}"

optimum-lowers-latent:
  <<: &optimum
    where: §3.2
    implied: true
    note: >
      The paper says this of Fig. 2, whose curves it presents as optimal. Here the true optimum of (3.1) is compared
      with the converged solution of (2.1), each summed over time.
    figures: [fig02-detail]
  statement: The optimal controls lower the latent class significantly.
  checks:
    - &truly-falls {<<: *falls, let: {controlled: *true-four, uncontrolled: *true-none}}

optimum-lowers-acute:
  <<: *optimum
  statement: The optimal controls lower the class I of mild infection significantly.
  note: &admissions >
    The paper says this of Fig. 2. Here the true optimum of (3.1) is compared with the converged solution of (2.1),
    each summed over time. (2.1) admits patients to hospital at the full rate, as (3.1) does only at u_t = 1, so an
    optimum with less treatment leaves more of them in I and fewer in I_h.
  checks: [{<<: *truly-falls, each: [I]}]

optimum-lowers-chronic:
  <<: *optimum
  statement: The optimal controls lower the chronic class significantly.
  checks: [{<<: *truly-falls, each: [I_c]}]

optimum-lowers-hospitalized:
  <<: *optimum
  statement: The optimal controls lower the hospitalized class significantly.
  note: *admissions
  checks: [{<<: *truly-falls, each: [I_h]}]

optimum-lowers-infection:
  <<: *optimum
  where: Abstract, §5
  implied: false
  statement: The optimal controls lower the number of infected people significantly.
  note: >
    The four classes are added, and summed over time. As printed, most of the fall comes from withholding treatment,
    which stops the hospital from receiving chronic patients who never leave I_c.
  checks: [{<<: *truly-falls, each: [infected]}]

recovered-rise:
  where: Fig. 2f, g
  statement: In Fig. 2, the recovered rise over time and the vaccinated fall.
  figures: [fig02]
  checks:
    - kind: comparison
      each: [R]
      let: &ends
        at_start: {run: printed-procedure, of: X, take: initial}
        at_end: {run: printed-procedure, of: X, take: final}
      holds: at_end > at_start
      words: &course "from {at_start} to {at_end}"
    - {kind: comparison, each: [V], let: *ends, holds: at_end < at_start, words: *course}

two-controls-lower:
  where: Fig. 3
  statement: In Fig. 3, isolation and vaccination alone lower each of the four infected classes.
  note: The paper does not call these falls significant, so any will do.
  figures: [fig03]
  checks:
    - <<: *falls
      each: [I_l, I, I_c, I_h]
      let: {controlled: &two {run: printed-procedure-of-two, of: X, take: integral}, uncontrolled: *none}
      holds: controlled < uncontrolled

four-beat-two:
  where: Fig. 3
  statement: In Figs. 2 and 3, four controls lower infection more than isolation and vaccination alone.
  note: The four infected classes are added, and summed over time, under the authors' procedure.
  figures: [fig02, fig03]
  checks:
    - &beats
      kind: comparison
      each: [infected]
      let: {four: *four, two: *two}
      holds: four < two
      words: "{four} with four controls, against {two} with two"

four-beat-two-latent:
  where: Fig. 3b
  statement: The latent class falls less in Fig. 3b than in Fig. 2b.
  note: Of the two controls that Fig. 3 leaves out, only testing acts on I_l directly.
  figures: [fig02, fig03]
  checks:
    - &visibly {<<: *beats, each: [I_l], holds: four <= (1 - visible)*two}

four-beat-two-optimum:
  where: §3.2
  statement: At the optimum, four controls lower infection more than isolation and vaccination alone.
  implied: true
  note: >
    The paper says this of Figs. 2 and 3, and its advice to use all four needs it to hold at the optimum. With two
    controls, testing and treatment stay at the level idle.
  figures: [fig03-detail, strategies]
  checks:
    - {<<: *visibly, each: [infected], let: {four: *true-four, two: {run: optimum-of-two, of: X, take: integral}}}

four-recover-more:
  where: §3.2
  statement: Four controls lead to more recoveries than two.
  implied: true
  note: The advice follows the comparison of Figs. 2 and 3, so we compare those curves at t = 50.
  figures: [fig02, fig03]
  checks:
    - <<: *beats
      each: [R]
      let: {four: {<<: *four, take: final}, two: {<<: *two, take: final}}
      holds: four > two

eradication:
  where: §3.2
  statement: With all four controls, the infection is eradicated in the end.
  note: >
    Each control is held at 1 until t = 2000, and less than one infected person counts as none. R0 is far below 1
    even with no control.
  checks:
    - kind: comparison
      let: {left: {run: full-control, of: abs(I_l) + abs(I) + abs(I_c) + abs(I_h), take: final}}
      holds: left < 1
      words: "{left} infected are left"

# §4: the model in space

spatial-model:
  where: (4.1)
  statement: Without its diffusion terms, (4.1) is (2.1).
  implied: true
  checks:
    - {kind: identity, derive: model, model: spatial, same_as: model}

initial-peak:
  where: (4.2)
  statement: Each infected class starts highest in one place, and falls off with the distance from it.
  note: The paper calls the fall slight, which holds near the centre. At the walls every class starts at 0.
  checks:
    - kind: theorem
      model: spatial
      each: [I_l, I, I_c, I_h]
      symbols: [x]
      let: {slope: {derive: initial, by: [x], entry: [X]}}
      given: [x != 1/2]
      holds: slope*(x - 1/2) < 0

initial-walls:
  where: (4.2), (4.3)
  statement: The initial data (4.2) have no slope at the walls, as (4.3) asks.
  implied: true
  note: >
    The paper sets both conditions, and does not say that they agree at t = 0. The problem is well posed either way,
    since diffusion removes any slope at once.
  checks:
    - kind: identity
      model: spatial
      derive: initial
      by: [x]
      at: {x: 0}
      printed: {S: 0, I_l: 0, I: 0, I_c: 0, I_h: 0, R: 0, V: 0}

grid-count:
  where: §4.2
  statement: Steps of h = 0.1 and Δt = 1 divide the domain into 10² × 50 cells.
  note: We follow the steps, not the count.
  checks:
    - {kind: identity, label: in x, derive: formula, of: (1 - 0)/0.1, printed: 10^2}
    - {kind: identity, label: in t, derive: formula, of: (50 - 0)/1, printed: 50}

scheme-terms:
  where: (4.5)–(4.11)
  statement: The scheme (4.5) to (4.11) has the reaction terms of (4.1).
  assumes: extraction
  checks:
    - {kind: identity, model: spatial, derive: equations, printed: *terms}

scheme-accurate:
  where: §4.2
  statement: At its step of 1, the scheme gives the solution of (4.1).
  implied: true
  note: The greatest value of each infected class is compared with that of the converged solution on the same grid.
  figures: [fig04, fig04-detail]
  checks:
    - kind: comparison
      each: [I_l, I, I_c, I_h]
      let:
        by_scheme: {run: spatial, of: greatest, where: {state: X}}
        converged: {run: spatial-converged, of: greatest, where: {state: X}}
      holds: abs(by_scheme - converged) <= tolerable*converged
      words: "it peaks at {by_scheme}, against {converged}"

distance-protects:
  where: §4.2
  statement: Away from the place of infection, fewer people catch the virus and each runs less risk.
  note: >
    New infections, the force of infection and each infected class are summed over time, on the authors' scheme.
    The risk is tested on the converged solution too, up to t = 20. The initial data already peak at the centre.
  figures: [fig04]
  checks:
    - &falls-off
      kind: comparison
      each: [incidence, force, I_l, I, I_c, I_h]
      let:
        centre: {run: spatial, of: X, where: {x: 0.5}, take: integral}
        between: {run: spatial, of: X, where: {x: 0.2}, take: integral}
        wall: {run: spatial, of: X, where: {x: 0}, take: integral}
      holds: max(between - centre, wall - between) < 0
      words: "{centre} at the centre, {between} at x = 0.2 and {wall} at the wall"
    - <<: *falls-off
      label: converged
      each: [force]
      let:
        centre: {run: spatial-converged, of: X, where: {x: 0.5}, take: integral}
        between: {run: spatial-converged, of: X, where: {x: 0.2}, take: integral}
        wall: {run: spatial-converged, of: X, where: {x: 0}, take: integral}

quarantine-matters:
  where: §4.2, §5
  statement: The results in space show that quarantine is important for stopping the spread.
  untestable: >
    System (4.1) has no quarantine, and no run is made with and without one. The observation behind this, that
    distance protects, has a claim of its own.

residual:
  where: (4.12)–(4.14)
  statement: The truncation error (4.12) is what is left of the scheme (4.5).
  note: The sign recurs in (4.13) to (4.15), but not in §4.4. It does not change the order.
  assumes: extraction
  checks:
    - kind: identity
      model: spatial
      derive: formula
      symbols: [dt, dx, S_new, S_left, S_right]
      of: >
        (S_new - S - dt*M/dx^2*(S_right - 2*S_new + S_left) - dt*theta*V - dt*Lambda1*Lambda2*(1 - alpha*I_c)
        + dt*(force + gamma3 + d0 + mu)*S_new)/dt
      printed: >
        (S_new - S)/dt - M/dx^2*(S_right - 2*S_new + S_left) - theta*V - Lambda1*Lambda2*(1 - alpha*I_c)
        + (force_in_residual + gamma3 + d0 + mu)*S_new

truncation-terms:
  where: (4.15), (4.16)
  statement: The truncation error has the terms in Δx² and Δt that (4.15) and (4.16) show.
  note: >
    The scheme for a state u with the loss rate q is applied to a polynomial with the derivatives that the paper
    shows. Its dots are taken to stand for the other terms in Δt, such as half the second derivative in time.
  assumes: extraction
  checks:
    - kind: identity
      model: spatial
      derive: formula
      symbols: [dt, dx, q, u, u_t, u_xx, u_xxxx]
      of: >
        ((u + dt*u_t) - u)/dt - M/dx^2*2*(dx^2/2*u_xx + dx^4/24*u_xxxx) + q*(u + dt*u_t) - (u_t - M*u_xx + q*u)
      printed: -2*M*dx^2/24*u_xxxx + dt*q*u_t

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

scheme-factors:
  where: (4.21), (4.22)
  statement: Formulas (4.21) and (4.22) are the scheme's amplification factors.
  note: As in the paper, each state is taken alone, with the others frozen. Here s is sin²(ξ·Δx/2).
  figures: [amplification]
  checks:
    - kind: identity
      model: spatial
      symbols: [dt, dx, s]
      <<: &factors {derive: amplification, scheme: semi-implicit, by: [dt, dx, s]}
      printed:
        S: 1/(1 + dt*(force + gamma3 + d0 + mu) + 4*dt*M/dx^2*s)
        I_l: 1/(1 + dt*(eta1 + d0 + mu) + 4*dt*M/dx^2*s)
        I: 1/(1 + dt*(beta1 + gamma1 + d0 + mu) + 4*dt*M/dx^2*s)
        I_c: 1/(1 + dt*chronic_loss + 4*dt*M/dx^2*s)
        I_h: 1/(1 + dt*(beta3 + d0 + d2) + 4*dt*M/dx^2*s)
        R: 1/(1 + dt*d0 + 4*dt*M/dx^2*s)
        V: 1/(1 + dt*(theta + d0) + 4*dt*M/dx^2*s)

scheme-stable:
  where: §4.4
  statement: The scheme's amplification factors are at most 1, at any steps.
  note: >
    The paper has fixed its rates by now. The proof covers every wave, and all rates at which I_c loses more than its
    own births replace. The paper's are among them.
  figures: [amplification]
  checks:
    - kind: theorem
      model: spatial
      each: [S, I_l, I, I_c, I_h, R, V]
      symbols: [dt, dx]
      reals: [s]
      let: {factor: {<<: *factors, entry: [X]}}
      given: [chronic_loss > 0, s >= 0]
      holds: abs(factor) <= 1
    - {kind: inequality, label: the paper's rates and steps, run: amplification, holds: factor <= 1}
