# yaml-language-server: $schema=../../../../workflow/schemas/model.json
# System (1) at the values (36), from the sizes in (37). Time is in months.
parameters:
  Lambda: 0.0121
  eta: 0.8
  mu0: 0.00693
  nu: 0.002
  alpha: 0.95
  gamma: 0.16
  gamma1: 0.004
  beta: 0.33
  gamma2: 0.002
  mu1: 0.8
equations:
  S: (1 - eta*B)*Lambda - (nu + mu0)*S - (A + gamma*B)*alpha*S
  A: alpha*S*A + gamma*alpha*S*B - (gamma1 + beta + mu0)*A
  B: beta*A - (mu1 + gamma2 + mu0)*B + eta*Lambda*B
  R: gamma2*B - mu0*R + nu*S
initial: {S: 20, A: 10, B: 10, R: 10}
time: {end: 50}
infected: [A, B]
new_infections: {A: alpha*S*A + gamma*alpha*S*B}
