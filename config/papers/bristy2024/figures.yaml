# yaml-language-server: $schema=../../../workflow/schemas/figures.json
fig01:
  caption: Deaths associated with hepatitis B by country, 2010 to 2024.
  not_reproducible: The text gives neither the figure's data nor their source, and we have not seen the image.

fig02:
  notebook: flow
  caption: The flows between the states, drawn from the terms of model (1).
  models: [model]

fig03:
  <<: &drawn {notebook: trajectories, readings: [decimal, swapped]}
  caption: All states with no control.
  runs: [no-control]
  options: {together: true}

fig03-detail:
  <<: &detail {notebook: trajectories, readings: [decimal]}
  caption: Fig. 3 with each state on its own scale, and with time logarithmic away from 0.
  runs: [no-control]
  options: {log_time: true}

fig04:
  <<: *drawn
  caption: All states under vaccination alone.
  runs: &vaccination {Without control: no-control, Vaccination at 0.1: vaccination-constant}

fig04-detail:
  notebook: trajectories
  caption: Fig. 4 with the optimum added, and with time logarithmic away from 0.
  runs: {Without control: no-control, Vaccination at 0.1: vaccination-constant, Optimum: vaccination-optimum}
  options: {show: [S, E, I, L_c, R, u1], log_time: true}

fig05:
  <<: *drawn
  caption: The exposed under vaccination alone.
  runs: *vaccination
  options: {show: [E]}

fig06:
  <<: *drawn
  caption: The cirrhotic under vaccination alone.
  runs: *vaccination
  options: {show: [L_c]}
  assumes: missing_caption

fig07:
  <<: *drawn
  caption: All states under treatment alone.
  runs: &treatment {Without control: no-control, Treatment at 0.1: treatment-constant}

fig07-detail:
  notebook: trajectories
  caption: Fig. 7 with the optimum added, and with time logarithmic away from 0.
  runs: {Without control: no-control, Treatment at 0.1: treatment-constant, Optimum: treatment-optimum}
  options: {show: [S, E, I, L_c, R, u2], log_time: true}

fig08:
  <<: *drawn
  caption: The recovered under treatment alone.
  runs: *treatment
  options: {show: [R]}

fig09:
  <<: *drawn
  caption: All states under vaccination and treatment.
  runs: &both {Without control: no-control, Both controls at 0.1: both-constant}
  assumes: missing_caption

fig09-detail:
  <<: *detail
  caption: Fig. 9 with the optimum added, and with time logarithmic away from 0.
  runs: {Without control: no-control, Both controls at 0.1: both-constant, Optimum: both-optimum}
  options: {log_time: true}

fig10:
  <<: *drawn
  caption: The susceptible under vaccination and treatment.
  runs: *both
  options: {show: [S]}

fig11:
  <<: *drawn
  caption: The recovered under vaccination and treatment.
  runs: *both
  options: {show: [R]}

table01:
  notebook: parameters
  caption: The values of Table 1.
  models: [model]
  assumes: table_symbol
  options:
    show: [alpha, beta, gamma, mu, delta, r, mu0, sigma, epsilon, p, u1, u2]
    values: {u1: 0.1, u2: 0.1}

controls:
  <<: *drawn
  caption: The optimal controls of model (1) with the cost in §2.1.
  runs:
    Vaccination alone: vaccination-optimum
    Treatment alone: treatment-optimum
    Both: both-optimum
    All three: all-optimum
  options: {show: [u1, u2, u3], log_time: true}

strategies:
  notebook: strategies
  caption: The least cost of §2.1, and the disease burden, for each subset of the controls. A control left out is 0.
  runs: [strategies]
  readings: [decimal, swapped]

second-problem:
  notebook: trajectories
  readings: [swapped]
  caption: >
    The paper's second control problem, system (6) with the cost (8), by its printed equations and at the optimum.
    The assumed weights cost every class alike, so a control, which moves people between them, gains next to nothing.
  runs: {Printed procedure: printed-procedure, Optimum: second-optimum}
  options: {show: [S, E, I, L_c, R, u1, u2, u3], log_time: true}
