# yaml-language-server: $schema=../../../../workflow/schemas/model.json
# System (2.1), with the recovered. It is never solved, and the paper gives no start for R.
extends: model.yaml
equations:
  S: mu*omega*(1 - nu*C) - (mu0 + beta*I + epsilon*beta*C + gamma3)*S
  L: (beta*I + epsilon*beta*C)*S - (mu0 + sigma)*L
  I: sigma*L - (mu0 + gamma1)*I
  C: mu*omega*nu*C + q*gamma1*I - (mu0 + mu1 + gamma2)*C
  R: gamma2*C + (1 - q)*gamma1*I - mu0*R
initial: {R: 0}
