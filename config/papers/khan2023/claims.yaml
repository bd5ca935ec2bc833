# yaml-language-server: $schema=../../../workflow/schemas/claims.json
# In the order of the text. A step of a proof is tested from the paper's own line before it, so that one slip is
# counted once. Where a formula has the model's own η·Λ·B, q3 is written out, since the reading `vertical` changes q3.

# The model and its well-posedness

vector-field:
  where: (3)
  statement: The vector field (3) is the right-hand side of (1).
  checks:
    - kind: identity
      derive: equations
      model: printed
      printed:
        S: (1 - eta*B)*Lambda - (q1 + psi)*S
        A: psi*S - q2*A
        B: eta*Lambda*B - (mu0 + gamma2 + mu1)*B + beta*A
        R: gamma1*A + gamma2*B - mu0*R + nu*S

field-jacobian:
  where: (5)
  statement: The matrix (5) is the Jacobian of (3).
  assumes: lost_sign
  checks:
    - kind: identity
      derive: jacobian
      printed:
        - [-(q1 + psi), -alpha*S, -eta*Lambda - gamma*alpha*S, 0]
        - [psi, alpha*S - q2, gamma*alpha*S, 0]
        - [0, beta, eta*Lambda - (mu0 + gamma2 + mu1), 0]
        - [nu, gamma1, gamma2, -mu0]

solutions-exist:
  where: Props. 2.1, 2.3
  statement: Every solution from non-negative initial sizes exists for all time and is bounded.
  note: >
    A solution can escape only after a state has turned negative, so the starts that are tried have many chronic
    cases. They lie outside the feasible region (13), as the paper's own sizes (37) do, but (2) allows them.
  combine: first
  checks:
    - &escape
      kind: sampled
      examples: [{alpha: 0.95, S: 1.5, A: 0, B: 100, R: 1}, {alpha: 0.95, S: 1.5, A: 0, B: 150, R: 1}]
      let: {last_finite_time: {run: any-start, of: t, take: final}}
      holds: last_finite_time >= 1000
    - {kind: theorem, cites: bounded, model: printed}

susceptible-equation:
  where: (6)
  statement: The equation for S can be written as (6).
  checks:
    - {kind: identity, derive: rate, model: printed, of: S, printed: Lambda*(1 - eta*B) - (q1 + psi)*S}

decay-bounds:
  where: (8), (9)
  statement: While no state is negative, A, B and R fall no faster than at the rates q2, q3 and μ0.
  checks:
    - kind: theorem
      model: printed
      let: {dA: {derive: rate, of: A}, dB: {derive: rate, of: B}, dR: {derive: rate, of: R}}
      holds: [dA >= -q2*A, dB >= -(mu0 + gamma2 + mu1)*B, dR >= -mu0*R]

acute-solution:
  where: (8)
  statement: A(t) equals A(0)·exp(−q2·t).
  note: The line before (8) has ≥, as (9) does, and that is all that the proof needs.
  checks:
    - {kind: identity, derive: rate, model: printed, of: A, printed: -q2*A}

positivity:
  where: Prop. 2.2
  statement: Solutions from non-negative initial sizes stay non-negative.
  headline: true
  note: >
    The inflow Λ·(1 − η·B) of S is negative while B exceeds 1/η, as it does in the paper's own sizes (37). That
    cannot happen if the states are proportions.
  figures: [fig03-detail]
  checks:
    - {kind: inequality, label: from (37), each: [S, A, B, R], run: from-37, holds: X >= 0}
    - {kind: theorem, cites: positivity, model: printed}

population-balance:
  where: (11)
  statement: The equation (11) for the total population follows from (1).
  checks:
    - {kind: identity, derive: rate, model: printed, of: N, printed: Lambda - mu1*B - mu0*N}

growth-bound:
  where: Proof of Prop. 2.3
  statement: While no state is negative, N' + μ0·N is at most Λ.
  checks:
    - {kind: theorem, model: printed, let: {dN: {derive: rate, of: N}}, holds: dN + mu0*N <= Lambda}

