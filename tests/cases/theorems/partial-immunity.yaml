# SIRI with partial immunity: Gomes, White and Medley 2004.
parameters: {Lambda: 0.02, beta: 0.6, mu: 0.02, sigma: 0.2, gamma: 0.1}
domain: [sigma <= 1]
equations:
  S: Lambda - beta*S*I - mu*S
  I: beta*(S + sigma*R)*I - (mu + gamma)*I
  R: gamma*I - sigma*beta*R*I - mu*R
initial: {S: 1, I: 0.01, R: 0.01}
time: {end: 100}
infected: [I]
new_infections: {I: beta*(S + sigma*R)*I}
