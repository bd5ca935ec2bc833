# yaml-language-server: $schema=../../../../workflow/schemas/model.json
# The README's controlled model and weights, with the cost (22) of Khan et al.
extends: deterministic.yaml
parameters: {w1: 0.1, w2: 0.6, w3: 0.001, w4: 0.9}
equations:
  S: (1 - eta*B)*Lambda - (mu0 + u1)*S - alpha*S*(A + gamma*B)
  A: alpha*S*(A + gamma*B) - (u2 + mu0 + gamma1 + beta)*A
  B: beta*A - (mu1 + gamma2 + mu0 + eta*Lambda + u2)*B
  R: gamma2*B - mu0*R + gamma1*A + u1*S + (B + A)*u2
controls:
  u1: {min: 0, max: 1, default: 0}
  u2: {min: 0, max: 1, default: 0}
objective: w1*A + w2*B + (w3*u1^2 + w4*u2^2)/2
