# yaml-language-server: $schema=../../../workflow/schemas/figures.json
fig01:
  notebook: stability-region
  caption: >
    The region R0 < 1 in η1, ω and Λ2, with slices at three values of Λ2. The star is the paper's chosen point,
    and the dashed box is the unit cube.
  runs: [region]
  options: {slices: [0.1, 0.5, 0.9]}

fig02:
  notebook: trajectories
  caption: Each state with no control (2.1), under the printed procedure, and at the optimum of all four controls.
  runs: {No control: no-control, Printed procedure: printed-procedure, Optimum: optimum}
  options: {log_time: true, log_values: [I_l, R]}

fig03:
  notebook: trajectories
  caption: Each state with no control (2.1), under the printed procedure, and at the optimum of isolation and vaccination alone.
  runs: {No control: no-control, Printed procedure: printed-procedure-of-two, Optimum: optimum-of-two}
  options: {log_time: true, log_values: [I_l, R]}

fig04:
  notebook: surfaces
  caption: The seven states over space and time, by the scheme (4.5) to (4.11) at h = 0.1 and Δt = 1.
  runs: [spatial]

controls:
  notebook: trajectories
  caption: The controls behind Figs. 2 and 3.
  runs:
    Four controls, printed procedure: printed-procedure
    Four controls, optimum: optimum
    Two controls, printed procedure: printed-procedure-of-two
    Two controls, optimum: optimum-of-two
  options: {show: [u_i, u_v, u_r, u_t], together: true, y_label: Control}

euler-steps:
  notebook: trajectories
  caption: The forward Euler scheme (2.5) to (2.11) at the paper's step and at smaller ones, against the converged solution.
  runs: {Step 1: euler, Step 0.05: euler-20th, Step 0.01: euler-100th, Converged: no-control}
  options: {log_time: true}

strategies:
  notebook: strategies
  caption: The least cost (3.2), and the disease burden, for each subset of the controls in (3.1). A control left out is 0.
  runs: [strategies]

convergence:
  notebook: convergence
  caption: Measured orders of the scheme (4.5) to (4.11), at t = 5.
  runs: {In time: order-in-time, In space: order-in-space}

amplification:
  notebook: curves
  caption: The amplification factors (4.21) and (4.22) at h = 0.1 and Δt = 1. That of S is taken with no infection, where it is largest.
  runs: [amplification]
  options: {show: [factor], along: angle, x_label: Wave number × grid spacing, y_labels: [Amplification factor], threshold: 1}
