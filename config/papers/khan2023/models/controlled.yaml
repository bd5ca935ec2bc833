# yaml-language-server: $schema=../../../../workflow/schemas/model.json
# System (23) with the cost (22), the bounds (25) and the weights (37).
extends: model.yaml
parameters: {nu: null, w1: 0.10, w2: 0.6, w3: 0.001, w4: 0.9}
equations:
  S: (1 - eta*B)*Lambda - alpha*S*A - gamma*alpha*S*B - (mu0 + u1)*S
  A: alpha*S*A + gamma*alpha*S*B - (u2 + mu0 + gamma1 + beta)*A
  B: -(mu0 - Lambda*eta + gamma2 + u2 + mu1)*B + beta*A
  R: gamma1*A + gamma2*B + u1*S + (B + A)*u2 - mu0*R
controls:
  u1: {min: 0, max: 1, default: 0}
  u2: {min: 0, max: 1, default: 0}
objective: w1*A + w2*B + (w3*u1^2 + w4*u2^2)/2
