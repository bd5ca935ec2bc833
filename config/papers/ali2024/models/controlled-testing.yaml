# yaml-language-server: $schema=../../../../workflow/schemas/model.json
# (3.1) under the reading testing.
extends: controlled.yaml
definitions: {q_l: eta1*u_r}
