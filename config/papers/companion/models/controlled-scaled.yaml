# yaml-language-server: $schema=../../../../workflow/schemas/model.json
# The scaled model, with the controls added as (23) of Khan et al. adds them.
extends: controlled.yaml
equations:
  S: (1 - eta*B/100)*Lambda - (mu0 + u1)*S - alpha*S*(A + gamma*B)/100
  A: alpha*S*(A + gamma*B)/100 - (u2 + mu0 + gamma1 + beta)*A
  B: beta*A - (mu1 + gamma2 + mu0 - eta*Lambda/100 + u2)*B
new_infections: {A: alpha*S*(A + gamma*B)/100}
