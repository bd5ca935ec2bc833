# SI with logistic growth of the susceptible: the predator and prey of Volterra 1931. No one is born from none.
parameters: {r: 0.05, K: 20, beta: 0.6, a: 0.5}
equations:
  S: r*S*(1 - S/K) - beta*S*I
  I: beta*S*I - a*I
initial: {S: 1, I: 0.01}
time: {end: 100}
infected: [I]
new_infections: {I: beta*S*I}
