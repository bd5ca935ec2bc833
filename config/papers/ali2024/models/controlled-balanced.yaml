# yaml-language-server: $schema=../../../../workflow/schemas/model.json
# (3.1) under the reading balanced.
extends: controlled.yaml
definitions: {q_c: beta2*u_t + eta2, q_l: eta1*u_r}
