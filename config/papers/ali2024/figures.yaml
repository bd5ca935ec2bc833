# yaml-language-server: $schema=../../../workflow/schemas/figures.json
fig01:
  notebook: stability-region
  caption: >
    (a) The region R0 < 1 in η1, ω and Λ2, and (b–d) its slices at three values of Λ2. The star is the paper's
    chosen point, which lies in slice (c).
  runs: [region-linear]
  options: {slices: &slices [0, 0.32, 1], cube: false}

fig01-detail:
  notebook: stability-region
  caption: Fig. 1 on logarithmic axes. The dashed box is the unit cube, all of which is stable.
  runs: [region]
  options: {slices: *slices}

fig02:
  notebook: trajectories
  caption: >
    Each state with no control (blue) and with all four controls (red), by the paper's procedure. Both use the
    semi-implicit scheme of §3.2. The paper names forward Euler for the blue curves, but that blows up.
  runs: {No control: no-control-by-scheme, Four controls: printed-procedure}
  options: &plain {by_run: true, costs: false}
  readings: [balanced]

fig02-detail:
  notebook: trajectories
  caption: >
    The curves of Fig. 2 beside the converged solution and the true optimum, with time on a logarithmic axis. Most
    of the latent class with no control is the error of the semi-implicit scheme's first step. That scheme has no
    values between t = 0 and 1, where its curves are interpolated.
  runs:
    No control, semi-implicit: no-control-by-scheme
    Four controls, by the paper's procedure: printed-procedure
    No control, converged: no-control
    Four controls, true optimum: optimum
  options: &detail {by_run: true, log_time: true, log_values: [I_l]}

fig03:
  notebook: trajectories
  caption: >
    Each state with no control (blue) and with isolation and vaccination alone (red), by the same scheme and
    procedure as in Fig. 2. Testing and treatment stay at 0.
  runs: {No control: no-control-by-scheme, Two controls: printed-procedure-of-two}
  options: *plain

fig03-detail:
  notebook: trajectories
  caption: The curves of Fig. 3 beside the converged solution and the true optimum, with time on a logarithmic axis.
  runs:
    No control, semi-implicit: no-control-by-scheme
    Two controls, by the paper's procedure: printed-procedure-of-two
    No control, converged: no-control
    Two controls, true optimum: optimum-of-two
  options: *detail

fig04:
  notebook: surfaces
  caption: The seven states over space and time, by the scheme (4.5) to (4.11) at h = 0.1 and Δt = 1.
  runs: [spatial]

fig04-detail:
  notebook: spread
  caption: The first steps of Fig. 4, beside the converged solution on the same grid, for the three states that change fastest.
  runs: {Converged: spatial-converged, The paper's scheme: spatial}
  options: {show: [S, I_l, I], until: 8}

controls:
  notebook: trajectories
  caption: The controls behind Figs. 2 and 3, by the paper's procedure and at the true optimum.
  runs:
    Four controls, by the procedure: printed-procedure
    Four controls, true optimum: optimum
    Two controls, by the procedure: printed-procedure-of-two
    Two controls, true optimum: optimum-of-two
  options: {show: [u_i, u_v, u_r, u_t], together: true, y_label: Control}

euler-steps:
  notebook: trajectories
  caption: The forward Euler scheme (2.5) to (2.11) at the paper's step and at smaller ones, against the converged solution.
  runs: {Converged: no-control, Step 1: euler, Step 0.05: euler-20th, Step 0.01: euler-100th}
  options: {by_run: true, log_time: true}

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
