# SIR in two groups. Global stability: Guo, Li and Shuai 2006.
parameters: {Lambda1: 0.02, mu1: 0.02, gamma1: 0.1, Lambda2: 0.02, mu2: 0.02, gamma2: 0.1, beta1: 0.6, b1: 0.3, b2: 0.3, beta2: 0.6}
definitions:
  force1: beta1*I1 + b1*I2
  force2: b2*I1 + beta2*I2
equations:
  S1: Lambda1 - force1*S1 - mu1*S1
  I1: force1*S1 - (mu1 + gamma1)*I1
  S2: Lambda2 - force2*S2 - mu2*S2
  I2: force2*S2 - (mu2 + gamma2)*I2
initial: {S1: 1, I1: 0.01, S2: 0.01, I2: 0.01}
time: {end: 100}
infected: [I1, I2]
new_infections: {I1: force1*S1, I2: force2*S2}
