# SIRS with standard incidence and deaths. Local stability: Mena-Lorca and Hethcote 1992.
parameters: {Lambda: 0.02, beta: 0.6, mu: 0.02, omega: 0.05, gamma: 0.1, alpha: 0.03}
definitions:
  N: S + I + R
equations:
  S: Lambda - beta*S*I/N - mu*S + omega*R
  I: beta*S*I/N - (mu + gamma + alpha)*I
  R: gamma*I - (mu + omega)*R
initial: {S: 1, I: 0.01, R: 0.01}
time: {end: 100}
infected: [I]
new_infections: {I: beta*S*I/N}
