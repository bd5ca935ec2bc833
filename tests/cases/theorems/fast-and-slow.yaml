# Tuberculosis with fast and slow progression. Global stability: McCluskey 2006.
parameters: {Lambda: 0.02, beta: 0.6, mu: 0.02, p: 0.4, sigma: 0.2, alpha: 0.03}
domain: [p <= 1]
equations:
  S: Lambda - beta*S*I - mu*S
  E: (1 - p)*beta*S*I - (mu + sigma)*E
  I: p*beta*S*I + sigma*E - (mu + alpha)*I
initial: {S: 1, E: 0.01, I: 0.01}
time: {end: 100}
infected: [E, I]
new_infections: {E: (1 - p)*beta*S*I, I: p*beta*S*I}
