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
  # The product that (2.1), (2.2) and every scheme print, and the net loss of I_c
  transfer: beta2*eta2
  chronic_loss: transfer + d0 + d1 - Lambda1*Lambda2*alpha
  # (2.3)
  S0: Lambda1*(d0*Lambda2 + theta)/(d0*(gamma3 + d0 + theta + mu) + theta*mu)
  # (2.2)
  R0_printed: >
    gamma1*S0*eta3*eta1*rho*omega/((d0 + eta1 + mu)*(beta1 + gamma1 + d0 + mu)*chronic_loss)
    + S0*eta1*omega/((d0 + eta1 + mu)*(beta1 + gamma1 + d0 + mu))
  # ν1 of (4.19), and the same term as (4.12) to (4.15) print it
  force: omega*I + rho*omega*I_c
  force_in_residual: omega*I - rho*omega*I_c
  # Ours
  incidence: force*S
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
    reason: The share by which two totals that may tie must differ for one to count as lower.
  decline_from:
    value: 25
    range: [0, 40]
    reason: The paper does not say from when its curves fall. We compare t = 50 with the middle of the run.
  tolerable:
    value: 0.1
    range: [0.05, 0.5]
    reason: The relative error up to which a numerical result counts as accurate.
  order_slack:
    value: 0.15
    reason: How far a measured order of convergence may fall short of the stated one.
  sweep_step:
    reason: >
      The step τ of (3.10) is not given, and (3.21) to (3.27) have none, so we take τ = 1, as in §2.2. The
      starting guess and any averaging between sweeps are not given either.
  adjoint_level:
    reason: >
      (3.21) takes its adjoints at the later time level, and (3.22) to (3.27) at the earlier. Stepped backward
      as printed, it is unstable and we find no fixed point, so we step it like the other six.
  baseline:
    reason: >
      The paper's curves with no control cannot come from the scheme of §2.2, which blows up. We take them from
      the semi-implicit scheme that it uses everywhere else, in (3.10) to (3.16) and (4.5) to (4.11), at the same step.
  extraction:
    reason: >
      The "+ 1" in (2.5), (4.5) and the equations built on it, the "n" in (4.4), "d" for d0, I_j for I, I_i for
      I_l, I* in (3.20), M6 in (4.11), the brackets around 4! in (4.14) and M3 in (4.16) may be damage from
      extracting the text. We follow (2.1), (3.1) and (4.1).
  region_axes:
    reason: The axis ranges and slices of Fig. 1 are not given. Ours reach far enough for the boundary to show.

readings:
  balanced:
    reason: >
      Each class loses what the next ones receive. I_c loses β2 + η2 wherever β2·η2 is printed, and in (3.1) I_l
      loses η1·u_r in place of η1·(1 − u_r).
    formulas: {transfer: beta2 + eta2}
    models: {model: model-balanced, controlled: controlled-balanced, spatial: spatial-balanced}
  untreated:
    reason: >
      (2.1) treats and vaccinates at the full rate, so the controls can add nothing to either. Here "no control" is
      (3.1) with every control at 0, on top of the reading balanced.
    includes: [balanced]
    runs: {no-control: zero-control, no-control-by-scheme: zero-control-by-scheme}
  rederived:
    reason: Three adjoint equations and two control laws are replaced by those that the Hamiltonian (3.5) gives.
    runs: {printed-procedure: rederived-procedure, printed-procedure-of-two: rederived-procedure-of-two}
  small-step:
    reason: >
      The first infections happen at a rate near 90, which a step of 1 cannot follow. Here the scheme of §2.2 takes
      steps of 0.01, and that of §4.2 steps of 0.001.
    runs: {euler: euler-100th, spatial: spatial-1000th}
  residual-sign:
    reason: (4.12) to (4.15) have −ρ·ω·I_c where the scheme (4.5) has +ρ·ω·I_c.
    formulas: {force_in_residual: force}

not_compared:
  - The published images. Each figure is rebuilt from its caption and the text, so only what the text says of it is tested.
  - The heights of the published curves, since γ1 and γ3 are never given.
  - The source of the model and its values, the paper's reference 8, which we have not seen.
