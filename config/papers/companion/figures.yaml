# yaml-language-server: $schema=../../../workflow/schemas/figures.json
deterministic:
  notebook: trajectories
  caption: The states with no control.
  runs: [no-control]
  options: {together: true, inset: 1}
  readings: [scaled]

controlled:
  notebook: trajectories
  caption: The states under optimal control.
  runs: [optimum]
  options: {together: true, inset: 1}
  readings: [scaled]

comparison:
  notebook: trajectories
  caption: Each state with no control and at the optimum.
  runs: {No control: no-control, Optimum: optimum}
  options: {inset: 1}
  readings: [scaled]

controls:
  notebook: trajectories
  caption: The optimal vaccination and treatment.
  runs: {Optimum: optimum}
  options: {show: [u1, u2]}
  readings: [scaled]

r0-controls:
  notebook: r0-surface
  caption: R0 against constant vaccination and treatment, by the README's formula and as derived from the controlled model.
  runs: {Printed formula: r0-printed, Derived: r0-derived}
  readings: [scaled]
