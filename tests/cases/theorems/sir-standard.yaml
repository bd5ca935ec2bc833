# SIR with standard incidence and deaths. Global stability: Vargas-De-Leon 2011.
parameters: {Lambda: 0.02, beta: 0.6, mu: 0.02, gamma: 0.1, alpha: 0.03}
definitions:
  N: S + I + R
equations:
  S: Lambda - beta*S*I/N - mu*S
  I: beta*S*I/N - (mu + gamma + alpha)*I
  R: gamma*I - mu*R
initial: {S: 1, I: 0.01, R: 0.01}
time: {end: 100}
infected: [I]
new_infections: {I: beta*S*I/N}
