# SEIS with deaths. Global stability: Fan, Li and Wang 2001.
parameters: {Lambda: 0.02, beta: 0.6, mu: 0.02, gamma: 0.1, sigma: 0.2, alpha: 0.03}
equations:
  S: Lambda - beta*S*I - mu*S + gamma*I
  E: beta*S*I - (mu + sigma)*E
  I: sigma*E - (mu + gamma + alpha)*I
initial: {S: 1, E: 0.01, I: 0.01}
time: {end: 100}
infected: [E, I]
new_infections: {E: beta*S*I}
