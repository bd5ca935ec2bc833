# yaml-language-server: $schema=../../../../workflow/schemas/model.json
# Model (1) with the cost of §2.1, at the values of Table 1 and §5. Time is in days.
parameters:
  alpha: 0.4
  beta: 0.2
  gamma: 0.06
  mu: 0.03
  delta: 0.02
  r: 0.0121
  mu0: 0.95
  sigma: 0.00693
  epsilon: 0.02
  p: 0.25
  A: 1 # assumed
  B: 1 # assumed
  C: 1 # assumed
domain: [p <= 1] # assumed
equations:
  S: r - alpha*(I + sigma*L_c)*S - (mu0 + u1)*S
  E: alpha*(I + sigma*L_c)*S - (mu0 + beta)*E
  I: beta*E - (mu0 + mu + gamma)*I
  L_c: (mu + p*gamma)*I - (mu0 + delta + epsilon + u2 + u3)*L_c
  R: (delta + u2 + u3)*L_c - mu0*R + (gamma - p*gamma)*I + u1*S
initial: {S: 0.99, E: 0.01, I: 0, L_c: 0, R: 0}
time: {end: 160}
infected: [E, I, L_c]
new_infections: {E: alpha*(I + sigma*L_c)*S}
controls:
  u1: {min: 0, max: 1, default: 0}
  u2: {min: 0, max: 1, default: 0}
  u3: {min: 0, max: 1, default: 0}
objective: I + L_c + A/2*u1^2 + B/2*u2^2 + C/2*u3^2
