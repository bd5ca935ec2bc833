# SIQS with mass action. Global stability: Hethcote, Ma and Liao 2002.
parameters: {Lambda: 0.02, beta: 0.6, mu: 0.02, gamma: 0.1, epsilon: 0.3, delta: 0.1, alpha: 0.03}
equations:
  S: Lambda - beta*S*I - mu*S + gamma*I + epsilon*Q
  I: beta*S*I - (mu + gamma + delta + alpha)*I
  Q: delta*I - (mu + epsilon + alpha)*Q
initial: {S: 1, I: 0.01, Q: 0.01}
time: {end: 100}
infected: [I, Q]
new_infections: {I: beta*S*I}
