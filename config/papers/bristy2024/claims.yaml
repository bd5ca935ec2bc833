# yaml-language-server: $schema=../../../workflow/schemas/claims.json
# In the order of the text. Theorems are about every value of the controls within their bounds.

# The model

total-population:
  where: §2.1
  statement: The total population of the five classes is S + I + L_c + R.
  note: Equation (3) has E as well, and is the one that the paper uses.
  checks:
    - {kind: identity, derive: formula, of: N, printed: N_first}

derived-equations:
  where: §2.1
  statement: The five equations, as they are first derived, combine into model (1).
  assumes: lost_subscripts
  checks:
    - kind: identity
      derive: equations
      printed:
        S: r - alpha*(I + sigma*L_c)*S - (mu0 + u1)*S
        E: alpha*(I + sigma*L_c)*S - (mu0 + beta)*E
        I: beta*E - (mu + gamma + mu0)*I
        L_c: (mu + p*gamma)*I - loss_first*L_c
        R: (delta + u2 + u3)*L_c - mu0*R + (gamma - p*gamma)*I + u1*S

uncontrolled-part:
  where: (P_c)
  statement: The vector f is model (1) without its controls.
  checks:
    - kind: identity
      derive: equations
      at: &idle {u1: 0, u2: 0, u3: 0}
      printed:
        S: r - alpha*(I + sigma*L_c)*S - mu0*S
        E: alpha*(I + sigma*L_c)*S - (mu0 + beta)*E
        I: beta*E - (mu0 + mu + gamma)*I
        L_c: (mu + p*gamma)*I - (mu0 + delta + epsilon)*L_c
        R: delta*L_c + (1 - p)*gamma*I - mu0*R

# Positivity and bounds

positivity:
  where: §3.1
  statement: Solutions of model (1) from non-negative values stay non-negative.
  assumes: share
  checks:
    - {kind: theorem, cites: positivity, free: &controls [u1, u2, u3]}

ultimately-bounded:
  where: Thm. 1
  statement: Solutions of model (1) are bounded, and in the long run by one constant.
  note: The bound of §4.1 gives the constant.
  assumes: share
  checks:
    - {kind: theorem, cites: bounded, free: *controls}
    - &total {kind: theorem, free: *controls, bound: {total: N, limit: r/mu0, rate: mu0}}

susceptible-bound:
  where: Proof of Thm. 1
  statement: S' is at most r − (μ0 + u1)·S, so S ends below 1 + r/(μ0 + u1).
  note: The text gives this limit first for S' and then for S. We take the second.
  checks:
    - {kind: theorem, free: *controls, let: &dS {dS: {derive: rate, of: S}}, holds: dS <= r - (mu0 + u1)*S}
    - {kind: theorem, sufficient: true, free: *controls, let: *dS, given: S >= 1 + r/(mu0 + u1), holds: dS <= -mu0}

partial-total-rate:
  where: Proof of Thm. 1
  statement: The derivative of R1 = S + E + I + L_c is as printed.
  note: R1 is printed as a list of the four states, and its derivative shows that their sum is meant.
  assumes: lost_subscripts
  checks:
    - {kind: identity, derive: rate, of: R1, printed: R1_rate}

partial-total-bound:
  where: Proof of Thm. 1
  statement: R1' is at most r − h·R1, where h is the least of the four printed rates.
  assumes: [share, lost_sign]
  checks:
    - kind: theorem
      free: *controls
      let: {dR1: {derive: rate, of: R1}}
      holds: dR1 <= r - min(mu0 + u1, mu0, mu0 + mu + gamma, mu0 + delta + epsilon)*R1

# Existence of the states and of an optimum

restated-system:
  where: (2)
  statement: The equations for E, L_c and R in (2) are those of model (1) without control.
  assumes: damaged_rows
  checks:
    - kind: identity
      derive: equations
      at: *idle
      printed:
        E: alpha*(I + sigma*L_c)*S - (mu0 + beta)*E
        L_c: (mu + p*gamma)*I - (mu0 + delta + epsilon)*L_c
        R: (1 - p)*gamma*I + delta*L_c - mu0*R

population-balance:
  where: §4.1
  statement: The total population follows N' = r − ε·L_c − μ0·N.
  note: Tested on model (1).
  checks:
    - {kind: identity, derive: rate, of: N, printed: r - epsilon*L_c - mu0*N}

boundedness:
  where: §4.1
  statement: The total population stays under r/μ0 + (N(0) − r/μ0)·exp(−μ0·t).
  assumes: share
  checks: [*total]

