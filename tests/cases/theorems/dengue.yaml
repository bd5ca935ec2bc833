# Hosts and vectors with standard incidence. Global stability: Esteva and Vargas 1998.
parameters: {Lambda: 0.02, b: 0.3, mu: 0.02, gamma: 0.1, Pi: 0.2, c: 0.3, m: 0.1}
definitions:
  N: S + I + R
equations:
  S: Lambda - b*S*W/N - mu*S
  I: b*S*W/N - (mu + gamma)*I
  R: gamma*I - mu*R
  M: Pi - c*M*I/N - m*M
  W: c*M*I/N - m*W
initial: {S: 1, I: 0.01, R: 0.01, M: 0.01, W: 0.01}
time: {end: 100}
infected: [I, W]
new_infections: {I: b*S*W/N, W: c*M*I/N}
