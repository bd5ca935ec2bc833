# yaml-language-server: $schema=../../../../workflow/schemas/model.json
# The README's deterministic model. Time is in months.
parameters:
  Lambda: 0.0121
  eta: 0.5
  mu0: 0.01693
  nu: 0.02
  alpha: 0.95
  gamma: 0.16
  gamma1: 0.05
  beta: 0.23
  gamma2: 0.002
  mu1: 0.8
equations:
  S: (1 - eta*B)*Lambda - (nu + mu0)*S - (A + gamma*B)*alpha*S
  A: alpha*S*A + gamma*alpha*S*B - (gamma1 + beta + mu0)*A
  B: beta*A - (mu1 + gamma2 + mu0 - eta*Lambda)*B
  R: gamma2*B - mu0*R + gamma1*A + nu*S
initial: {S: 80, A: 10, B: 5, R: 5}
time: {end: 50}
infected: [A, B]
new_infections: {A: alpha*S*A + gamma*alpha*S*B}
