# yaml-language-server: $schema=../../../../workflow/schemas/model.json
# (2.1) under the reading vaccinated.
extends: full.yaml
equations:
  R: gamma2*C + (1 - q)*gamma1*I + gamma3*S - mu0*R
