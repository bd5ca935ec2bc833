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
  # (10)
  N: S + A + B + R
  # (16)
  R0_printed: alpha*Lambda/(q1*q2) + alpha*gamma*beta*Lambda/(q1*q2*q3)
  # (17)
  A_star: >
    q1*q2*q3^2*(R0_printed - 1)
    / (Lambda*eta*beta*(alpha*q3 + gamma*alpha*beta) + alpha*q2*q3^2 + gamma*alpha*beta*q2*q3)
  B_star: q1*q2*q3*beta*(R0_printed - 1)/(alpha*(q3 + gamma*beta)*(eta*beta*Lambda + q2*q3))
  S_star: (Lambda*(1 - eta*B_star) - q2*A_star)/q1
  R_star: (gamma1*A_star + gamma2*B_star + nu*S_star)/mu0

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
    reason: Fig. 2 gives no time span. We take the 50 months of Fig. 4.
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
      R' in (1) lacks the term γ1·A that (3) and (23) have. The figures follow (3). Only R differs, since no
      other state depends on it.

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

not_compared:
  - The published images. Each figure is rebuilt from its caption and the text, so only what the text says of it is tested.
  - The steps of the proofs. Their conclusions are tested, at sampled values where no formula settles them.
