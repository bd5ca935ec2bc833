# yaml-language-server: $schema=../../../workflow/schemas/figures.json
fig01:
  notebook: flow
  caption: The flows between the states, drawn from the terms of (3).
  models: [model]
  assumes: recovery_term

fig02:
  notebook: trajectories
  caption: The states at the values (36) from four initial sizes, which the paper says approach the disease-free state.
  runs: [disease-free-case]
  options: {inset: 1}
  readings: [alpha]

fig03:
  notebook: trajectories
  caption: >
    The states with α = 0.95 from four initial sizes, over a span long enough to reach the endemic equilibrium.
    Both axes are logarithmic away from 0.
  runs: [endemic-case]
  options: {log_time: true, log_values: [S, A, B, R]}

fig04:
  notebook: trajectories
  caption: The states from the sizes (37) with no control (ν = 0.02), under the printed procedure, and at the optimum.
  runs: {No control: no-control, Printed procedure: printed-procedure, Optimum: optimum}
  options: {log_time: true}

fig05:
  notebook: trajectories
  caption: The control profiles, which the text gives as the content of Fig. 5. Its caption repeats that of Fig. 6.
  runs: {Printed procedure: printed-procedure, Optimum: optimum}
  options: {show: [u1, u2]}

fig06:
  notebook: r0-surface
  caption: R0 of (23) against constant vaccination and treatment.
  runs: [r0-controls]

bifurcation:
  notebook: bifurcation
  caption: The equilibria against R0, as the contact rate α varies.
  runs: [branches]
  assumes: recovery_term

strategies:
  notebook: strategies
  caption: The least cost (22), and the disease burden, for each subset of the controls. A control left out is 0.
  runs: [strategies]

treatment-weight:
  notebook: curves
  caption: The least cost (22) as the weight of treatment varies about its printed value, 0.9. The paper has no such figure.
  runs: [treatment-weights]
  options: {show: [objective], along: w4, y_labels: [Least cost J], log_x: true, markers: true}
