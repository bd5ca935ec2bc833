# Vaccination that leads to immunity. Global stability: Liu, Takeuchi and Iwami 2008.
parameters: {Lambda: 0.02, beta: 0.6, mu: 0.02, phi: 0.1, b: 0.3, delta: 0.1, gamma: 0.1}
equations:
  S: Lambda - beta*S*I - (mu + phi)*S
  V: phi*S - b*V*I - (mu + delta)*V
  I: beta*S*I + b*V*I - (mu + gamma)*I
  R: delta*V + gamma*I - mu*R
initial: {S: 1, V: 0.01, I: 0.01, R: 0.01}
time: {end: 100}
infected: [I]
new_infections: {I: beta*S*I + b*V*I}
