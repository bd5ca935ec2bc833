# yaml-language-server: $schema=../../../workflow/schemas/paper.json
title: Modeling hepatitis B transmission dynamics with spatial diffusion and disability potential in the chronic stage
short: Guedri et al. 2025
citation: Guedri, Zarin, Khan, Khan, Makhdoum and Niyazi, AIMS Mathematics 10(1), 1322–1349 (2025)
doi: 10.3934/math.2025061
summary: Latent, acute and chronic infection diffusing in a square, solved by three finite-difference schemes.

labels:
  S: susceptible
  L: latent
  I: acute
  C: chronic
  q: share that becomes chronic
  beta: transmission rate
  mu: birth rate
  mu1: death rate from disease
  mu0: natural death rate
  omega: unvaccinated births
  nu: infection at birth
  epsilon: relative infectivity of C
  gamma1: rate of leaving I
  gamma2: recovery rate of C
  gamma3: vaccination rate
  sigma: progression from L to I
  d1: diffusion of S
  d2: diffusion of L
  d3: diffusion of I
  d4: diffusion of C

formulas:
  # (3.4)
  R0_printed: >
    sigma*beta*mu*omega*(epsilon*q*gamma1 - (mu*nu*omega - (mu0 + mu1 + gamma2)))
    / ((mu0 + sigma)*(mu0 + gamma1)*(mu0 + gamma3)*(mu*omega*nu - (mu0 + mu1 + gamma2)))
  # (3.3), with two names of ours for the factors that its denominators share
  l1: gamma2 + mu0 + mu1
  l2: gamma1 + mu0
  l3: mu0 + sigma
  l4: gamma3 + mu0
  first: q*epsilon*gamma1 + l1 - mu*nu*omega
  second: l1*l2*l3 - mu*nu*(l3*mu0 + mu0*gamma1*omega - omega*sigma*gamma1*(1 - q))
  S_star: l2*l3*(l1 - mu*nu*omega)/(beta*sigma*first)
  L_star: -l2^2*l3*l4*(l1 - mu*nu*omega)^2*(R0_printed + 1)/(beta*sigma*first*second)
  I_star: -l2*l3*l4*(l1 - mu*nu*omega)^2*(R0_printed + 1)/(beta*first*second)
  C_star: l2*l3*l4*(l1 - mu*nu*omega)*(R0_printed + 1)/(beta*first*second)
  # Thm. 4.1
  condition: mu0 + mu1 + gamma2 - mu*omega*nu - q*gamma1*sigma/(mu0 + sigma)

assumptions:
  snapshot:
    value: 30
    range: [1, 30]
    reason: The time of the maps and surfaces is not given. We take the last.
  focus:
    value: 0
    range: [0, 20]
    reason: >
      The paper does not say which point or mean its time courses show. We take the mean over space. As this
      value grows, the weight exp(−focus·distance²) narrows that mean towards the centre of the square.
  accuracy_loss:
    value: 2
    range: [1, 5]
    reason: How many times the error of the Crank-Nicolson scheme still counts as no loss of accuracy.
  order_slack:
    value: 0.15
    reason: How far a measured order of convergence may fall short of the stated one.
  views:
    reason: >
      The figures' one, two and three dimensions are read as a time course, a map and a surface. The time
      course is the mean over space, and the other two are at t = 30.
  two_factors:
    reason: S(x, y, 0) has two factors in x, which may be damage from extracting the text. Both are kept.
  subscripts:
    reason: λ3 in the C row of (5.5), and d3 in the C limit of §5.5, are read as λ4 and d4.
  endemic_values:
    reason: >
      The printed values give no endemic state, so claims about it are tried at larger values of β and other
      values of γ1, which each claim and figure states.

readings:
  clipped:
    reason: The initial I and C are products of a sine and a cosine, which change sign. Here they are cut off at 0.
    models: {model: clipped}

not_compared:
  - The published images. Each figure is rebuilt from its caption and the text, so only what the text says of it is tested.
  - The recovered class R, which the paper drops from (2.5) and from its simulations.
