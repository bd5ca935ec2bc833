# A treated class that is less infectious. Global stability: Guo, Li and Shuai 2012.
parameters: {Lambda: 0.02, mu: 0.02, gamma: 0.1, tau: 0.1, rho: 0.1, eta: 0.1, beta: 0.6, epsilon: 0.3}
definitions:
  force: beta*(I + epsilon*T)
equations:
  S: Lambda - force*S - mu*S
  I: force*S - (mu + gamma + tau)*I + rho*T
  T: tau*I - (mu + rho + eta)*T
  R: gamma*I + eta*T - mu*R
initial: {S: 1, I: 0.01, T: 0.01, R: 0.01}
time: {end: 100}
infected: [I, T]
new_infections: {I: force*S}
