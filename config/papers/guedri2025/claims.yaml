# yaml-language-server: $schema=../../../workflow/schemas/claims.json
disease-free-state:
  where: (3.1)
  statement: The state (3.1) is the disease-free equilibrium.
  checks:
    - {kind: identity, derive: disease-free, printed: {S: mu*omega/(mu0 + gamma3)}}

r0-formula:
  where: (3.4)
  statement: Formula (3.4) is the next-generation R0.
  headline: true
  note: The paper's matrix V has the opposite sign to the usual one, and §4 repeats the formula unchanged.
  figures: [sensitivity]
  checks:
    - {kind: identity, derive: r0, printed: R0_printed}

endemic-state:
  where: (3.3)
  statement: The state (3.3) is the endemic equilibrium.
  note: >
    R0 in (3.3) is taken from (3.4), sign included, which is the reading most favourable to it. The paper's values
    give no endemic state, so any numbers shown only compare the formulas.
  checks:
    - {kind: identity, derive: endemic, printed: {S: S_star, L: L_star, I: I_star, C: C_star}}

endemic-stability:
  where: Thm. 4.1
  statement: The endemic state is stable if and only if R0 is above 1 and the theorem's inequality holds.
  note: R0 and the endemic state are the derived ones. Stability is tested at wave numbers from 0 to 4.
  figures: [dispersion]
  checks:
    - &endemic
      kind: sampled
      label: if
      vary: {beta: [1, 100], gamma1: [0.01, 2]}
      let:
        R0: {run: dispersion, of: R0}
        inequality: {run: dispersion, of: condition}
        growth_rate: {run: dispersion, of: growth, take: max}
      given: [R0 > 1, inequality > 0]
      holds: growth_rate < 0
    - {<<: *endemic, label: only if, given: [R0 > 1, growth_rate < 0], holds: inequality > 0}

initial-nonnegative:
  where: §5.3, §5.6
  statement: The initial data are non-negative, as Thm. 5.1 needs.
  implied: true
  headline: true
  figures: [fig03, fig04]
  checks:
    - {kind: inequality, each: [S, L, I, C], run: crank-nicolson, where: {t: 0}, holds: X >= 0}

upp-positivity:
  where: Thm. 5.1, Remark 5.1
  statement: The UPP scheme keeps non-negative data non-negative, whatever the parameters.
  note: >
    The proof takes μ·ω·(1 − ν·C) to be non-negative, which needs C to be at most 1/ν. The equations have the
    same term, so it is not a fault of the scheme alone.
  figures: [fig05-clipped]
  checks:
    - {kind: inequality, label: the paper's data cut off at 0, run: upp-from-clipped, holds: least >= 0}
    - kind: sampled
      label: other data
      vary: {S: [0.01, 20], L: [0.01, 20], I: [0.01, 20], C: [0.01, 20], nu: [0, 1]}
      let: {least: {run: upp-from-uniform, of: least, take: min}}
      holds: least >= 0

upp-stable:
  where: §5.4
  statement: At the paper's rates and any step, the amplification factors of the UPP scheme are below 1.
  note: >
    The paper says so of all conditions. The factor of C can exceed 1 where μ·ω·ν exceeds μ0 + μ1 + γ2,
    but there C grows in the equations too.
  checks:
    - &any-step
      kind: sampled
      vary: {time.step: [0.0001, 100]}
      let: {factor: {run: upp-factors, of: factor, take: max}}
      holds: factor < 1

upp-consistent:
  where: §5.5
  statement: The UPP scheme converges as the grid is refined along τ = h³.
  note: The paper states no order, so any that is clearly above 0 will do.
  figures: [convergence]
  checks:
    - kind: comparison
      let: {order: {run: order-along-cube, of: order, take: min}}
      holds: order > order_slack

upp-accurate:
  where: §5.6
  statement: The UPP scheme loses no accuracy at the steps used.
  headline: true
  note: >
    The paper says that larger steps cost no accuracy, and we test its own step. The errors are the largest
    relative ones at t = 30, against the solution that is converged in time on the same grid.
  figures: [schemes]
  checks:
    - kind: comparison
      let:
        upp_error: {run: order-in-time, of: error, where: {scheme: upp, step: 0.005}}
        crank_nicolson_error: {run: order-in-time, of: error, where: {scheme: crank-nicolson, step: 0.005}}
      holds: upp_error <= accuracy_loss*crank_nicolson_error
      words: "its relative error is {upp_error}, against {crank_nicolson_error} for Crank-Nicolson"

cn-second-order:
  where: §5.6
  statement: The Crank-Nicolson scheme (5.4) to (5.6) is of second order in time and in space.
  implied: true
  note: >
    The paper justifies its scheme by the second order of the Crank-Nicolson method in general, which we read as
    in time and in space. Its scheme also has the Euler step (5.4) for the reactions.
  figures: [convergence]
  checks:
    - kind: comparison
      label: time
      let: {order: {run: order-in-time, of: order, where: {scheme: crank-nicolson}}}
      holds: order >= 2 - order_slack
    - kind: comparison
      label: space
      let: {order: {run: order-in-space, of: order, where: {scheme: crank-nicolson}}}
      holds: order >= 2 - order_slack

cn-unconditionally-stable:
  where: §5.2
  statement: The Crank-Nicolson splitting scheme is stable at any step.
  note: >
    The test takes the whole scheme, not its diffusion steps alone. The explicit reaction step (5.4) limits τ to
    2/(μ0 + σ), about 18, which is far above the paper's 0.005.
  checks:
    - <<: *any-step
      let: {factor: {run: crank-nicolson-factors, of: factor, take: max}}
      holds: factor <= 1

steps-stable:
  where: §5.6
  statement: The steps h = 0.1 and τ = 0.005 meet the von Neumann criterion.
  note: >
    The two schemes that the paper runs are tested by their factors. Forward Euler is tested by the usual
    bound d·τ/h² ≤ 1/4, which leaves the reactions out.
  figures: [schemes]
  checks:
    - {kind: inequality, label: Crank-Nicolson, run: crank-nicolson-factors, holds: factor <= 1}
    - {kind: inequality, label: UPP, run: upp-factors, holds: factor <= 1}
    - {kind: inequality, label: Euler, run: euler, holds: "max(d1, d2, d3, d4)*0.005/0.1^2 <= 1/4"}

diffusion-smooths:
  where: Figs. 1–4
  statement: Diffusion evens out every state.
  headline: true
  note: Unevenness is the standard deviation over space.
  figures: [fig01, fig02, fig03, fig04, animation]
  checks:
    - kind: comparison
      each: [S, L, I, C]
      let:
        with_diffusion: {run: crank-nicolson, of: X, where: {t: snapshot}, space: deviation}
        without: {run: no-diffusion, of: X, where: {t: snapshot}, space: deviation}
      holds: with_diffusion < without
      words: &both "{with_diffusion} with diffusion, against {without} without"

diffusion-slows-decline:
  where: Figs. 1, 2
  statement: The susceptible and latent classes fall more slowly with diffusion.
  note: From the same start, the slower fall leaves the larger sum over time.
  figures: [fig01, fig02]
  checks:
    - kind: comparison
      each: [S, L]
      let:
        with_diffusion:
          &course {run: crank-nicolson, of: X*exp(-focus*((x - 5)^2 + (y - 5)^2)), space: mean, take: integral}
        without: {<<: *course, run: no-diffusion}
      holds: with_diffusion > without
      words: *both

travelling-waves:
  where: §6
  statement: The system has travelling fronts.
  untestable: Only the conclusions speak of them. The paper gives no profile, speed or parameter values to test.
