# yaml-language-server: $schema=../../../../workflow/schemas/model.json
# (3.1) under the reading sum.
extends: controlled.yaml
definitions: {q_c: beta2*u_t + eta2}
