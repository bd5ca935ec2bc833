# yaml-language-server: $schema=../../../../workflow/schemas/model.json
# (2.1) under the reading balanced.
extends: model.yaml
equations:
  I_c: eta3*gamma1*I - (beta2 + eta2 + d0 + d1 - Lambda1*Lambda2*alpha)*I_c
