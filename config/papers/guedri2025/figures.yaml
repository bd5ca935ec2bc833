# yaml-language-server: $schema=../../../workflow/schemas/figures.json
fig01:
  <<: &views
    notebook: six-panels
    runs: &both {With diffusion: crank-nicolson, Without diffusion: no-diffusion}
    assumes: views
    readings: [clipped]
  caption: The susceptible class by Crank-Nicolson splitting, with and without diffusion.
  options: {show: [S]}

fig02:
  <<: *views
  caption: The latent class by Crank-Nicolson splitting, with and without diffusion.
  options: {show: [L]}

fig03:
  <<: *views
  caption: The acute class by Crank-Nicolson splitting, with and without diffusion.
  options: {show: [I]}

fig04:
  <<: *views
  caption: The chronic class by Crank-Nicolson splitting, with and without diffusion.
  options: {show: [C]}

fig05:
  notebook: surfaces
  caption: The four classes with diffusion, by the positivity-preserving (UPP) scheme.
  runs: [upp]
  assumes: views
  readings: [clipped]

animation:
  notebook: animation
  caption: The four classes over time, with and without diffusion, by Crank-Nicolson splitting.
  runs: *both

schemes:
  notebook: schemes
  caption: The error and the least value of the paper's three schemes at its own steps, against the solution that is converged in time.
  runs: {Converged: converged, Euler: euler, Crank-Nicolson: crank-nicolson, UPP: upp}

convergence:
  notebook: convergence
  caption: Measured orders of the three schemes, in time at t = 30, in space at t = 2, and along τ = h³ at t = 10.
  runs: {In time: order-in-time, In space: order-in-space, Along τ = h³: order-along-cube}

dispersion:
  notebook: curves
  caption: >
    The growth rate of a small wave about the endemic state, from the matrix (4.4). The inequality of Thm. 4.1
    holds at the values of (a), and not at those of (b).
  runs: {"β = 5, γ₁ = 0.03": dispersion, "β = 40, γ₁ = 1": dispersion-fast}
  options: {show: [growth], along: k, x_label: Wave number k, y_labels: [Growth rate], threshold: 0}
