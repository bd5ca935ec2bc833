# yaml-language-server: $schema=../../../workflow/schemas/runs.json
no-control: {kind: simulate}
no-control-longer: {kind: simulate, set: {time.end: 100}}
no-control-by-scheme: {kind: simulate, method: semi-implicit, assumes: baseline}
zero-control: {kind: simulate, model: controlled}
zero-control-by-scheme: {kind: simulate, model: controlled, method: semi-implicit, assumes: baseline}
full-control: {kind: simulate, model: controlled, set: {u_i: 1, u_v: 1, u_r: 1, u_t: 1, time.end: 2000}}

euler: &euler {kind: simulate, method: euler, partial: true, assumes: extraction}
euler-20th: {<<: *euler, set: {time.step: 0.05}}
euler-100th: {<<: *euler, set: {time.step: 0.01}}

region: &region
  kind: r0-grid
  assumes: region_axes
  over:
    eta1: {range: [0.003, 10], points: 37}
    omega: {range: [0.1, 30000], points: 45}
    Lambda2: &births {range: [0, 1], points: 11}
region-linear:
  <<: *region
  over: {eta1: {range: [0, 1], points: 41}, omega: {range: [0, 600], points: 41}, Lambda2: *births}

uncertainty:
  kind: uncertainty
  ranges: {eta3: [0.4425, 1]} # a proportion

optimum: {kind: optimize, model: controlled}
optimum-of-two: {<<: &two {controls: [u_i, u_v], set: {u_r: idle, u_t: idle}}, kind: optimize, model: controlled}
strategies: {kind: strategies, model: controlled}

printed-procedure: &printed
  kind: procedure
  model: controlled
  scheme: semi-implicit # (3.10) to (3.16)
  assumes: [sweep_step, adjoint_level, extraction]
  adjoint: &adjoint # (3.6), and (3.21) to (3.27). The model defines q_l and q_c.
    lambda1: >
      1 + lambda1*(omega*I + rho*omega*I_c)*(1 - u_i) + lambda1*(gamma3*u_v + d0 + mu)
      - lambda2*(omega*I + rho*omega*I_c)*(1 - u_i) - lambda7*gamma3*u_v
    lambda2: -k1 + lambda2*(q_l + d0 + mu) - lambda3*eta1*u_r
    lambda3: >
      -k2 + omega*(1 - u_i)*S*lambda1 - omega*(1 - u_i)*S*lambda2 + lambda3*(beta1*u_t + gamma1 + d0 + mu)
      - lambda4*eta3*gamma1 - lambda5*beta1*u_t - lambda6*(1 - eta3)*gamma1
    lambda4: >
      -k3 + Lambda1*Lambda2*alpha*lambda1 + rho*omega*(1 - u_i)*S*lambda1 - rho*omega*(1 - u_i)*S*lambda2
      + (q_c + d0 - Lambda1*Lambda2*alpha)*lambda4 - beta2*u_t*lambda5 - eta2*lambda6
    lambda5: -k4 + (beta2*u_t + d0 + d2)*lambda5 - beta3*u_t*lambda6
    lambda6: d0*lambda6
    lambda7: -lambda1*theta + (theta + d0)*lambda7
  laws: &laws # (3.9), and (3.17) to (3.20)
    u_i: (lambda2 - lambda1)*(omega*I + rho*omega*I_c)*S/k5
    u_v: (lambda1 - lambda7)*(gamma3*S)/k6
    u_r: -(lambda3 - lambda2)*eta2*I_l/k7
    u_t: ((lambda3 - lambda5)*beta1*I + (lambda4 - lambda5)*beta2*I_c + (lambda5 - lambda6)*beta3*I_h)/k8
printed-procedure-of-two: {<<: [*two, *printed]}
# With (3.21) at its printed time level.
literal-procedure: {<<: *printed, explicit: lambda1, assumes: [sweep_step, extraction]}

rederived-procedure: &rederived
  <<: *printed
  adjoint:
    <<: *adjoint
    lambda1: >
      lambda1*(omega*I + rho*omega*I_c)*(1 - u_i) + lambda1*(gamma3*u_v + d0 + mu)
      - lambda2*(omega*I + rho*omega*I_c)*(1 - u_i) - lambda7*gamma3*u_v
    lambda4: >
      -k3 + Lambda1*Lambda2*alpha*lambda1 + rho*omega*(1 - u_i)*S*lambda1 - rho*omega*(1 - u_i)*S*lambda2
      + (q_c + d0 + d1 - Lambda1*Lambda2*alpha)*lambda4 - beta2*u_t*lambda5 - eta2*lambda6
    lambda5: -k4 + (beta3*u_t + d0 + d2)*lambda5 - beta3*u_t*lambda6
  laws:
    <<: *laws
    u_r: -(lambda3 + lambda2)*eta1*I_l/k7
    u_t: ((lambda3 - lambda5)*beta1*I + (eta2*lambda4 - lambda5)*beta2*I_c + (lambda5 - lambda6)*beta3*I_h)/k8
rederived-procedure-of-two: {<<: [*two, *rederived]}

spatial: &spatial {kind: diffuse, model: spatial, scheme: semi-implicit, snapshots: 51, assumes: extraction}
spatial-1000th: {<<: *spatial, set: {time.step: 0.001}}
spatial-converged: {kind: diffuse, model: spatial, snapshots: 201, set: {time.end: 20}}
amplification: {kind: amplification, model: spatial, scheme: semi-implicit, assumes: extraction}

# The initial rates are near 100, so the orders show only at steps far below the paper's. A scheme's order does
# not depend on the rates, so the two assumed ones are not varied.
order-in-time:
  <<: &order
    kind: convergence
    model: spatial
    schemes: [semi-implicit]
    set: {time.end: 5, gamma1: 4/365, gamma3: 0.5}
    assumes: extraction
  refine: time
  steps: [0.004, 0.002, 0.001]
order-in-space: {<<: *order, refine: space, steps: [0.1, 0.05, 0.025]}
