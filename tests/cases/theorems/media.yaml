# SEI with an incidence that falls exponentially. Several endemic states, and oscillations: Cui, Sun and Zhu 2008.
parameters: {r: 0.05, K: 20, mu: 0.02, sigma: 0.2, gamma: 0.1, beta: 0.6, m: 0.1}
definitions:
  infection: beta*exp(-m*I)*S*I
equations:
  S: r*S*(1 - S/K) - infection
  E: infection - (mu + sigma)*E
  I: sigma*E - gamma*I
initial: {S: 1, E: 0.01, I: 0.01}
time: {end: 100}
infected: [E, I]
new_infections: {E: infection}
