# yaml-language-server: $schema=../../../workflow/schemas/paper.json
title: Hepatitis-B-dynamic-model, an earlier replication of Khan et al. 2023
short: Companion project
citation: The README of Abohlool/Hepatitis-B-dynamic-model on GitHub, at commit 80bbde4
summary: The model of Khan et al. with other parameter values and five plots. It is not one of the four papers.
model: deterministic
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
  numerator: gamma*(mu0 + gamma1 + beta + u2) + beta
  R0_printed: >
    alpha*Lambda*numerator
    / ((mu0 + u1)*(mu0 + gamma1 + beta + u2)*(mu0 + mu1 + gamma2 + u2 - eta*Lambda))

assumptions:
  by_eye:
    value: 0.1
    range: [0.05, 0.25]
    reason: The share by which a value that is read from a plot may be off.
  horizon:
    reason: The README's text gives no span or unit of time. We take 50 months.
  cost:
    reason: The README gives weights but no objective. They are taken as those of the cost (22) of Khan et al.

readings:
  scaled:
    reason: >
      The project's plots come from code whose deterministic model divides the incidence and both η·B terms by
      100. The controls are added to that model as (23) of Khan et al. adds them, which also reverses the
      README's sign of η·Λ in the controlled B'.
    models: {deterministic: deterministic-scaled, controlled: controlled-scaled}
  sign:
    reason: The controlled B' gains η·Λ·B, as the deterministic one does.
    models: {controlled: controlled-sign}
  numerator:
    reason: Besides the reading sign, the numerator of R0 is the net loss rate of B, plus γ·β.
    includes: [sign]
    formulas: {numerator: mu0 + mu1 + gamma2 + u2 - eta*Lambda + gamma*beta}

not_compared:
  - The plots, beyond the one peak that is read from them. The README gives no numbers behind them.
  - The project's code, which is not run here. Its controlled B equation leaves η·Λ undivided, unlike the reading.
