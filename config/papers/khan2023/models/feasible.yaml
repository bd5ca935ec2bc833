# yaml-language-server: $schema=../../../../workflow/schemas/model.json
# (3) with no more infected newborns than newborns anywhere in the region (13).
extends: model.yaml
parameters: {eta: 0.57}
domain: [eta*Lambda <= mu0]
