# yaml-language-server: $schema=../../../workflow/schemas/overview.json
figure: deterministic-scaled

conclusions:
  plots:
    where: Deterministic plot
    statement: The deterministic plot follows from the model and its values.
    rests_on: [plot-peak]
  controlled-model:
    where: Controlled model
    statement: The controlled model extends the deterministic one.
    rests_on: [controls-off]
  r0:
    where: Reproductive Number
    statement: The printed formula gives R0 under control.
    rests_on: [r0-formula]

causes:
  scaling:
    title: The code solves another model
    explanation: It divides the incidence and the infected newborns by 100, which the README does not say.
    claims: [plot-peak]
    repair: scaled
    effects:
      the peak of A: {run: no-control, of: A, take: max}
  sign:
    title: The infected newborns have the wrong sign under control
    explanation: The controlled B' takes η·Λ·B away, where the deterministic one and the formula for R0 add it.
    claims: [controls-off]
    repair: sign
    effects:
      the least cost: {run: optimum, of: objective}
  numerator:
    title: The numerator of R0 is mixed up
    explanation: >
      The printed numerator is γ times the loss rate of A, plus β. The derived one is the loss rate of B, plus γ
      times β.
    claims: [r0-formula]
    repair: numerator

coverage:
  equations:
    The deterministic model: It defines the model and its values.
    The controlled model: [controls-off]
    The formula for R0: [r0-formula]
  figures:
    The deterministic plot: [plot-peak]
    The other four plots: The README says nothing of them, and gives no numbers behind them.
