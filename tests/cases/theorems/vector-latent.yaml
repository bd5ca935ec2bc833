# Seven states: latency in hosts and in vectors. Global stability: Shuai and van den Driessche 2013.
parameters: {Lambda: 0.02, b: 0.3, mu: 0.02, sigma: 0.2, gamma: 0.1, alpha: 0.03, Pi: 0.2, c: 0.3, m: 0.1, nu: 0.1}
equations:
  S: Lambda - b*S*W - mu*S
  E: b*S*W - (mu + sigma)*E
  I: sigma*E - (mu + gamma + alpha)*I
  R: gamma*I - mu*R
  M: Pi - c*M*I - m*M
  L: c*M*I - (m + nu)*L
  W: nu*L - m*W
initial: {S: 1, E: 0.01, I: 0.01, R: 0.01, M: 0.01, L: 0.01, W: 0.01}
time: {end: 100}
infected: [E, I, L, W]
new_infections: {E: b*S*W, L: c*M*I}