boundedness:
  where: (12)
  statement: The total population stays under the bound (12).
  note: The bound follows from (11) for as long as no state is negative, so it can fail only where Prop. 2.2 does.
  combine: first
  checks:
    - kind: sampled
      examples: [{alpha: 0.3, S: 0.01, A: 0, B: 5, R: 1}, {alpha: 0.3, S: 0.01, A: 0, B: 7, R: 1}]
      let:
        N_at_595: {run: to-595, of: N, where: {t: 595}}
        bound: {run: to-595, of: Lambda/mu0 + (N - Lambda/mu0)*exp(-mu0*595), take: initial}
      holds: N_at_595 <= bound
    - {kind: theorem, model: printed, bound: {total: N, limit: Lambda/mu0, rate: mu0}}

region-invariant:
  where: Prop. 2.4
  statement: Solutions that start in the feasible region (13) stay in it.
  note: The region lets B reach Λ/μ0, and the inflow of S is negative above 1/η.
  checks:
    - {kind: theorem, model: printed, invariant: &feasible [N <= Lambda/mu0]}

region-attracts:
  where: Prop. 2.4
  statement: Every solution from non-negative initial sizes enters or approaches the region (13).
  note: A solution that escapes in finite time does neither.
  checks: [*escape]

# R0 and the equilibria

disease-free-state:
  where: (14)
  statement: The state (14) is the disease-free equilibrium of (1).
  checks:
    - kind: identity
      derive: disease-free
      model: printed
      printed: {S: Lambda/q1, R: Lambda*nu/(mu0*q1)}

linearization:
  where: Before (15)
  statement: The matrix J is the Jacobian of the model.
  assumes: recovery_term
  checks:
    - kind: identity
      derive: jacobian
      printed:
        - [-q1 - alpha*A - gamma*alpha*B, -alpha*S, -Lambda*eta - gamma*alpha*S, 0]
        - [alpha*A + gamma*alpha*B, alpha*S - q2, gamma*alpha*S, 0]
        - [0, beta, -q3, 0]
        - [nu, gamma1, gamma2, -mu0]

infected-splitting:
  where: (15)
  statement: The equations for A and B split into the new infections and the transfers of (15).
  checks:
    - kind: identity
      derive: equations
      model: printed
      printed: {A: alpha*A*S + gamma*alpha*S*B - q2*A, B: -(-beta*A + q3*B)}

next-generation-matrices:
  where: Before (16)
  statement: F and V are the next-generation matrices of (1).
  checks:
    - {kind: identity, label: F, derive: new-infections, model: printed, printed: [[alpha*S1, gamma*alpha*S1], [0, 0]]}
    - {kind: identity, label: V, derive: transfers, model: printed, printed: [[q2, 0], [-beta, q3]]}

r0-formula:
  where: (16)
  statement: Formula (16) is the next-generation R0 of model (1).
  note: The matrix V lacks the term η·Λ of (1). At (36) that term is small, so the two values of R0 are close.
  figures: [sensitivity]
  checks:
    - {kind: identity, derive: r0, model: printed, printed: R0_printed}

endemic-state:
  where: (17)
  statement: The state (17) is the endemic equilibrium of the model.
  note: R0 in (17) is that of (16). Like (16), it is derived without the term η·Λ·B of B', which is small at (36).
  assumes: recovery_term
  checks:
    - {kind: identity, derive: endemic, printed: {S: S_star, A: A_star, B: B_star, R: R_star}}

# The bifurcation

steady-relations:
  where: Before (18)
  statement: At an endemic state, S and A are the printed functions of B.
  checks:
    - {kind: identity, label: S, derive: formula, about: endemic, of: S, printed: (Lambda*(1 - eta*B) - q2*A)/q1}
    - {kind: identity, label: A, derive: formula, about: endemic, of: A, printed: q3*B/beta}

endemic-quadratic:
  where: (18)
  statement: Putting the printed S and A into the equation for A gives the quadratic (18).
  note: The equation is scaled by −β, which gives it the printed leading coefficient a.
  checks:
    - kind: identity
      derive: formula
      of: -beta*(alpha*(q3*B/beta + gamma*B)*(Lambda*(1 - eta*B) - q2*q3*B/beta)/q1 - q2*q3*B/beta)
      printed: a*B^2 + b*B

