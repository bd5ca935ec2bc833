# yaml-language-server: $schema=../../../../workflow/schemas/model.json
# System (2.5) with the values, grid and initial data of §5.6. The paper gives no units.
parameters:
  q: 0.7
  beta: 0.0091
  mu: 0.0121
  mu1: 0.01
  mu0: 0.0693
  omega: 0.85
  nu: 0.46
  epsilon: 0.02
  gamma1: 0.03
  gamma2: 0.02
  gamma3: 0.01
  sigma: 0.04
  d1: 0.3
  d2: 0.1
  d3: 0.5
  d4: 0.01
domain: [omega <= 1, nu < 1, q <= 1] # proportions
equations:
  S: mu*omega*(1 - nu*C) - (mu0 + beta*I + epsilon*beta*C + gamma3)*S
  L: (beta*I + epsilon*beta*C)*S - (mu0 + sigma)*L
  I: sigma*L - (mu0 + gamma1)*I
  C: mu*omega*nu*C + q*gamma1*I - (mu0 + mu1 + gamma2)*C
initial:
  S: 5*(1 + 0.5*sin(pi*x/5))*(1 + 0.5*cos(pi*x/5))*(1 + 0.5*cos(pi*y/5))
  L: 3*(1 + 0.5*cos(pi*x/5))*(1 + 0.5*sin(pi*y/5))
  I: 20*sin(pi*x/10)*cos(pi*y/10)
  C: 0.5*cos(pi*x/10)*sin(pi*y/10)
time: {end: 30, step: 0.005}
infected: [L, I, C]
new_infections: {L: (beta*I + epsilon*beta*C)*S}
space: {x: [0, 10], y: [0, 10], step: 0.1}
diffusion: {S: d1, L: d2, I: d3, C: d4}
