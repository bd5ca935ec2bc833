# SIRS whose incidence falls again. Global stability: Xiao and Ruan 2007.
parameters: {Lambda: 0.02, beta: 0.6, a: 0.5, mu: 0.02, omega: 0.05, gamma: 0.1}
equations:
  S: Lambda - beta*S*I/(1 + a*I^2) - mu*S + omega*R
  I: beta*S*I/(1 + a*I^2) - (mu + gamma)*I
  R: gamma*I - (mu + omega)*R
initial: {S: 1, I: 0.01, R: 0.01}
time: {end: 100}
infected: [I]
new_infections: {I: beta*S*I/(1 + a*I^2)}
