# yaml-language-server: $schema=../../../../workflow/schemas/model.json
# (3) without the infected newborns in B', as the matrices J and V before (16) have it.
extends: model.yaml
equations:
  B: beta*A - (mu1 + gamma2 + mu0)*B
