# SIRI with relapse. Global stability: Vargas-De-Leon 2013.
parameters: {Lambda: 0.02, beta: 0.6, mu: 0.02, gamma: 0.1, alpha: 0.03, delta: 0.1}
equations:
  S: Lambda - beta*S*I - mu*S
  I: beta*S*I - (mu + gamma + alpha)*I + delta*R
  R: gamma*I - (mu + delta)*R
initial: {S: 1, I: 0.01, R: 0.01}
time: {end: 100}
infected: [I, R]
new_infections: {I: beta*S*I}
