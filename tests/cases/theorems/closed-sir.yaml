# The epidemic of Kermack and McKendrick 1927, which leaves no endemic state.
parameters: {beta: 0.6, gamma: 0.1}
equations:
  S: -beta*S*I
  I: beta*S*I - gamma*I
  R: gamma*I
initial: {S: 0.99, I: 0.01, R: 0}
time: {end: 100}
infected: [I]
new_infections: {I: beta*S*I}
disease_free: {S: 1}