quadratic-signs:
  where: After (18)
  statement: In (18), a is positive, and b is non-negative if R0 is below 1 and negative if R0 is above 1.
  checks:
    - {kind: theorem, label: a, given: &decays q3 > 0, holds: a > 0}
    - {kind: theorem, label: b below 1, given: [*decays, R0_printed < 1], holds: b >= 0}
    - {kind: theorem, label: b above 1, given: [*decays, R0_printed > 1], holds: b < 0}

unique-endemic:
  where: Thm. 4.1 (i)
  statement: If b is negative and R0 is above 1, the region (13) holds exactly one endemic state.
  note: >
    The paper's R0 and b do not see the case in which η·Λ reaches q3, so that B grows by births alone. The values
    (36) are far from it. η is taken as a share, at most 1.
  checks:
    - {kind: theorem, cites: one-endemic-above, r0: R0_printed, region: *feasible, given: [*decays, eta <= 1, b < 0]}

unique-endemic-at-zero:
  where: Thm. 4.1 (ii)
  statement: If b is 0, the region (13) holds exactly one endemic state.
  note: >
    The printed b is 0 only where R0 is above 1, so this fails only where (i) does. With b as derived, it is 0
    where R0 is 1, and there is then no endemic state. A witness gives the other values, and α is that at which
    b is 0.
  checks:
    - {kind: theorem, label: R0, given: [*decays, b == 0], holds: R0_printed > 1}
    - kind: theorem
      cites: one-endemic-above
      r0: R0_printed
      region: *feasible
      at: {alpha: (beta*mu0*Lambda + q1*q2*q3)/(Lambda*(q3 + gamma*beta))} # where the printed b is 0
      given: [*decays, eta <= 1, b == 0]

two-endemic:
  where: Thm. 4.1 (iii)
  statement: If b is positive, the region (13) holds two endemic states.
  note: The quadratic (18) has c = 0, so one of its two roots is the disease-free state.
  figures: [bifurcation]
  checks:
    - kind: sampled
      examples: [{alpha: 0.095}]
      let:
        coefficient_b: {run: analysis, of: b}
        endemic_states: {run: analysis, of: endemic_states}
      given: coefficient_b > 0
      holds: endemic_states >= 2

backward-bifurcation:
  where: Lemma 4.2
  statement: A stable endemic state can coexist with a stable disease-free one.
  headline: true
  note: >
    This is the paper's own definition of a backward bifurcation. The disease-free state can be stable only if
    the derived R0 is at most 1 and B does not grow by births alone, so an endemic state is sought there.
  figures: [bifurcation]
  checks:
    - kind: theorem
      exists: true
      about: endemic
      given: [eta*Lambda < mu0 + gamma2 + mu1, R0 <= 1]
      holds: stable

# Stability

disease-free-stable:
  where: Thm. 5.1
  statement: If R0 of (16) is below 1, the disease-free state is stable and attracts solutions with S ≥ S1.
  note: >
    At the other values of (36), it fails only in a narrow window of α, where (16) is within 0.1% of 1 and the
    derived R0 is above 1. Starts are taken from the feasible region (13) alone, and η as a share, at most 1. The
    condition of the reading feasible serves our proof of attraction, and the theorem may not need it.
  figures: [fig02-alpha, bifurcation]
  checks:
    - kind: theorem
      label: α alone varied
      cites: threshold
      r0: R0_printed
      fixed: [Lambda, eta, mu0, nu, gamma, gamma1, beta, gamma2, mu1]
    - {kind: theorem, label: stable, cites: threshold, r0: R0_printed, given: &share [*decays, eta <= 1]}
    - kind: theorem
      label: attracts
      sufficient: true # it is proved from all of (13), since S does not stay above S1
      cites: disease-free-global
      r0: R0_printed
      given: *decays
      region: *feasible

disease-free-unstable:
  where: Thm. 5.1
  statement: If R0 of (16) is above 1, the disease-free state is unstable.
  figures: [bifurcation]
  checks:
    - {kind: theorem, about: disease-free, given: [*decays, R0_printed > 1], holds: unstable}

lyapunov-derivative:
  where: (19)
  statement: The derivative of the Lyapunov function along (1) is (19).
  checks:
    - kind: identity
      derive: rate
      model: printed
      symbols: [h1, h2, h3]
      of: h1*(S - S1) + h2*A + h3*B
      printed: >
        h1*((1 - eta*B)*Lambda - alpha*A*S - gamma*alpha*B*S - q1*S)
        + h2*(alpha*A*S - q2*A + gamma*alpha*B*S) + h3*(A*beta - B*q3)

