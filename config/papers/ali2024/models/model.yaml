# yaml-language-server: $schema=../../../../workflow/schemas/model.json
# System (2.1) at the values of §2.1, from the sizes of §2.2. The paper gives no unit of time.
parameters:
  Lambda1: 0.0121
  Lambda2: 0.32
  alpha: 0.11
  theta: 0.1
  omega: 0.95
  rho: 0.16
  beta1: 0.36
  beta2: 0.59
  beta3: 0.311
  eta1: 0.016
  eta2: 0.0000684
  eta3: 0.885
  gamma1: 4/365 # assumed
  gamma3: 0.5 # assumed
  d0: 0.0069
  d1: 0.002
  d2: 0.002
  mu: 0.95
domain: [Lambda2 <= 1, alpha <= 1, eta3 <= 1] # proportions
equations:
  S: Lambda1*Lambda2*(1 - alpha*I_c) + theta*V - (omega*I + rho*omega*I_c + gamma3 + d0 + mu)*S
  I_l: (omega*I + rho*omega*I_c)*S - (eta1 + d0 + mu)*I_l
  I: -(beta1 + gamma1 + d0 + mu)*I + eta1*I_l
  I_c: eta3*gamma1*I - (beta2*eta2 + d0 + d1 - Lambda1*Lambda2*alpha)*I_c
  I_h: beta2*I_c + beta1*I - (beta3 + d0 + d2)*I_h
  R: eta2*I_c + (1 - eta3)*gamma1*I + beta3*I_h - d0*R
  V: Lambda1*(1 - Lambda2) + gamma3*S - (theta + d0)*V
initial: {S: 100, I_l: 100, I: 80, I_c: 70, I_h: 50, R: 40, V: 40}
time: {end: 50, step: 1}
infected: [I_l, I, I_c, I_h]
new_infections: {I_l: (omega*I + rho*omega*I_c)*S}
