# yaml-language-server: $schema=../../../../workflow/schemas/model.json
# System (3.1) with the cost (3.2) and the weights of §3.2.
extends: model.yaml
parameters:
  k1: 1
  k2: 1
  k3: 1
  k4: 1
  k5: 1
  k6: 1
  k7: 1
  k8: 1 # assumed
definitions: # two printed terms, named so that a reading changes them here and in the adjoint equations alike
  q_l: eta1*(1 - u_r)
  q_c: beta2*u_t*eta2
equations:
  S: Lambda1*Lambda2*(1 - alpha*I_c) + theta*V - (omega*I + rho*omega*I_c)*(1 - u_i)*S - (gamma3*u_v + d0 + mu)*S
  I_l: (omega*I + rho*omega*I_c)*(1 - u_i)*S - (q_l + d0 + mu)*I_l
  I: -(beta1*u_t + gamma1 + d0 + mu)*I + eta1*u_r*I_l
  I_c: eta3*gamma1*I - (q_c + d0 + d1 - Lambda1*Lambda2*alpha)*I_c
  I_h: beta2*u_t*I_c + beta1*u_t*I - (beta3*u_t + d0 + d2)*I_h
  R: eta2*I_c + (1 - eta3)*gamma1*I + beta3*u_t*I_h - d0*R
  V: Lambda1*(1 - Lambda2) + gamma3*u_v*S - (theta + d0)*V
new_infections: {I_l: (omega*I + rho*omega*I_c)*(1 - u_i)*S}
controls:
  u_i: {min: 0, max: 1, default: 0}
  u_v: {min: 0, max: 1, default: 0}
  u_r: {min: 0, max: 1, default: 0}
  u_t: {min: 0, max: 1, default: 0}
objective: k1*I_l + k2*I + k3*I_c + k4*I_h + 0.5*k5*u_i^2 + 0.5*k6*u_v^2 + 0.5*k7*u_r^2 + 0.5*k8*u_t^2
