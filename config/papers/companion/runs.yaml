# yaml-language-server: $schema=../../../workflow/schemas/runs.json
no-control: {kind: simulate, assumes: horizon}
optimum: {kind: optimize, model: controlled, assumes: [cost, horizon]}

r0-derived:
  kind: r0-grid
  model: controlled
  over: &controls {u1: {range: [0, 1], points: 101}, u2: {range: [0, 1], points: 51}}

r0-printed: {kind: r0-grid, model: controlled, over: *controls, formula: R0_printed}
