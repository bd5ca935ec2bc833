# yaml-language-server: $schema=../../../../workflow/schemas/model.json
# The printed initial data, cut off at 0.
extends: model.yaml
initial:
  I: max(0, 20*sin(pi*x/10)*cos(pi*y/10))
  C: max(0, 0.5*cos(pi*x/10)*sin(pi*y/10))
