# Tuberculosis with exogenous reinfection. Backward bifurcation: Feng, Castillo-Chavez and Capurro 2000.
parameters: {Lambda: 0.02, beta: 0.6, mu: 0.02, p: 0.4, sigma: 0.2, gamma: 0.1}
equations:
  S: Lambda - beta*S*I - mu*S
  E: beta*S*I - p*beta*E*I - (mu + sigma)*E
  I: p*beta*E*I + sigma*E - (mu + gamma)*I
  R: gamma*I - mu*R
initial: {S: 1, E: 0.01, I: 0.01, R: 0.01}
time: {end: 100}
infected: [E, I]
new_infections: {E: beta*S*I}