lyapunov-simplified:
  where: Proof of Thm. 5.1
  statement: With the chosen weights, (19) simplifies to the printed dF/dt.
  checks:
    - kind: identity
      derive: formula
      of: >
        q1*(q1*S1 - eta*Lambda*B - alpha*A*S - gamma*alpha*B*S - q1*S)
        + q1*(alpha*S*A + gamma*alpha*S*B - q2*A) + h3_chosen*(beta*A - q3*B)
      printed: dF_printed

lyapunov-sign:
  where: Proof of Thm. 5.1
  statement: If R0 is below 1, so are its two parts, and the printed dF/dt is negative where S ≥ S1, but for the equilibrium.
  checks:
    - kind: theorem
      given: [*decays, R0_printed < 1, S >= S1, S - S1 + A + B > 0]
      holds: [R01 > 0, R01 < 1, R02 > 0, R02 < 1, dF_printed < 0]

lasalle-region:
  where: Proof of Thm. 5.1
  statement: Solutions with S ≥ S1 keep it, as the use of LaSalle's principle needs.
  implied: true
  note: Below S1 the Lyapunov function can be negative, and its derivative positive.
  checks:
    - kind: theorem
      model: printed
      let: {dS: {derive: rate, of: S}}
      given: [*decays, R0_printed < 1, S == S1]
      holds: dS >= 0

endemic-stable:
  where: Thm. 5.2
  statement: If R0 of (16) is above 1, the endemic state is globally stable.
  headline: true
  note: >
    Global stability needs local stability, which can be lost when most newborns are infected. With the other values
    of (36), that takes over 70 times the printed Λ. At (36) itself the state is stable: see the claim
    endemic-approached. Starts are taken from the feasible region (13) alone, and η as a share, at most 1.
  figures: [bifurcation-births, fig03]
  checks:
    - {kind: theorem, label: stable, cites: endemic-local, r0: R0_printed, given: *share}
    - {kind: theorem, label: attracts, cites: endemic-global, r0: R0_printed, given: *share, region: *feasible}

endemic-unstable-below:
  where: Thm. 5.2
  statement: If R0 of (16) is not above 1, no endemic state is stable.
  note: >
    As with Thm. 5.1, it can fail only where (16) is at most 1 and the derived R0 is above 1. At the other values of
    (36), that is a narrow window of α.
  checks:
    - {kind: theorem, about: endemic, given: [*decays, R0_printed <= 1], holds: unstable}

reduced-jacobian:
  where: Proof of Thm. 5.2
  statement: J2 is the Jacobian of the equations for S, A and B.
  checks:
    - kind: identity
      derive: jacobian
      by: [S, A, B]
      printed: &reduced [[-rho11, -rho12, -rho13], [rho21, -rho22, rho23], [0, beta, -q3]]

compound-matrix:
  where: Proof of Thm. 5.2
  statement: The printed matrix is the second additive compound of J2.
  note: The blocks that follow it have the right signs in these two places.
  checks:
    - kind: identity
      derive: formula
      of: *reduced
      then: [compound]
      printed:
        - [-(rho11 + rho22), rho23, -rho13]
        - [beta, -(rho11 + q3), rho12]
        - [0, rho21, -(rho22 + q3)]

scaling-matrix:
  where: Proof of Thm. 5.2
  statement: P_f and P_f·P⁻¹ follow from P = diag(S/A, S/A, S/A).
  note: The blocks that follow have the first entry of P_f·P⁻¹ in all three places, which is right.
  checks:
    - {kind: identity, label: P_f, derive: rate, of: S/A, printed: S_dot/A - A_dot*S/(A*A)}
    - {kind: identity, label: first entry, derive: rate, of: log(S/A), printed: -A_dot/A + S_dot/S}
    - {kind: identity, label: other entries, derive: rate, of: log(S/A), printed: -A_dot/A}

