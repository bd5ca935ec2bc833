# yaml-language-server: $schema=../../../../workflow/schemas/model.json
# The paper's second control problem: system (6) with the cost (8). Its eight weights are assumed.
extends: model.yaml
parameters: {A: null, B: null, C: null, A1: 1, A2: 1, A3: 1, A4: 1, A5: 1, A6: 1, A7: 1, A8: 1}
equations:
  S: r - alpha*(I + sigma*L_c)*S - (mu0 + u1)*S - (1 - u1)*S - (1 - u3)*S
  E: alpha*(I + sigma*L_c)*S - (mu0 + beta)*E - (1 - u1)*E
  I: beta*E - (mu0 + mu + gamma)*I - (1 - u2)*I
  L_c: (mu + p*gamma)*I - (mu0 + delta + epsilon + u2 + u3)*L_c - (1 - u2)*L_c - (1 - u3)*L_c
  R: >
    (delta + u2 + u3)*L_c - mu0*R + (gamma - p*gamma)*I + u1*S + (1 - u1)*S + (1 - u3)*S
    + (1 - u1)*E + (1 - u2)*I + (1 - u2)*L_c + (1 - u3)*L_c
objective: A1*S + A2*E + A3*I + A4*L_c + A5*R + A6*u1^2/2 + A7*u2^2/2 + A8*u3^2/2
