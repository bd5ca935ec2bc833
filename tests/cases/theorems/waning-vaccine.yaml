# SEIR with a vaccine that wanes. Global stability: Shuai and van den Driessche 2013.
parameters: {Lambda: 0.02, beta: 0.6, mu: 0.02, phi: 0.1, theta: 0.1, sigma: 0.2, gamma: 0.1, alpha: 0.03}
equations:
  S: Lambda - beta*S*I - (mu + phi)*S + theta*V
  V: phi*S - (mu + theta)*V
  E: beta*S*I - (mu + sigma)*E
  I: sigma*E - (mu + gamma + alpha)*I
  R: gamma*I - mu*R
initial: {S: 1, V: 0.01, E: 0.01, I: 0.01, R: 0.01}
time: {end: 100}
infected: [E, I]
new_infections: {E: beta*S*I}
