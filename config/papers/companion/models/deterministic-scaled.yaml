# yaml-language-server: $schema=../../../../workflow/schemas/model.json
# The model that the project's code solves: the incidence and both eta*B terms are divided by 100.
extends: deterministic.yaml
equations:
  S: (1 - eta*B/100)*Lambda - (nu + mu0)*S - (A + gamma*B)*alpha*S/100
  A: alpha*S*(A + gamma*B)/100 - (gamma1 + beta + mu0)*A
  B: beta*A - (mu1 + gamma2 + mu0 - eta*Lambda/100)*B
new_infections: {A: alpha*S*(A + gamma*B)/100}
