# yaml-language-server: $schema=../../../workflow/schemas/claims.json
r0-formula:
  where: Reproductive Number
  statement: The printed formula is the R0 of the controlled model.
  headline: true
  note: The values shown are for u1 = u2 = 0, so they lack the vaccination ν of the deterministic model.
  figures: [r0-controls]
  checks:
    - {kind: identity, derive: r0, model: controlled, printed: R0_printed}

controls-off:
  where: Controlled model
  statement: The controlled model with u1 = ν and u2 = 0 is the deterministic one.
  implied: true
  note: We wrote the controlled model of the reading scaled to match its deterministic one, so its verdict there is no finding.
  checks:
    - {kind: identity, derive: model, model: controlled, same_as: deterministic, at: {u1: nu, u2: 0}}

plot-peak:
  where: Deterministic plot
  statement: With no control, A peaks near 27 at about month 4.
  headline: true
  note: The two numbers are read from the plot. The README does not state them.
  figures: [deterministic, deterministic-scaled]
  checks:
    - {kind: number, label: height, printed: 27, within: by_eye, measure: {run: no-control, of: A, take: max}}
    - {kind: number, label: month, printed: 4, within: by_eye, measure: {run: no-control, of: A, take: peak-time}}
