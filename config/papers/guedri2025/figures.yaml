# yaml-language-server: $schema=../../../workflow/schemas/figures.json
fig01:
  <<: &views
    notebook: six-panels
    runs: &both {With diffusion: crank-nicolson, Without diffusion: no-diffusion}
    assumes: views
    readings: [clipped]
  caption: The susceptible class with and without diffusion. (a, b) Its mean over space, (c, d) its map and (e, f) its surface.
  options: {show: [S]}

fig01-detail:
  <<: &detail {notebook: spread, runs: *both}
  caption: The susceptible class of Fig. 1 over time, with its range, its value at the centre and its unevenness.
  options: {show: [S]}

fig02:
  <<: *views
  caption: The latent class with and without diffusion. (a, b) Its mean over space, (c, d) its map and (e, f) its surface.
  options: {show: [L]}

fig02-detail:
  <<: *detail
  caption: The latent class of Fig. 2 over time, with its range, its value at the centre and its unevenness.
  options: {show: [L]}

fig03:
  <<: *views
  caption: The acute class with and without diffusion. (a, b) Its mean over space, (c, d) its map and (e, f) its surface.
  options: {show: [I]}

fig03-detail:
  <<: *detail
  caption: The acute class of Fig. 3 over time, with its range, its value at the centre and its unevenness.
  options: {show: [I]}

fig04:
  <<: *views
  caption: The chronic class with and without diffusion. (a, b) Its mean over space, (c, d) its map and (e, f) its surface.
  options: {show: [C]}

fig04-detail:
  <<: *detail
  caption: The chronic class of Fig. 4 over time, with its range, its value at the centre and its unevenness.
  options: {show: [C]}

fig05:
  notebook: surfaces
  caption: The four classes with diffusion, by the positivity-preserving (UPP) scheme.
  runs: [upp]
  options: {shared: true}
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
  caption: Measured orders of the three schemes, in time at t = 5, in space at t = 2, and along τ = h³ at t = 10.
  runs: {In time: order-in-time, In space: order-in-space, Along τ = h³: order-along-cube}

amplification:
  notebook: curves
  caption: The size of each scheme's amplification factors at h = 0.1 and τ = 0.005, with no infection. The paper does not run forward Euler.
  runs: {Crank-Nicolson: crank-nicolson-factors, UPP: upp-factors, Forward Euler: euler-factors}
  options: {show: [factor], along: angle, x_label: Wave number × h, y_labels: [Amplification factor], threshold: 1}

dispersion:
  notebook: curves
  caption: >
    The growth rate of a small wave about the endemic state, from the matrix (4.4). The inequality of Thm. 4.1
    holds in (a) and (c), and fails in (b). Panel (a) has β = 5, (b) has β = 40 and γ1 = 1, and (c) has β = 0.1,
    μ = 5, γ1 = 0.1, γ2 = 2 and σ = 0.5.
  runs: {Inequality holds: dispersion, Inequality fails: dispersion-fast, Inequality holds too: dispersion-unstable}
  options: {show: [growth], along: k, x_label: Wave number k, y_labels: [Growth rate], threshold: 0}
