# SIR with saturated treatment. Backward bifurcation and oscillations: Zhang and Liu 2008.
parameters: {Lambda: 0.02, beta: 0.6, k: 2, mu: 0.02, gamma: 0.1, r: 0.05, a: 0.5}
equations:
  S: Lambda - beta*S*I/(1 + k*I) - mu*S
  I: beta*S*I/(1 + k*I) - (mu + gamma)*I - r*I/(1 + a*I)
  R: gamma*I + r*I/(1 + a*I) - mu*R
initial: {S: 1, I: 0.01, R: 0.01}
time: {end: 100}
infected: [I]
new_infections: {I: beta*S*I/(1 + k*I)}
