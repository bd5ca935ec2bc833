# SEIR with saturated incidence. Global stability: Korobeinikov and Maini 2005.
parameters: {Lambda: 0.02, beta: 0.6, a: 0.5, mu: 0.02, sigma: 0.2, gamma: 0.1}
equations:
  S: Lambda - beta*S*I/(1 + a*I) - mu*S
  E: beta*S*I/(1 + a*I) - (mu + sigma)*E
  I: sigma*E - (mu + gamma)*I
  R: gamma*I - mu*R
initial: {S: 1, E: 0.01, I: 0.01, R: 0.01}
time: {end: 100}
infected: [E, I]
new_infections: {E: beta*S*I/(1 + a*I)}
