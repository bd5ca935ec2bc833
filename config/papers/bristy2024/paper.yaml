# yaml-language-server: $schema=../../../workflow/schemas/paper.json
title: A study about mathematical analysis of Hepatitis B virus using Optimal Control approach
short: Bristy et al. 2024
citation: Bristy, Tahmed, Karim, Ahamed and Dey, turcomat.org, accepted 22 November 2024
summary: Exposure, infection and liver cirrhosis, controlled by vaccination, treatment and an awareness campaign.
time_unit: days

labels:
  S: susceptible
  E: exposed
  I: infected
  L_c: cirrhotic
  R: recovered
  u1: vaccination
  u2: treatment
  u3: awareness
  alpha: transmission rate
  beta: progression from E to I
  gamma: recovery rate of I
  mu: progression from I to L_c
  delta: recovery rate of L_c
  r: birth rate
  mu0: natural death rate
  sigma: relative infectivity of L_c
  epsilon: death rate from disease
  p: share of recoveries with cirrhosis
  A: weight of vaccination in §2.1
  B: weight of treatment in §2.1
  C: weight of awareness in §2.1
  A1: weight of S in (8)
  A2: weight of E in (8)
  A3: weight of I in (8)
  A4: weight of L_c in (8)
  A5: weight of R in (8)
  A6: weight of vaccination in (8)
  A7: weight of treatment in (8)
  A8: weight of awareness in (8)

formulas:
  # §2.1
  N_first: S + I + L_c + R
  loss_first: mu0 + delta + epsilon - u2 + u3
  lagrangian: I + L_c + A/2*u1^2 + B/2*u2^2 + C/2*u3^2
  # The proof of Thm. 1
  R1: S + E + I + L_c
  R1_rate: -(mu0 + u1)*S - mu0*E - (mu0 + mu + gamma)*I - (mu0 + delta + epsilon)*L_c + r
  # (3)
  N: S + E + I + L_c + R
  # The first entry of E(ω) in (4)
  E_first: -alpha*(I + sigma*L_c)*S
  # Thm. 2, proof (iv)
  products: 2*u1*u2 + 2*u2*u3 + 2*u3*u1

assumptions:
  weights:
    names: [A, B, C, A1, A2, A3, A4, A5, A6, A7, A8]
    range: [0.01, 100]
    reason: No weight of either cost is given.
  u3:
    reason: The awareness control is 0 in the figures, since §5 and the conclusions speak of the other two alone.
  significant:
    value: 0.1
    range: [0.05, 0.25]
    reason: The share by which a population, summed over time, must change for that to count as significant.
  noticeable:
    value: 0.05
    range: [0.01, 0.1]
    reason: The share by which a population, summed over time, must fall for the fall to count as noticeable.
  slight:
    value: 0.1
    range: [0.05, 0.25]
    reason: The largest change of a population, summed over time, that counts as slight.
  negligible:
    value: 0.01
    range: [0.001, 0.05]
    reason: The share of the initial population below which a curve looks like 0 in a plot.
  band:
    value: 0.01
    range: [0.001, 0.05]
    reason: S has stopped falling once all but this share of its fall is behind it.
  about:
    value: 0.25
    range: [0.1, 0.5]
    reason: The share by which a time that is given as approximate may be off.
  which_controls:
    reason: >
      The figures are called optimal, while Table 1 and §5 give the constants u1 = u2 = 0.1 for them. The figures,
      and what is said of them, take those constants, and the details add the optimum. §5 calls its system model
      (2) and model (3), which we take as (1). It also speaks of 100 of the 160 days, and we show them all.
  share:
    reason: p is the share of recoveries that lead to cirrhosis, so it is at most 1. The paper does not say so.
  lost_subscripts:
    reason: The extracted text once has L for L_c, and once μ1 for u1. We restore both.
  lost_sign:
    reason: >
      The extracted bound is h·R1 + r, which would bound nothing. We restore the minus sign before h, which
      extraction may have lost.
  damaged_rows:
    reason: >
      The rows for S and I in (2), the row for R in T, and the second entry of E(ω) may have been damaged in
      extraction, like the other displays of §4.1. The rows are left out, and the entry is taken from the line
      after it.
  missing_caption:
    reason: The extracted text has no caption for this figure, so its content is inferred from the text around it.
  sweep_step:
    reason: The paper names no scheme for its adjoint equations. We take Runge-Kutta steps of 0.1 days.
  table_symbol:
    reason: The symbol for the death rate from disease is garbled in the extracted Table 1, and is read as ε.

readings:
  decimal:
    reason: Table 1 has μ0 = 0.95 a day, which is a life span of about a day. Its decimal point may have slipped.
    set: {mu0: 0.095}
  swapped:
    reason: >
      Table 1 has μ0 = 0.95 and σ = 0.00693. Khan et al. have μ0 = 0.00693 beside the same birth rate, so the two
      values may have been exchanged.
    set: {mu0: 0.00693, sigma: 0.95}
  slips:
    reason: >
      Five formulas are mended from the lines around them: N has E, the first equation for L_c has +u2, R1' has the
      flow from I to L_c and the controls, E(ω) has r, and the product u2·u3 changes its sign.
    formulas:
      N_first: S + E + I + L_c + R
      loss_first: mu0 + delta + epsilon + u2 + u3
      R1_rate: -(mu0 + u1)*S - mu0*E - (mu0 + gamma - p*gamma)*I - (mu0 + delta + epsilon + u2 + u3)*L_c + r
      E_first: r - alpha*(I + sigma*L_c)*S
      products: 2*u1*u2 - 2*u2*u3 + 2*u3*u1

not_compared:
  - The published images. Each figure is rebuilt from its caption and the text, so only what the text says of it is tested.
  - The epidemiological figures of §1 and §2, which are quoted from other work.