matrix-form:
  where: (4)
  statement: The system can be written as T·ω + E(ω).
  note: Neither T nor E(ω) has the birth rate. It cancels in the differences for which (4) is used.
  assumes: damaged_rows
  checks:
    - kind: identity
      derive: equations
      at: *idle
      printed:
        S: -mu0*S + E_first
        E: -(mu0 + beta)*E + alpha*(I + sigma*L_c)*S
        I: beta*E - (mu0 + mu + gamma)*I
        L_c: (mu + p*gamma)*I - (mu0 + delta + epsilon)*L_c

incidence-difference:
  where: After (4)
  statement: The difference of E(ω) between two states has the printed bound.
  note: >
    The bound is the triangle inequality on three terms, so it holds if they add up to the difference of the
    incidences. That is what is tested.
  checks:
    - kind: identity
      sufficient: true
      derive: formula
      symbols: [S1, S2, I1, I2, L1, L2]
      of: alpha*(I1 + sigma*L1)*S1 - alpha*(I2 + sigma*L2)*S2
      printed: alpha*(S1*(I1 - I2) + (S1 - S2)*(I2 + sigma*L1) + sigma*S2*(L1 - L2))

lipschitz-constant:
  where: After (4)
  statement: The two Lipschitz constants, M and the norm of T, add up to at most the larger of them.
  note: Their sum would serve as K.
  checks:
    - {kind: theorem, symbols: [M, T], holds: "T + M <= max(M, T)"}

constant-derivatives:
  where: Thm. 2, proof (i)
  statement: The right-hand sides of (5) are linear, with constant derivatives in the states.
  note: They are smooth, which is all that a unique solution needs.
  checks:
    - {kind: identity, label: by S and I, derive: equations, by: [S, I], printed: {S: 0, E: 0}}

control-combination:
  where: Thm. 2, proof (ii)
  statement: λ·u1 + 2λ·u2 + (1 − 3λ)·u3 lies between 0 and 1 for all controls, and all λ from 0 to 1.
  note: The control set is a box, so it is convex all the same.
  checks:
    - kind: theorem
      free: *controls
      symbols: [lambda]
      given: lambda <= 1
      holds: [lambda*u1 + 2*lambda*u2 + (1 - 3*lambda)*u3 >= 0, lambda*u1 + 2*lambda*u2 + (1 - 3*lambda)*u3 <= 1]

linear-bounds:
  where: Thm. 2, proof (iii)
  statement: The equations for S, I, L_c and R have the printed linear upper bounds.
  note: The paper's constants are not given. We take those of the equations.
  checks:
    - kind: theorem
      sufficient: true
      free: *controls
      let:
        dS: {derive: rate, of: S}
        dI: {derive: rate, of: I}
        dL: {derive: rate, of: L_c}
        dR: {derive: rate, of: R}
      holds:
        - dS <= r - u1*S
        - dI <= beta*E - (mu0 + mu + gamma)*I
        - dL <= (mu + p*gamma)*I - (mu0 + delta + epsilon)*L_c - u2*L_c - u3*L_c
        - dR <= delta*L_c + (gamma - p*gamma)*I + u1*S + u2*L_c + u3*L_c

exposed-bound:
  where: Thm. 2, proof (iii)
  statement: E' is at most a constant times E.
  note: >
    Whatever the constant, E' must then not be positive where E is 0. We keep to populations no larger than the
    initial one, as §4.1 does. A bound in I and L_c would serve.
  checks:
    - {kind: theorem, symbols: [K1], let: {dE: {derive: rate, of: E}}, given: [E == 0, N <= 1], holds: dE <= K1*E}

square-identity:
  where: Thm. 2, proof (iv)
  statement: The printed sum of squares and products is (u1 − u2 − u3)².
  checks:
    - {kind: identity, derive: formula, of: (u1 - u2 - u3)^2, printed: u1^2 + u2^2 + u3^2 - products}

square-inequality:
  where: Thm. 2, proof (iv)
  statement: u1² + u2² + u3² is at least the printed sum of products, 2·u1·u2 + 2·u2·u3 + 2·u3·u1.
  note: The integrand is convex all the same.
  checks:
    - {kind: theorem, free: *controls, holds: u1^2 + u2^2 + u3^2 >= products}

