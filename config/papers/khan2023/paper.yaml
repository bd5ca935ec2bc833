# yaml-language-server: $schema=../../../workflow/schemas/paper.json
title: Modelling the dynamics of acute and chronic hepatitis B with optimal control
short: Khan et al. 2023
citation: Khan, Rihan and Ahmad, Scientific Reports 13, 14980 (2023)
doi: 10.1038/s41598-023-39582-9
summary: Acute and chronic infection with transmission at birth, controlled by vaccination and treatment.
time_unit: months

labels:
  S: susceptible
  A: acute
  B: chronic
  R: recovered
  u1: vaccination
  u2: treatment
  Lambda: birth rate
  eta: infection at birth
  mu0: natural death rate
  nu: vaccination rate
  alpha: contact rate
  gamma: relative infectivity of B
  gamma1: recovery rate of A
  beta: progression from A to B
  gamma2: recovery rate of B
  mu1: death rate from disease
  w1: weight of A
  w2: weight of B
  w3: weight of vaccination
  w4: weight of treatment

formulas:
  # (4)
  q1: nu + mu0
  q2: mu0 + gamma1 + beta
  q3: mu0 + gamma2 + mu1
  psi: alpha*A + gamma*alpha*B
  # (10)
  N: S + A + B + R
  # (14)
  S1: Lambda/q1
  # (16)
  R01: alpha*Lambda/(q1*q2)
  R02: alpha*gamma*beta*Lambda/(q1*q2*q3)
  R0_printed: R01 + R02
  # (17)
  A_star: >
    q1*q2*q3^2*(R0_printed - 1)
    / (Lambda*eta*beta*(alpha*q3 + gamma*alpha*beta) + alpha*q2*q3^2 + gamma*alpha*beta*q2*q3)
  B_star: q1*q2*q3*beta*(R0_printed - 1)/(alpha*(q3 + gamma*beta)*(eta*beta*Lambda + q2*q3))
  S_star: (Lambda*(1 - eta*B_star) - q2*A_star)/q1
  R_star: (gamma1*A_star + gamma2*B_star + nu*S_star)/mu0
  # (18)
  a: (alpha*Lambda*eta*beta*q3 + alpha*q2*q3^2 + gamma*alpha*beta^2*eta*Lambda + gamma*alpha*q2*q3*beta)/(beta*q1)
  b: (beta*mu0*Lambda + q1*q2*q3*(1 - R01 - R02))/(q1*beta)
  # The proof of Thm. 5.1
  h3_chosen: alpha*beta*Lambda*gamma/q3
  dF_printed: -q1^2*(S - S1) - q1*q2*(1 - R02)*A - (q1*Lambda*eta + alpha*Lambda*gamma)*B
  # The proof of Thm. 5.2. From B11 on, each is printed with S'/S − A'/A added to it.
  S_dot: (1 - eta*B)*Lambda - (q1 + psi)*S
  A_dot: psi*S - q2*A
  rho11: q1 + alpha*A + gamma*alpha*B
  rho12: alpha*S
  rho13: Lambda*eta + gamma*alpha*S
  rho21: alpha*A + gamma*alpha*B
  rho22: q2 - alpha*S
  rho23: gamma*alpha*S
  B11: -q1 - q2 - alpha*A - gamma*alpha*B - alpha*S
  l22: -mu0 - min(nu, gamma1 + beta - q3)
  g1: -q1 - q2 - alpha*A - gamma*alpha*B - alpha*(1 - gamma)*S + Lambda*eta
  g2: -q3 - min(gamma1 + beta, nu)
  g_max: >
    -2*mu0 - min(nu + gamma1 + beta + alpha*A + gamma*alpha*B + alpha*(1 - gamma)*S,
    gamma2 + mu1 + min(beta + gamma1, nu) - beta - eta*Lambda)
  # The third diagonal entry of L, after (25)
  L33: -Lambda*eta - (mu0 + gamma2 + mu1) - u2
  # (26)
  lagrangian: w1*A + w2*B + w3*u1^2/2 + w4*u2^2/2