compound-blocks:
  where: Proof of Thm. 5.2
  statement: The printed blocks B11, B12, B21 and B22 follow from J2.
  note: &common The term S'/S − A'/A, which both sides share, is left out.
  checks:
    - kind: identity
      derive: formula
      of: *reduced
      then: [compound]
      printed:
        - [B11, alpha*S, Lambda*eta + gamma*alpha*S]
        - [beta, -q1 - q3 - alpha*A - gamma*alpha*B, -alpha*S]
        - [0, alpha*A + gamma*alpha*B, -q2 - q3 + alpha*S]

lozinskii-measures:
  where: Proof of Thm. 5.2
  statement: The printed ℓ(B22), g1, g2 and their maximum follow from the blocks.
  note: *common
  checks:
    - kind: theorem
      label: ℓ(B22) by columns
      holds: max(-q1 - q3 - psi + abs(psi), -q2 - q3 + alpha*S + abs(alpha*S)) == max(-q3 - q1, -q2 - q3)
    - {kind: theorem, label: ℓ(B22) simplified, holds: "max(-q3 - q1, -q2 - q3) == l22"}
    - {kind: identity, label: g1, derive: formula, of: Lambda*eta + gamma*alpha*S + B11, printed: g1}
    - {kind: theorem, label: g2, holds: g2 == beta + l22}
    - {kind: theorem, label: maximum, holds: "max(g1, g2) == g_max"}

