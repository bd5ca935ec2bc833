# SIRS with three stages of immunity. Oscillations: Hethcote, Stech and van den Driessche 1981.
parameters: {Lambda: 0.02, beta: 0.6, mu: 0.02, omega: 0.05, gamma: 0.1}
equations:
  S: Lambda - beta*S*I - mu*S + omega*R3
  I: beta*S*I - (mu + gamma)*I
  R1: gamma*I - (mu + omega)*R1
  R2: omega*R1 - (mu + omega)*R2
  R3: omega*R2 - (mu + omega)*R3
initial: {S: 1, I: 0.01, R1: 0.01, R2: 0.01, R3: 0.01}
time: {end: 100}
infected: [I]
new_infections: {I: beta*S*I}
