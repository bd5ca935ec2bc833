# SIS with deaths from the disease. Global stability: Vargas-De-Leon 2011.
parameters: {Lambda: 0.02, beta: 0.6, mu: 0.02, gamma: 0.1, alpha: 0.03}
equations:
  S: Lambda - beta*S*I - mu*S + gamma*I
  I: beta*S*I - (mu + gamma + alpha)*I
initial: {S: 1, I: 0.01}
time: {end: 100}
infected: [I]
new_infections: {I: beta*S*I}
