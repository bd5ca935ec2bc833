# yaml-language-server: $schema=../../../workflow/schemas/paper.json
title: Numerical treatment and optimal control of hepatitis B virus spatio-temporal model
short: Ali et al. 2024
citation: Ali, Raslan, Koura and Shaalan, accepted 8 October 2024
summary: Seven states with hospital care and vaccination, four controls, and a version that diffuses along a line.

labels:
  S: susceptible
  I_l: latent
  I: mildly infected
  I_c: chronic
  I_h: hospitalized
  R: recovered
  V: vaccinated
  u_i: isolation
  u_v: vaccination
  u_r: rapid testing
  u_t: treatment
  Lambda1: birth rate
  Lambda2: unvaccinated births
  alpha: infection at birth
  theta: flow from V to S
  omega: transmission rate
  rho: relative infectivity of I_c
  beta1: admission rate of I
  beta2: admission rate of I_c
  beta3: recovery rate of I_h
  eta1: progression rate
  eta2: recovery rate of I_c
  eta3: share that becomes chronic
  gamma1: rate of leaving I
  gamma3: vaccination rate
  d0: natural death rate
  d1: extra death rate of I_c
  d2: extra death rate of I_h
  mu: migration rate
  k1: weight of I_l
  k2: weight of I
  k3: weight of I_c
  k4: weight of I_h
  k5: weight of isolation
  k6: weight of vaccination
  k7: weight of testing
  k8: weight of treatment
  M: diffusion coefficient

formulas:
  # (2.3)
  S0: Lambda1*(d0*Lambda2 + theta)/(d0*(gamma3 + d0 + theta + mu) + theta*mu)
  # (2.2)
  R0_printed: >
    gamma1*S0*eta3*eta1*rho*omega
    / ((d0 + eta1 + mu)*(beta1 + gamma1 + d0 + mu)*(-alpha*Lambda1*Lambda2 + beta2*eta2 + d0 + d1))
    + S0*eta1*omega/((d0 + eta1 + mu)*(beta1 + gamma1 + d0 + mu))
  infected: I_l + I + I_c + I_h

assumptions:
  gamma1:
    range: [0.004, 4]
    reason: >
      γ1 is never given. η1 and η2 look like yearly rates divided by 365, so we guess a yearly rate of 4
      divided in the same way.
  gamma3:
    range: [0, 1]
    reason: γ3 is never given. We take the middle of its range.
  k8:
    range: [0.01, 100]
    reason: The weights k1 to k7 are given as 1, and k8 is not given.
  idle:
    value: 0
    range: [0, 1]
    reason: Fig. 3 does not say at what level testing and treatment stay while they are not optimized.
  significant:
    value: 0.1
    range: [0.05, 0.25]
    reason: The share by which a population, summed over time, must fall for the fall to count as significant.
  visible:
    value: 0.01
    range: [0.001, 0.05]
    reason: The share by which two totals must differ for one to count as lower. It is above the solvers' error.
  order_slack:
    value: 0.15
    reason: How far a measured order of convergence may fall short of the stated one.
  sweep_step:
    reason: >
      The step τ of (3.10) is not given, and (3.21) to (3.27) have none, so we take τ = 1, as in §2.2. The
      starting guess and any averaging between sweeps are not given either.
  extraction:
    reason: >
      The "+ 1" in (2.5) and (4.5), the "n" in (4.4), "d" for d0 and M6 in (4.11) may be damage from
      extracting the text. The schemes follow (2.1), (3.1) and (4.1).
  region_axes:
    reason: The axis ranges and slices of Fig. 1 are not given. Ours reach far enough for the boundary to show.

not_compared:
  - The published images. Each figure is rebuilt from its caption and the text, so only what the text says of it is tested.
  - The heights of the published curves, since γ1 and γ3 are never given.
  - The source of the model and its values, the paper's reference 8, which we have not seen.
