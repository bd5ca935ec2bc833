# yaml-language-server: $schema=../../../workflow/schemas/runs.json
from-37: {kind: simulate, model: printed}

settling:
  kind: simulate
  set: &fig02 {S: 20*size, A: 10*size, B: 10*size, R: 10*size, time.end: horizon}

disease-free-case:
  kind: simulate
  set: *fig02
  scales: [0.5, 1, 1.5, 2]
  towards: disease-free
  assumes: recovery_term

endemic-figure: {kind: simulate, set: {<<: *fig02, alpha: 0.95}}
endemic-course: {kind: simulate, set: &fig03 {<<: *fig02, alpha: 0.95, time.end: 3000}, towards: endemic}

endemic-case:
  kind: simulate
  set: *fig03
  scales: [0.5, 1, 1.5, 2]
  towards: endemic
  assumes: recovery_term

any-start: {kind: simulate, model: printed, set: {time.end: 1000}, partial: true}
to-595: {kind: simulate, model: printed, set: {time.end: 595}, partial: true}
bounded: {kind: simulate, model: printed, set: {<<: *fig02, time.end: 1000}}
long-run: {kind: simulate, model: printed, set: {time.end: 100000}, towards: stable}

endemic-analysis: {kind: analyze, set: {alpha: 0.95}}
branches: {kind: branches, over: {alpha: {range: [0.012, 0.95], points: 160}}}
birth-branches: {kind: branches, over: {Lambda: {range: [0.0121, 1], points: 100}}}

uncertainty:
  kind: uncertainty
  ranges: {eta: [0.4, 1]} # a proportion

no-control: {kind: simulate, set: {nu: 0.02}, assumes: recovery_term}
optimum: {kind: optimize, model: controlled}
strategies: {kind: strategies, model: controlled}
treatment-weights: {kind: optimize, model: controlled, grid: {w4: {range: [0.1, 10], points: 7}}, jobs: 2}

printed-procedure: &procedure
  kind: procedure
  model: controlled
  scheme: rk4
  set: {time.step: 0.02}
  assumes: sweep_step
  adjoint: # (32)
    lambda1: (alpha*A + gamma*alpha*B)*(lambda1 - lambda2) + lambda1*(mu0 + u1) - lambda4*u1
    lambda2: >
      w1 + (lambda1 - lambda2)*alpha*S + lambda2*mu0 - (lambda4 - lambda2)*gamma1
      - (lambda4 - lambda2)*u2 + (lambda2 - lambda3)*beta
    lambda3: >
      w2 - (lambda2 - lambda1)*gamma*alpha*S - (lambda3 - lambda1)*Lambda*eta
      - (lambda4 - lambda3)*(u2 + gamma2) + (mu1 + mu0)*lambda3
    lambda4: mu0*lambda4
  laws:
    u1: &vaccination 1/w3*S*(lambda4 - lambda1) # (34)
    u2: 1/w4*(lambda4 - lambda3)*B - (lambda2 - lambda4)*A # (35)

bracketed-procedure:
  <<: *procedure
  laws: {u1: *vaccination, u2: 1/w4*((lambda4 - lambda3)*B - (lambda2 - lambda4)*A)}

r0-controls:
  kind: r0-grid
  model: controlled
  over: {u1: {range: [0, 1], points: 201}, u2: {range: [0, 1], points: 101}}

base-control: {kind: analyze, model: controlled, set: {u1: u1_base, u2: u2_base}}
more-control: {kind: analyze, model: controlled, set: {u1: 1.1*u1_base, u2: 1.1*u2_base}}