convex-integrand:
  where: Thm. 2, proof (iv)
  statement: The integrand is convex in the controls, and at least their cost less I + L_c.
  checks:
    - &convex
      kind: theorem
      label: convex
      sufficient: true
      free: *controls
      let:
        L11: {derive: derivative, of: lagrangian, by: [u1, u1]}
        L22: {derive: derivative, of: lagrangian, by: [u2, u2]}
        L33: {derive: derivative, of: lagrangian, by: [u3, u3]}
        L12: {derive: derivative, of: lagrangian, by: [u1, u2]}
        L13: {derive: derivative, of: lagrangian, by: [u1, u3]}
        L23: {derive: derivative, of: lagrangian, by: [u2, u3]}
      holds: &diagonal ["min(L11, L22, L33) > 0", L12^2 + L13^2 + L23^2 == 0]
    - {kind: theorem, free: *controls, holds: lagrangian >= -(I + L_c) + A/2*u1^2 + B/2*u2^2 + C/2*u3^2}

optimum-exists:
  where: Thm. 2
  statement: Model (1) with the cost of §2.1 has an optimal control.
  note: &existence >
    By the standard existence theorem, it does if solutions are bounded under every control, the equations are
    linear in the controls, and the integrand is convex in them. Those conditions are what is proved.
  assumes: share
  checks:
    - {kind: theorem, sufficient: true, cites: bounded, free: *controls}
    - kind: identity
      label: linear
      sufficient: true
      derive: equations
      printed:
        S: r - alpha*(I + sigma*L_c)*S - mu0*S + u1*(-S)
        E: alpha*(I + sigma*L_c)*S - (mu0 + beta)*E
        I: beta*E - (mu0 + mu + gamma)*I
        L_c: (mu + p*gamma)*I - (mu0 + delta + epsilon)*L_c + (u2 + u3)*(-L_c)
        R: delta*L_c + (1 - p)*gamma*I - mu0*R + u1*S + (u2 + u3)*L_c
    - *convex

# The second control problem

controls-off:
  where: (6)
  statement: System (6) is built on model (1), so that the two agree for some constant controls.
  implied: true
  note: >
    The paper derives its optimality conditions for (6) and its other results for (1), and does not say how the
    two are related. They agree at full control, and not at none.
  figures: [second-problem]
  checks:
    - {kind: identity, derive: model, model: second, same_as: model, for_some: *controls}

controls-act:
  where: §4.3
  statement: In system (6), more vaccination does not raise E', and more treatment does not raise I'.
  implied: true
  note: >
    The text gives the two controls the purpose of holding back infection, and this is our test of it. The terms
    that (6) adds remove people at the rates 1 − u, so that they remove fewer as a control rises.
  checks:
    - kind: theorem
      label: vaccination
      model: second
      free: *controls
      let: {dE_du1: {derive: equations, by: [u1], entry: [E]}}
      holds: dE_du1 <= 0
    - kind: theorem
      label: treatment
      model: second
      free: *controls
      let: {dI_du2: {derive: equations, by: [u2], entry: [I]}}
      holds: dI_du2 <= 0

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

second-optimum-exists:
  where: Thm. 3
  statement: System (6) with the cost (8) has an optimal control, and its states stay non-negative.
  note: *existence
  assumes: share
  checks:
    - {kind: theorem, cites: positivity, model: second, free: *controls}
    - {kind: theorem, sufficient: true, cites: bounded, model: second, free: *controls}
    # With this Hessian at all values of the adjoints, the equations are linear and the integrand is convex.
    - kind: theorem
      label: linear and convex
      sufficient: true
      model: second
      free: *controls
      let:
        L11: {derive: hamiltonian, run: printed-procedure, by: [u1, u1]}
        L22: {derive: hamiltonian, run: printed-procedure, by: [u2, u2]}
        L33: {derive: hamiltonian, run: printed-procedure, by: [u3, u3]}
        L12: {derive: hamiltonian, run: printed-procedure, by: [u1, u2]}
        L13: {derive: hamiltonian, run: printed-procedure, by: [u1, u3]}
        L23: {derive: hamiltonian, run: printed-procedure, by: [u2, u3]}
      holds: *diagonal

# The simulations. A population is compared by its sum over the 160 days.

only-susceptible-remain:
  where: Fig. 3
  statement: With no control, every state but S tends to 0.
  note: Each is taken at day 160, where the figure ends.
  figures: &uncontrolled [fig03, fig03-decimal, fig03-swapped]
  checks:
    - kind: comparison
      each: [E, I, L_c, R]
      let: {at_end: {run: no-control, of: X, take: final}}
      holds: at_end < negligible
      words: "{at_end} at the end"

susceptible-falls:
  where: Fig. 3
  statement: With no control, S falls with time.
  note: We ask that S never exceeds its first value, and that it regains no more than the share band of its fall.
  figures: *uncontrolled
  checks:
    - kind: comparison
      label: start
      let:
        first: &first {run: no-control, of: S, take: initial}
        highest: {run: no-control, of: S, take: max}
      holds: highest <= first
      words: "S starts at {first}, and is at most {highest}"
    - kind: comparison
      label: end
      let:
        first: *first
        lowest: {run: no-control, of: S, take: min}
        last: {run: no-control, of: S, take: final}
      holds: last - lowest < band*(first - lowest)
      words: "S falls to {lowest}, and ends at {last}"

