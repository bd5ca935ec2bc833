# Two strains that exclude each other: Bremermann and Thieme 1989.
parameters: {Lambda: 0.02, beta: 0.6, b: 0.3, mu: 0.02, gamma: 0.1, alpha: 0.03}
equations:
  S: Lambda - (beta*I + b*J)*S - mu*S
  I: beta*S*I - (mu + gamma)*I
  J: b*S*J - (mu + alpha)*J
initial: {S: 1, I: 0.01, J: 0.01}
time: {end: 100}
infected: [I, J]
new_infections: {I: beta*S*I, J: b*S*J}
