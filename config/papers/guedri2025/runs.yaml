# yaml-language-server: $schema=../../../workflow/schemas/runs.json
converged: &printed {kind: diffuse, assumes: two_factors}
euler: {<<: *printed, scheme: euler}
upp: {<<: *printed, scheme: upp}
crank-nicolson: &split {kind: diffuse, scheme: crank-nicolson, assumes: [two_factors, figure_scheme, splitting, subscripts]}
no-diffusion: {<<: *split, set: {d1: 0, d2: 0, d3: 0, d4: 0}}

uncertainty:
  kind: uncertainty
  ranges: {omega: [0.425, 1], q: [0.35, 1]} # proportions

# Non-negative data for Thm. 5.1: the paper's own, cut off at 0, and uniform data on a small grid.
upp-from-clipped: {kind: diffuse, model: clipped, scheme: upp, snapshots: 2}
upp-from-uniform:
  kind: diffuse
  scheme: upp
  snapshots: 2
  set: {S: 1, L: 1, I: 1, C: 1, space.step: 1, time.end: 5}

euler-factors: {kind: amplification, scheme: euler}
upp-factors: {kind: amplification, scheme: upp}
crank-nicolson-factors: {kind: amplification, scheme: crank-nicolson, assumes: &steps [splitting, subscripts]}

error-at-end: {kind: convergence, schemes: [crank-nicolson, upp], assumes: *steps, refine: time, steps: [0.01, 0.005]}
order-in-time:
  kind: convergence
  schemes: [euler, crank-nicolson, upp]
  assumes: *steps
  refine: time
  steps: [0.005, 0.0025, 0.00125]
  set: {time.end: 5}
order-in-space:
  kind: convergence
  schemes: [euler, crank-nicolson, upp]
  assumes: *steps
  refine: space
  steps: [0.5, 0.25, 0.125]
  set: {time.end: 2}
order-along-cube:
  kind: convergence
  schemes: [upp]
  refine: joint
  power: 3
  steps: [0.5, 0.25, 0.125]
  set: {time.end: 10}

dispersion: &waves
  kind: dispersion
  set: {beta: 5}
  wave_numbers: {range: [0, 2], points: 81}
  assumes: endemic_values
dispersion-fast: {<<: *waves, set: {beta: 40, gamma1: 1}}
dispersion-unstable: {<<: *waves, set: {beta: 0.1, mu: 5, gamma1: 0.1, gamma2: 2, sigma: 0.5}}
