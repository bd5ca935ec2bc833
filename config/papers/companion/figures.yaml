# yaml-language-server: $schema=../../../workflow/schemas/figures.json
deterministic:
  notebook: trajectories
  caption: The states with no control.
  runs: [no-control]
  options: {together: true}
  readings: [scaled]

controlled:
  notebook: trajectories
  caption: The states under optimal control.
  runs: [optimum]
  options: {together: true, costs: false}
  readings: [scaled]

comparison:
  notebook: trajectories
  caption: Each state with no control and at the optimum.
  runs: {No control: no-control, Optimum: optimum}
  options: {costs: false}
  readings: [scaled]

comparison-detail:
  notebook: trajectories
  caption: The comparison with time logarithmic away from 0, since the printed model spends S within days.
  runs: {No control: no-control, Optimum: optimum}
  options: {log_time: true}

controls:
  notebook: trajectories
  caption: The optimal vaccination and treatment.
  runs: {Optimum: optimum}
  options: {show: [u1, u2], costs: false}
  readings: [scaled]

r0-controls:
  notebook: r0-surface
  caption: R0 against constant vaccination and treatment, by the README's formula and as derived from the controlled model.
  runs: {Printed formula: r0-printed, Derived: r0-derived}
  readings: [scaled]