lozinskii-bound:
  where: Proof of Thm. 5.2
  statement: The printed bound on ℓ(B) is at most S'/S − 2·μ0, which is the step that ends the proof.
  note: >
    The proof needs only the time average, to which A'/A adds nothing while the infection persists. So the bound is
    tested without that term too. In that form it is true at the values (36).
  checks:
    - kind: theorem
      label: as printed
      given: &persists [*decays, R0_printed > 1, S > 0, A > 0, N <= Lambda/mu0]
      holds: -A_dot/A + g_max <= -2*mu0
    - {kind: theorem, label: without A'/A, given: *persists, holds: g_max <= -2*mu0}

# Sensitivity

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
        gamma2: -gamma*gamma2*beta/(q3*(q3 + gamma*beta))

sensitivity-signs:
  where: (21)
  statement: A larger α raises R0, and a larger ν, γ1 or γ2 lowers it.
  figures: [sensitivity, global-sensitivity]
  checks:
    - kind: theorem
      let:
        by_alpha: {derive: derivative, of: R0_printed, by: [alpha]}
        by_nu: {derive: derivative, of: R0_printed, by: [nu]}
        by_gamma1: {derive: derivative, of: R0_printed, by: [gamma1]}
        by_gamma2: {derive: derivative, of: R0_printed, by: [gamma2]}
      given: *decays
      holds: [by_alpha > 0, by_nu < 0, by_gamma1 < 0, by_gamma2 < 0]

# Optimal control

controls-off:
  where: (23)
  statement: Model (1) is the controlled system (23) with u1 = ν and u2 = 0.
  checks:
    - {kind: identity, derive: model, model: controlled, same_as: printed, at: {u1: nu, u2: 0}}

matrix-form:
  where: After (25)
  statement: The system (23) can be written as L·Y + N(Y).
  assumes: birth_symbol
  checks:
    - kind: identity
      derive: equations
      model: controlled
      printed:
        S: (-u1 - mu0)*S - Lambda*eta*B + Lambda - alpha*S*A - gamma*alpha*S*B
        A: (-u2 - q2)*A + alpha*S*A + gamma*alpha*S*B
        B: beta*A + L33*B
        R: u1*S + (gamma1 + u2)*A + (gamma2 + u2)*B - mu0*R

lipschitz-constant:
  where: After (25)
  statement: The right-hand side of (23) has the Lipschitz constant max(μ0, μ0 + μ1).
  note: >
    In any norm, the constant is at least the size of each eigenvalue of the Jacobian, and so at least a quarter
    of that of its trace. On a bounded region some larger constant serves.
  checks:
    - kind: theorem
      model: controlled
      free: [u1, u2]
      let: {trace: {derive: jacobian, then: [trace]}}
      given: N <= Lambda/mu0
      holds: abs(trace)/4 <= max(mu0, mu0 + mu1)

convex-problem:
  where: Before Thm. 6.1
  statement: The system (23) is linear in the controls, and the integrand of (22) is convex in them.
  checks:
    - {kind: identity, label: by u1 twice, derive: equations, model: controlled, by: [u1, u1], printed: &flat {S: 0, A: 0, B: 0, R: 0}}
    - {kind: identity, label: by u1 and u2, derive: equations, model: controlled, by: [u1, u2], printed: *flat}
    - {kind: identity, label: by u2 twice, derive: equations, model: controlled, by: [u2, u2], printed: *flat}
    - kind: theorem
      label: convex
      model: controlled
      let:
        L11: {derive: derivative, of: lagrangian, by: [u1, u1]}
        L12: {derive: derivative, of: lagrangian, by: [u1, u2]}
        L22: {derive: derivative, of: lagrangian, by: [u2, u2]}
      free: [u1, u2]
      holds: [L11 >= 0, L22 >= 0, L11*L22 >= L12^2]

controlled-positivity:
  where: Proof of Thm. 6.1
  statement: The states of the controlled system (23) stay non-negative.
  checks:
    - {kind: inequality, label: at the optimum from (37), run: optimum, holds: S >= 0}
    - {kind: theorem, cites: positivity, model: controlled, free: [u1, u2]}

optimum-exists:
  where: Thm. 6.1
  statement: The control problem (22) to (25) has an optimal pair of controls.
  note: >
    The proof needs bounded solutions under every control, which is tested here, and the claim convex-problem.
    Without them the theorem may still be true. At (36) and (37), two methods find the same optimum.
  figures: [fig05]
  checks:
    - {kind: theorem, sufficient: true, cites: bounded, model: controlled, free: [u1, u2]}

hamiltonian:
  where: (26) to (28)
  statement: (26) to (28) give the Hamiltonian of the problem (22), (23).
  checks:
    - kind: identity
      derive: hamiltonian
      run: printed-procedure
      maximized: true
      printed: >
        -lagrangian
        + lambda1*((1 - eta*B)*Lambda - alpha*S*A - gamma*alpha*S*B - (u1 + mu0)*S)
        + lambda2*(alpha*S*A + gamma*alpha*S*B - (mu0 + beta + gamma1)*A - u2*A)
        + lambda3*(beta*A - (mu0 + mu1 + gamma2 - Lambda*eta)*B - u2*B)
        + lambda4*(gamma2*B + gamma1*A + u1*S - mu0*R + u2*(A + B))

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
  note: As printed, 1/w4 multiplies the first term alone. With w4 = 0.9 the missing brackets matter little.
  figures: [fig05, fig05-detail]
  checks:
    - {kind: identity, derive: control-laws, run: printed-procedure, maximized: true, only: u2}

# The simulations

r0-disease-free:
  where: Fig. 2
  statement: R0 is 0.203 at the values (36).
  headline: true
  note: &own R0 is computed by the paper's own formula (16).
  figures: [fig02, fig02-alpha]
  checks:
    - {kind: number, printed: 0.203, measure: {run: analysis, of: R0_printed}}

only-disease-free:
  where: Fig. 2
  statement: At the values (36), the disease-free state is stable and the only equilibrium.
  figures: [fig02, fig02-alpha, bifurcation]
  checks:
    - kind: comparison
      label: stable
      let: {growth_rate: {run: analysis, of: growth, where: {branch: 0}}}
      holds: growth_rate < 0
      words: "a small infection grows at the rate {growth_rate}"
    - kind: comparison
      label: the only one
      let: {endemic_states: {run: analysis, of: endemic_states}}
      holds: endemic_states < 1
      words: "the number of endemic states is {endemic_states}"

settling-times:
  where: Fig. 2
  statement: S settles in about 5 months, and A and B in about 10.
  note: The time for S is set by the initial sizes, which the paper does not give.
  figures: [fig02, fig02-alpha]
  checks:
    - kind: number
      each: [S]
      printed: 5
      within: about
      measure: &settling {run: settling, of: X, take: settling-time, band: band}
    - {kind: number, each: [A, B], printed: 10, within: about, measure: *settling}

recovered-remain:
  where: Fig. 2d
  statement: There are always recovered people.
  figures: [fig02]
  checks:
    - kind: comparison
      let:
        least: {run: settling, of: R, take: min}
        limit: {run: analysis, of: equilibrium, where: {branch: 0, state: R}}
      holds: min(least, limit) > 0
      words: "R is at least {least} in the figure, and {limit} at the disease-free state"

r0-endemic:
  where: Fig. 3
  statement: R0 is 2.03 when α is 0.95.
  note: *own
  figures: [fig03]
  checks:
    - {kind: number, printed: 2.03, measure: {run: endemic-analysis, of: R0_printed}}

endemic-approached:
  where: Fig. 3
  statement: With α = 0.95, solutions approach an endemic state, in which acute and chronic cases remain.
  figures: [fig03, fig03-detail]
  checks:
    - kind: comparison
      let:
        distance: {run: endemic-course, of: distance, take: final}
        acute: {run: endemic-course, of: equilibrium, where: {state: A}}
        chronic: {run: endemic-course, of: equilibrium, where: {state: B}}
      holds: distance < negligible
      words: "the relative distance from the endemic state, where A is {acute} and B is {chronic}, ends at {distance}"

susceptible-vanishes:
  where: Fig. 3a
  statement: With α = 0.95, S falls from its initial size to about 0.
  note: This is taken as a statement about the curve, at the end of the figure. The endemic S is positive.
  figures: [fig03]
  checks:
    - kind: comparison
      let:
        start: {run: endemic-figure, of: S, take: initial}
        end: {run: endemic-figure, of: S, take: final}
      holds: abs(end) < negligible*start
      words: &falls "from {start} to {end}"

recovered-decline:
  where: Fig. 3d
  statement: With α = 0.95, R falls over time towards its endemic level.
  figures: [fig03]
  checks:
    - kind: comparison
      let:
        start: {run: endemic-course, of: R, take: initial}
        end: {run: endemic-course, of: R, take: final}
      holds: end < start
      words: *falls

control-lowers-infection:
  where: Fig. 4
  statement: Optimal control lowers the acute and the chronic population.
  headline: true
  note: Each population is summed over the 50 months, on the authors' procedure and at the converged optimum.
  figures: [fig04]
  checks:
    - kind: comparison
      each: [A, B]
      let: &totals
        procedure: {run: printed-procedure, of: X, take: integral}
        optimum: {run: optimum, of: X, take: integral}
        uncontrolled: {run: no-control, of: X, take: integral}
      holds: max(procedure, optimum) < uncontrolled
      words: &sums "{procedure} by the printed procedure and {optimum} at the optimum, against {uncontrolled} with no control"

control-raises-recovered:
  where: Fig. 4
  statement: Optimal control raises the recovered population.
  note: The population is summed over the 50 months, on the authors' procedure and at the converged optimum.
  figures: [fig04]
  checks:
    - {kind: comparison, each: [R], let: *totals, holds: "min(procedure, optimum) > uncontrolled", words: *sums}

controls-lower-r0:
  where: Fig. 6
  statement: More vaccination or more treatment lowers R0.
  note: The paper prints no R0 for (23), so it is the derived one, wherever that is defined.
  figures: [fig06]
  checks:
    - kind: theorem
      model: controlled
      free: [u1, u2]
      let:
        by_u1: {derive: r0, by: [u1]}
        by_u2: {derive: r0, by: [u2]}
      given: eta*Lambda < mu0 + gamma2 + mu1 + u2
      holds: [by_u1 < 0, by_u2 < 0]

ten-percent:
  where: Fig. 6
  statement: Raising the controls by 10% lowers R0 by 7.14%.
  note: >
    The fall depends on the levels that are raised, and the paper does not give them. It may have scaled a
    sensitivity index instead. That of ν in (21) gives 2.24% at (36), and 7.43% at the ν = 0.02 of Fig. 4.
  figures: [fig06]
  checks:
    - kind: number
      printed: 7.14
      let:
        before: {run: base-control, of: R0}
        after: {run: more-control, of: R0}
      value: 100*(1 - after/before)

control-eradicates:
  where: Fig. 6
  statement: At the values (36), the two controls can eradicate the disease.
  note: They can if some constant levels within the bounds (25) bring R0 below 1.
  figures: [fig06]
  checks:
    - kind: comparison
      let: {least: {run: r0-controls, of: R0, take: min}}
      holds: least < 1
      words: "constant controls bring R0 down to {least}"
