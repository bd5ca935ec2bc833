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
  N: S + E + I + L_c + R # (3)

assumptions:
  weights:
    names: [A, B, C, A1, A2, A3, A4, A5, A6, A7, A8]
    range: [0.01, 100]
    reason: No weight of either cost is given.
  u3:
    range: [0, 1]
    reason: The awareness control is given no value, and the figures speak of the other two alone.
  significant:
    value: 0.1
    range: [0.05, 0.25]
    reason: The share by which a population, summed over time, must fall for the fall to count as significant.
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
      The figures are called optimal, while Table 1 gives the constants u1 = u2 = 0.1. Both are drawn, and a
      claim that control lowers infection holds if it holds for either. §5 calls its system model (2) and
      model (3), which we take as (1) with the cost of §2.1. It also speaks of 100 of the 160 days, and we
      show them all.
  missing_caption:
    reason: The extracted text has no caption for this figure, so its content is inferred from the text around it.
  sweep_step:
    reason: The paper names no scheme for its adjoint equations. We take Runge-Kutta steps of 0.1 days.
  table_symbol:
    reason: The symbol for the death rate from disease is garbled in the extracted Table 1, and is read as ε.

readings:
  swapped:
    reason: >
      Table 1 has μ0 = 0.95 and σ = 0.00693, which is a life span of about a day. Khan et al. have
      μ0 = 0.00693 beside the same birth rate, so the two values may have been exchanged.
    set: {mu0: 0.00693, sigma: 0.95}

not_compared:
  - The published images. Each figure is rebuilt from its caption and the text, so only what the text says of it is tested.
  - The proofs of existence in §4, which give nothing to compute.
