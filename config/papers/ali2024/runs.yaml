# yaml-language-server: $schema=../../../workflow/schemas/runs.json
no-control: {kind: simulate}

euler: &euler {kind: simulate, method: euler, partial: true, assumes: extraction}
euler-20th: {<<: *euler, set: {time.step: 0.05}}
euler-100th: {<<: *euler, set: {time.step: 0.01}}

region:
  kind: r0-grid
  assumes: region_axes
  over:
    eta1: {range: [0.003, 10], points: 37}
    omega: {range: [0.1, 30000], points: 45}
    Lambda2: {range: [0, 1], points: 11}

uncertainty:
  kind: uncertainty
  ranges: {eta3: [0.4425, 1]} # a proportion

optimum: {kind: optimize, model: controlled}
optimum-of-two: {kind: optimize, model: controlled, controls: [u_i, u_v], set: {u_r: idle, u_t: idle}}
strategies: {kind: strategies, model: controlled}

printed-procedure: &printed
  kind: procedure
  model: controlled
  scheme: semi-implicit # (3.10) to (3.16)
  explicit: lambda1 # (3.21) has the later time level on its right, and (3.22) to (3.27) the earlier
  assumes: [sweep_step, extraction]
  adjoint: # (3.6)
    lambda1: >
      1 + lambda1*(omega*I + rho*omega*I_c)*(1 - u_i) + lambda1*(gamma3*u_v + d0 + mu)
      - lambda2*(omega*I + rho*omega*I_c)*(1 - u_i) - lambda7*gamma3*u_v
    lambda2: -k1 + lambda2*(eta1*(1 - u_r) + d0 + mu) - lambda3*eta1*u_r
    lambda3: >
      -k2 + omega*(1 - u_i)*S*lambda1 - omega*(1 - u_i)*S*lambda2 + lambda3*(beta1*u_t + gamma1 + d0 + mu)
      - lambda4*eta3*gamma1 - lambda5*beta1*u_t - lambda6*(1 - eta3)*gamma1
    lambda4: >
      -k3 + Lambda1*Lambda2*alpha*lambda1 + rho*omega*(1 - u_i)*S*lambda1 - rho*omega*(1 - u_i)*S*lambda2
      + (beta2*eta2*u_t + d0 - Lambda1*Lambda2*alpha)*lambda4 - beta2*u_t*lambda5 - eta2*lambda6
    lambda5: -k4 + (beta2*u_t + d0 + d2)*lambda5 - beta3*u_t*lambda6
    lambda6: d0*lambda6
    lambda7: -lambda1*theta + (theta + d0)*lambda7
  laws: # (3.9)
    u_i: (lambda2 - lambda1)*(omega*I + rho*omega*I_c)*S/k5
    u_v: (lambda1 - lambda7)*(gamma3*S)/k6
    u_r: -(lambda3 - lambda2)*eta2*I_l/k7
    u_t: ((lambda3 - lambda5)*beta1*I + (lambda4 - lambda5)*beta2*I_c + (lambda5 - lambda6)*beta3*I_h)/k8

printed-procedure-of-two: {<<: *printed, controls: [u_i, u_v], set: {u_r: idle, u_t: idle}}

spatial: {kind: diffuse, model: spatial, scheme: semi-implicit, snapshots: 51, assumes: extraction}
amplification: {kind: amplification, model: spatial, scheme: semi-implicit, assumes: extraction}

# The initial rates are near 100, so the orders show only at steps far below the paper's.
order-in-time:
  <<: &order {kind: convergence, model: spatial, schemes: [semi-implicit], set: {time.end: 5}, assumes: extraction}
  refine: time
  steps: [0.004, 0.002, 0.001]
order-in-space: {<<: *order, refine: space, steps: [0.1, 0.05, 0.025]}
