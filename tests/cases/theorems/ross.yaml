# Malaria in closed populations: Ross 1911. Global stability: Lajmanovich and Yorke 1976.
parameters: {gamma: 0.1, b: 0.3, m: 0.1, c: 0.3}
equations:
  S: gamma*I - b*S*W
  I: b*S*W - gamma*I
  M: m*W - c*M*I
  W: c*M*I - m*W
initial: {S: 0.99, I: 0.01, M: 2, W: 0}
time: {end: 100}
infected: [I, W]
new_infections: {I: b*S*W, W: c*M*I}
