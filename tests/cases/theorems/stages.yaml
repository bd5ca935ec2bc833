# Three stages with amelioration. Global stability: Guo and Li 2008.
parameters: {Lambda: 0.02, mu: 0.02, gamma1: 0.1, delta2: 0.1, gamma2: 0.1, delta3: 0.1, gamma3: 0.1, beta1: 0.6, beta2: 0.6, beta3: 0.6}
definitions:
  force: beta1*I1 + beta2*I2 + beta3*I3
equations:
  S: Lambda - force*S - mu*S
  I1: force*S - (mu + gamma1)*I1 + delta2*I2
  I2: gamma1*I1 - (mu + gamma2 + delta2)*I2 + delta3*I3
  I3: gamma2*I2 - (mu + gamma3 + delta3)*I3
initial: {S: 1, I1: 0.01, I2: 0.01, I3: 0.01}
time: {end: 100}
infected: [I1, I2, I3]
new_infections: {I1: force*S}
