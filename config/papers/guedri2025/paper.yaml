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
  R: recovered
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
  # (3.3), with three names of ours for the factors that recur
  l1: gamma2 + mu0 + mu1
  l2: gamma1 + mu0
  l3: mu0 + sigma
  l4: gamma3 + mu0
  shift: R0_printed + 1
  first: q*epsilon*gamma1 + l1 - mu*nu*omega
  second: l1*l2*l3 - mu*nu*(l3*mu0 + mu0*gamma1*omega - omega*sigma*gamma1*(1 - q))
  S_star: l2*l3*(l1 - mu*nu*omega)/(beta*sigma*first)
  L_star: -l2^2*l3*l4*(l1 - mu*nu*omega)^2*shift/(beta*sigma*first*second)
  I_star: -l2*l3*l4*(l1 - mu*nu*omega)^2*shift/(beta*first*second)
  C_star: l2*l3*l4*(l1 - mu*nu*omega)*shift/(beta*first*second)
  # Thm. 4.1
  condition: mu0 + mu1 + gamma2 - mu*omega*nu - q*gamma1*sigma/(mu0 + sigma)
  # Its proof, with k2 for ζ1² + ζ2²: the diagonal of (4.4), the new second row, and the eigenvalues
  force: beta*I + epsilon*beta*C
  a11: -(mu0 + force + gamma3 + d1*k2)
  a22: -(mu0 + sigma + d2*k2)
  a33: -(mu0 + gamma1 + d3*k2)
  a44: -(mu0 + mu1 + gamma2 + d4*k2 - mu*omega*nu)
  r23: beta*S + force*(-beta*S)/a11
  r24: epsilon*beta*S - force*(-epsilon*beta*S - mu*omega*nu)/a11
  r33: -(mu0 + gamma1 + d3*k2 + sigma/(mu0 + sigma + d2*k2)*r23)
  r34: -sigma/(mu0 + sigma + d2*k2)*r24
  eigenvalue3: -(mu0 + gamma1 + d3*k2 + sigma/(mu0 + sigma)*(beta*S + force*beta*S/(mu0 + force + gamma3 + d1*k2)))
  eigenvalue4: -(d4*k2 + condition)
  # (5.3), and the UPP steps (5.8), (5.10), (5.12) and (5.14), where `around` is the sum of the four neighbours
  lambda1: d1*tau/h^2
  lambda2: d2*tau/h^2
  lambda3: d3*tau/h^2
  lambda4: d4*tau/h^2
  below_C: 1 + 4*lambda4 - tau*mu*omega*nu + tau*(mu0 + mu1 + gamma2)
  S_next: (S + lambda1*around + tau*mu*omega*(1 - nu*C))/(1 + 4*lambda1 + tau*(mu0 + force + gamma3))
  L_next: (L + lambda2*around + tau*force*S)/(1 + 4*lambda2 + tau*(mu0 + sigma))
  I_next: (I + lambda3*around + tau*sigma*L)/(1 + 4*lambda3 + tau*(mu0 + gamma1))
  C_next: (C + lambda4*around + tau*q*gamma1*I)/below_C
  # The bounds in (5.16) to (5.19)
  bound_S: (1 + 4*lambda1)/(1 + 4*lambda1 + tau*(mu0 + gamma3))
  bound_L: (1 + 4*lambda2)/(1 + 4*lambda2 + tau*(mu0 + sigma))
  bound_I: (1 + 4*lambda3)/(1 + 4*lambda3 + tau*(mu0 + gamma1))
  bound_C: (1 + 4*lambda4)/below_C
  # Thm. 5.1 and (5.19) are tested where these are positive. As printed, that is everywhere.
  birth_proviso: 1
  loss_proviso: 1
  # Ours: the net loss of C, and the weight of each place in a time course
  chronic_loss: mu0 + mu1 + gamma2 - mu*omega*nu
  weight: exp(-focus*((x - 5)^2 + (y - 5)^2))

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
      value grows, the weight exp(−focus·distance²) narrows that mean towards the centre of the square. Most
      of the range is close to the centre, so a share of it says little. At both ends I and C rise and then fall,
      as the text says, which they do not at every point.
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
  figure_scheme:
    reason: Figs. 1 to 4 name no scheme. §5.6 runs two, and Fig. 5 is by UPP, so we take them to be by Crank-Nicolson.
  splitting:
    reason: >
      §5.2 speaks of half a step for the reactions, while (5.4) takes a whole one. We follow the equations: a whole
      Euler step for the reactions, then a Crank-Nicolson step along x and one along y. The walls are not
      discretized in the paper, so we mirror the grid there.
  two_factors:
    reason: S(x, y, 0) has two factors in x, which may be damage from extracting the text. Both are kept.
  subscripts:
    reason: >
      Some subscripts and time levels may be damage from extracting the text. λ3 in the C row of (5.5) and in the
      bound of (5.19) is read as λ4, and d3 in the C limit of §5.5 as d4. The rows of (5.6) for L, I and C are read
      like its row for S, and the step before (5.8) like (5.8).
  below_one:
    reason: >
      The sentence after (3.4) sets a disease-free outcome against R0 above 1, but its own condition is missing from
      the extracted text. We take it to be R0 below 1.
  endemic_values:
    reason: The printed values give no endemic state, so it is drawn at other values, which the figure states.

readings:
  sign:
    reason: >
      The paper's V has the opposite sign to the usual one, so (3.4) is minus R0. Here its sign is turned, and (3.3)
      keeps its value.
    formulas:
      R0_printed: >
        sigma*beta*mu*omega*(epsilon*q*gamma1 - (mu*nu*omega - (mu0 + mu1 + gamma2)))
        / ((mu0 + sigma)*(mu0 + gamma1)*(mu0 + gamma3)*(mu0 + mu1 + gamma2 - mu*omega*nu))
      shift: 1 - R0_printed
  endemic:
    reason: In (3.3), the shared denominator lacks one ω and has one sign turned, and C* lacks the factor −q·γ1.
    formulas:
      second: l1*l2*l3 - mu*nu*(omega*l3*mu0 + mu0*gamma1*omega + omega*sigma*gamma1*(1 - q))
      C_star: -q*gamma1*l2*l3*l4*(l1 - mu*nu*omega)*shift/(beta*first*second)
  provisos:
    reason: >
      Thm. 5.1 and (5.19) get two conditions: C is below 1/ν at every step, and μ·ω·ν is below μ0 + μ1 + γ2.
      The paper's rates meet the second, and our runs from its initial data meet the first.
    formulas: {birth_proviso: 1 - nu*C, loss_proviso: mu0 + mu1 + gamma2 - mu*omega*nu}
  clipped:
    reason: The initial I and C are products of a sine and a cosine, which change sign. Here they are cut off at 0.
    models: {model: clipped}
  vaccinated:
    reason: The people whom vaccination takes from S reach no class of (2.1). Here they reach R.
    models: {full: full-vaccinated}

not_compared:
  - The published images. Each figure is rebuilt from its caption and the text, so only what the text says of it is tested.
  - The course of the recovered class R, which the paper drops from (2.5) and from its simulations.
  - The source of the model and its equilibria, the paper's reference 25, which we have not seen.
