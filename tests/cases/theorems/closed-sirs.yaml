# SIRS in a closed population. Global stability: Hethcote 1976.
parameters: {omega: 0.05, beta: 0.6, N: 1000, gamma: 0.1}
domain: [N >= 1]
equations:
  S: omega*R - beta*S*I/N
  I: beta*S*I/N - gamma*I
  R: gamma*I - omega*R
initial: {S: N - 1, I: 1, R: 0}
time: {end: 100}
infected: [I]
new_infections: {I: beta*S*I/N}
