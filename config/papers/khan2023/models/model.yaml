# yaml-language-server: $schema=../../../../workflow/schemas/model.json
# The vector field (3): system (1) with the recovery from A that (23) has too.
extends: printed.yaml
equations:
  R: gamma1*A + gamma2*B - mu0*R + nu*S
