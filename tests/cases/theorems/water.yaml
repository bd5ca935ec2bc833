# Cholera by contact and by water. Global stability: Tien and Earn 2010.
parameters: {Lambda: 0.02, beta: 0.6, b: 0.3, mu: 0.02, gamma: 0.1, xi: 0.1, delta: 0.1}
equations:
  S: Lambda - (beta*I + b*W)*S - mu*S
  I: (beta*I + b*W)*S - (mu + gamma)*I
  W: xi*I - delta*W
  R: gamma*I - mu*R
initial: {S: 1, I: 0.01, W: 0.01, R: 0.01}
time: {end: 100}
infected: [I, W]
new_infections: {I: (beta*I + b*W)*S}
