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
  readings: [alpha]

fig02-detail:
  notebook: trajectories
  caption: Fig. 2 with time and S logarithmic away from 0, which shows the fall of S and its dip below 0.
  runs: [disease-free-case]
  options: {log_time: true, log_values: [S]}

fig03:
  notebook: trajectories
  caption: The states with α = 0.95 from four initial sizes. R settles slowly, and is shown for longer.
  runs: [endemic-case]
  options: {until: {S: 50, A: 50, B: 50, R: 1000}}

fig03-detail:
  notebook: trajectories
  caption: Fig. 3 until every state has reached the endemic equilibrium, with both axes logarithmic away from 0.
  runs: [endemic-case]
  options: {log_time: true, log_values: [S, A, B, R]}

fig04:
  notebook: trajectories
  caption: The states from the sizes (37), without control (ν = 0.02) and with it, by the paper's own procedure.
  runs: {Without control: no-control, With control: printed-procedure}
  options: {costs: false}

fig04-detail:
  notebook: trajectories
  caption: Fig. 4 with the converged optimum added, and with time logarithmic away from 0.
  runs: {Without control: no-control, Printed procedure: printed-procedure, Optimum: optimum}
  options: {log_time: true}

fig05:
  notebook: trajectories
  caption: The control profiles, which the text gives as the content of Fig. 5. Its caption repeats that of Fig. 6.
  runs: {Printed procedure: printed-procedure}
  options: {show: [u1, u2], costs: false}

fig05-detail:
  notebook: trajectories
  caption: Fig. 5 with the converged optimum added, and with time logarithmic away from 0.
  runs: {Printed procedure: printed-procedure, Optimum: optimum}
  options: {show: [u1, u2], log_time: true}

fig06:
  notebook: r0-surface
  caption: R0 of (23) against constant vaccination and treatment.
  runs: [r0-controls]
  options: {log: false}

fig06-detail:
  notebook: r0-surface
  caption: Fig. 6 with R0 on a logarithmic scale.
  runs: [r0-controls]

bifurcation:
  notebook: bifurcation
  caption: The equilibria against R0, as the contact rate α varies.
  runs: [branches]
  assumes: recovery_term

bifurcation-births:
  notebook: bifurcation
  caption: The equilibria as the birth rate Λ rises far above its printed value, until the endemic state loses its stability.
  runs: [birth-branches]
  options: {against: parameter, show: [A, B]}

strategies:
  notebook: strategies
  caption: The least cost (22), and the disease burden, for each subset of the controls. A control left out is 0.
  runs: [strategies]

treatment-weight:
  notebook: curves
  caption: The least cost (22) as the weight of treatment varies about its printed value, 0.9. The paper has no such figure.
  runs: [treatment-weights]
  options: {show: [objective], along: w4, y_labels: [Least cost], log_x: true, markers: true}
