# SIQR in which the quarantined do not mix. Oscillations: Feng and Thieme 1995.
parameters: {Lambda: 0.02, mu: 0.02, delta: 0.1, epsilon: 0.3, beta: 0.6}
definitions:
  force: beta*I/(S + I + R)
equations:
  S: Lambda - force*S - mu*S
  I: force*S - (mu + delta)*I
  Q: delta*I - (mu + epsilon)*Q
  R: epsilon*Q - mu*R
initial: {S: 1, I: 0.01, Q: 0.01, R: 0.01}
time: {end: 100}
infected: [I, Q]
new_infections: {I: force*S}
