# Latency and relapse with standard incidence: van den Driessche, Wang and Zou 2007.
parameters: {Lambda: 0.02, beta: 0.6, mu: 0.02, sigma: 0.2, gamma: 0.1, delta: 0.1}
definitions:
  N: S + E + I + R
equations:
  S: Lambda - beta*S*I/N - mu*S
  E: beta*S*I/N - (mu + sigma)*E
  I: sigma*E - (mu + gamma)*I + delta*R
  R: gamma*I - (mu + delta)*R
initial: {S: 1, E: 0.01, I: 0.01, R: 0.01}
time: {end: 100}
infected: [E, I, R]
new_infections: {E: beta*S*I/N}
