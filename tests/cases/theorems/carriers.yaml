# Hepatitis B with carriers and vaccination at birth. Global stability: Shuai and van den Driessche 2013.
parameters: {p: 0.4, Lambda: 0.02, mu: 0.02, sigma: 0.2, gamma: 0.1, q: 0.4, alpha: 0.03, delta: 0.1, beta: 0.6, epsilon: 0.3}
domain: [p <= 1, q <= 1]
definitions:
  force: beta*(I + epsilon*C)
equations:
  S: (1 - p)*Lambda - force*S - mu*S
  E: force*S - (mu + sigma)*E
  I: sigma*E - (mu + gamma)*I
  C: q*gamma*I - (mu + alpha + delta)*C
  R: (1 - q)*gamma*I + delta*C - mu*R
  V: p*Lambda - mu*V
initial: {S: 1, E: 0.01, I: 0.01, C: 0.01, R: 0.01, V: 0.01}
time: {end: 100}
infected: [E, I, C]
new_infections: {E: force*S}
