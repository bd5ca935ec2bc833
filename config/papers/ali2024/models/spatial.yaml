# yaml-language-server: $schema=../../../../workflow/schemas/model.json
# System (4.1) with the initial data (4.2), and the steps and coefficients of §4.2.
extends: model.yaml
parameters: {M: 0.01}
initial:
  S: 2*100*x*(1 - x)
  I_l: 2*100*x*(1 - x)
  I: 2*80*x*(1 - x)
  I_c: 2*70*x*(1 - x)
  I_h: 2*50*x*(1 - x)
  R: 2*40*x*(1 - x)
  V: 2*40*x*(1 - x)
space: {x: [0, 1], step: 0.1}
diffusion: {S: M, I_l: M, I: M, I_c: M, I_h: M, R: M, V: M}
