# yaml-language-server: $schema=../../../../workflow/schemas/model.json
# The controlled model with the sign of eta*Lambda that the deterministic one has.
extends: controlled.yaml
equations:
  B: beta*A - (mu1 + gamma2 + mu0 - eta*Lambda + u2)*B