susceptible-levels-off:
  where: Fig. 3
  statement: With no control, S stops falling at about day 45.
  headline: true
  figures: *uncontrolled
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

vaccination-moves-susceptible:
  where: Fig. 4
  statement: Vaccination lowers the susceptible population and raises the recovered one.
  figures: [fig04, fig04-decimal]
  checks:
    - &lowered
      kind: comparison
      each: [S]
      let:
        controlled: {run: vaccination-constant, of: X, take: integral}
        uncontrolled: {run: no-control, of: X, take: integral}
      holds: controlled < uncontrolled
      words: &sums "{controlled} in all with control, against {uncontrolled} without"
    - {<<: *lowered, each: [R], holds: controlled > uncontrolled}

vaccination-reduces:
  where: Figs. 5, 6
  statement: With vaccination there are fewer exposed, infected and cirrhotic people than without.
  figures: [fig04, fig05, fig06]
  checks: [{<<: *lowered, each: [E, I, L_c]}]

vaccination-lowers-infection:
  where: §5
  statement: Vaccination lowers the exposed, infected and cirrhotic populations significantly.
  headline: true
  figures: [fig04, fig05, fig06, fig04-decimal]
  checks: [{<<: *lowered, each: [E, I, L_c], holds: &significantly controlled <= (1 - significant)*uncontrolled}]

treatment-lowers-infected:
  where: §5
  statement: Treatment lowers the infected population noticeably.
  note: In model (1), treatment acts on L_c alone, and reaches I only through the infectivity σ of L_c.
  figures: &treatment [fig07, fig07-decimal, fig07-swapped]
  checks:
    - &treated
      kind: comparison
      each: [I]
      let:
        controlled: {run: treatment-constant, of: X, take: integral}
        uncontrolled: {run: no-control, of: X, take: integral}
      holds: controlled <= (1 - noticeable)*uncontrolled
      words: *sums

treatment-lowers-cirrhosis:
  where: §5
  statement: Treatment lowers the cirrhotic population noticeably.
  figures: *treatment
  checks: [{<<: *treated, each: [L_c]}]

susceptible-barely-affected:
  where: §5
  statement: Control changes the susceptible population only slightly.
  note: The text says so once after naming vaccination, and once after naming treatment. We test the two together.
  figures: [fig10, fig10-decimal]
  checks:
    - &both
      kind: comparison
      each: [S]
      let:
        controlled: {run: both-constant, of: X, take: integral}
        uncontrolled: {run: no-control, of: X, take: integral}
      holds: abs(controlled - uncontrolled) <= slight*uncontrolled
      words: *sums

both-control-infection:
  where: Figs. 9 to 11
  statement: Together, the controls lower E, I and L_c, and raise R, significantly.
  figures: [fig09, fig11, fig09-decimal]
  checks:
    - {<<: *both, each: [E, I, L_c], holds: *significantly}
    - {<<: *both, each: [R], holds: controlled >= (1 + significant)*uncontrolled}

# The conclusions

optimum-lowers-infection:
  where: Conclusions
  statement: Optimal vaccination and treatment lower E, I and L_c significantly, and raise R.
  note: This is about the optimum, which moves with the weights that the paper does not give.
  figures: [fig09-detail, fig09-detail-decimal, strategies]
  checks:
    - &optimal
      kind: comparison
      each: [E, I, L_c]
      let:
        controlled: {run: both-optimum, of: X, take: integral}
        uncontrolled: {run: no-control, of: X, take: integral}
      holds: *significantly
      words: *sums
    - {<<: *optimal, each: [R], holds: controlled > uncontrolled}

controls-limit-transmission:
  where: Abstract
  statement: Vaccination, treatment and awareness each limit transmission.
  note: The paper has no R0. We take the statement to mean that each control lowers the derived one.
  checks:
    - kind: theorem
      free: *controls
      let:
        by_u1: {derive: r0, by: [u1]}
        by_u2: {derive: r0, by: [u2]}
        by_u3: {derive: r0, by: [u3]}
      holds: [by_u1 < 0, by_u2 < 0, by_u3 < 0]

death-figures:
  where: Fig. 1
  statement: Of China, India, the United States and Bangladesh, India has the most cirrhosis.
  figures: [fig01]
  untestable: The text gives neither the figure's data nor their source, and we have not seen the image.
