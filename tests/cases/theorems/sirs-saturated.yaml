# SIRS with saturated incidence and deaths. Global stability: Li, Yang, Xiao and Liu 2016.
parameters: {Lambda: 0.02, beta: 0.6, a: 0.5, mu: 0.02, omega: 0.05, gamma: 0.1, alpha: 0.03}
equations:
  S: Lambda - beta*S*I/(1 + a*I) - mu*S + omega*R
  I: beta*S*I/(1 + a*I) - (mu + gamma + alpha)*I
  R: gamma*I - (mu + omega)*R
initial: {S: 1, I: 0.01, R: 0.01}
time: {end: 100}
infected: [I]
new_infections: {I: beta*S*I/(1 + a*I)}
