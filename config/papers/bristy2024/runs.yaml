# yaml-language-server: $schema=../../../workflow/schemas/runs.json
no-control: {kind: simulate}

vaccination-constant: {kind: simulate, set: {u1: 0.1}, assumes: which_controls}
treatment-constant: {kind: simulate, set: {u2: 0.1}, assumes: which_controls}
both-constant: {kind: simulate, set: {u1: 0.1, u2: 0.1}, assumes: which_controls}

vaccination-optimum: {kind: optimize, controls: [u1]}
treatment-optimum: {kind: optimize, controls: [u2]}
both-optimum: {kind: optimize, controls: [u1, u2]}
all-optimum: {kind: optimize}
strategies: {kind: strategies}

second-optimum: {kind: optimize, model: second}

printed-procedure:
  kind: procedure
  model: second
  scheme: rk4
  set: {time.step: 0.1}
  assumes: sweep_step
  adjoint: # §4.3.1
    F1: >
      -(A1 - F1*(mu0 + alpha*I + alpha*sigma*L_c + u1 - u1 - u3 + 2) + F2*(alpha*I + alpha*sigma*L_c)
      + F5*(2 - u1 - u3))
    F2: -(A2 - F2*(mu0 + epsilon + beta - 1) + F3*epsilon + F5*(1 - u1))
    F3: -(A3 - alpha*S*(F1 - F2) - F3*(mu0 + gamma + u2 - 1) + F4*p*gamma + F5*(gamma - p*gamma - u2 + 1))
    F4: >
      -(A4 - F1*(r + sigma*alpha*S) + F2*sigma*alpha*S + F4*(r - mu0 - epsilon - delta + u2 + u3 - 2)
      + F5*(delta - u2 + u3))
    F5: -(A4 - F5*mu0)
  laws:
    u1: (-F1*S - F2*E + F5*(E + S))/A6
    u2: (-F3*I - F4*L_c + F5*(I + L_c))/A7
    u3: (-F1*S - F4*L_c + F5*(S - L_c))/A8