assumptions:
  size:
    value: 1
    range: [0.02, 10]
    reason: >
      Figs. 2 and 3 give no initial sizes. We take multiples of those in (37). At the low end of the range
      the population is about 1, as it would be if the states were proportions.
  horizon:
    value: 50
    range: [20, 200]
    reason: Figs. 2 and 3 give no time span. We take the 50 months of Fig. 4.
  band:
    value: 0.05
    range: [0.01, 0.1]
    reason: >
      The paper does not define settling. A curve has settled once it stays within this share of its largest
      departure from its last value in the figure.
  about:
    value: 0.25
    range: [0.1, 0.5]
    reason: The share by which a time that is given as approximate may be off.
  negligible:
    value: 0.05
    range: [0.01, 0.1]
    reason: The share of a curve's height below which a difference does not show in a plot.
  u1_base:
    value: 0.002
    range: [0.002, 0.9]
    reason: >
      The paper does not say which control levels are raised by 10%. It refers to (36), which is the
      controlled model at u1 = ν = 0.002 and u2 = 0.
  u2_base:
    value: 0
    range: [0, 0.9]
    reason: The treatment level that is raised by 10% is not given either, and (36) has no treatment.
  sweep_step:
    reason: >
      The step of the Runge-Kutta sweep is not given, and we take 0.02 months. The condition "T = 0" in
      (31) and (33) is read as the final time.
  recovery_term:
    reason: >
      R' in (1) lacks the term γ1·A that (3) and (23) have. The figures follow (3), as do the claims about
      results that have the term. Only R differs, since no other state depends on it.
  lost_sign:
    reason: >
      The first entry of (5) reads (q1 + ψ) in the extracted text. Its brackets, and the same entry of J, suggest
      a minus sign that extraction may have lost, so we restore it.
  birth_symbol:
    reason: N(Y) has a Π that is defined nowhere, and is read as Λ.

readings:
  alpha:
    reason: >
      Fig. 3 is said to use (36) except for α = 0.95, which (36) already has, and the two printed values of
      R0 differ tenfold. So α in (36) may be meant as 0.095.
    set: {alpha: 0.095}
  recovery:
    reason: R' in (1) gets the term γ1·A that (3), (17) and (23) have.
    models: {printed: model}
  no-vertical:
    reason: >
      B' loses the term η·Λ·B, as it does in the matrices J and V from which (16) is derived, and R' has
      the term γ1·A.
    models: {printed: no-vertical, model: no-vertical}
  vertical:
    reason: >
      From the matrix J to (21), q3 stands for the net loss of B, so it should have η·Λ taken off it. The theorems
      then need this q3 to be positive, which it is by far at (36).
    formulas: {q3: mu0 + gamma2 + mu1 - eta*Lambda}
  feasible:
    reason: >
      This adds a condition of our own, and is no guess at what was meant: η·Λ ≤ μ0, so that the inflow of S is nowhere
      negative in (13). The values (36) break it, so what is proved under it does not cover them, and the runs take
      η = 0.57, about the largest value that meets it. It includes the readings vertical and recovery, and shares the
      claims that they explain.
    includes: [vertical, recovery]
    set: {eta: 0.57} # in the controlled model too, whose runs are compared with those of (3)
    models: {printed: feasible, model: feasible}
  slips:
    reason: >
      Four formulas are mended from the lines around them: b in (18) is q2·q3·(1 − R0), the weight h3 has no β,
      the matrix L has +Λ·η, and (35) has brackets around both of its terms.
    formulas:
      b: q2*q3*(1 - R01 - R02)
      h3_chosen: alpha*Lambda*gamma/q3
      L33: Lambda*eta - (mu0 + gamma2 + mu1) - u2
    runs: {printed-procedure: bracketed-procedure}

not_compared:
  - The published images. Each figure is rebuilt from its caption and the text, so only what the text says of it is tested.
  - What the paper says of other work, and the sources of its parameter values.
