# yaml-language-server: $schema=../../../workflow/schemas/claims.json

# §2 and §3: the model, its equilibria and R0

population-balance:
  where: (2.1)
  statement: The five classes hold the whole population, which changes only by births and deaths.
  implied: true
  note: R does not act on the other classes, so no result of the paper depends on this.
  checks:
    - kind: identity
      model: full
      derive: rate
      of: S + L + I + C + R
      printed: mu*omega - mu0*(S + L + I + C + R) - mu1*C

reduced-system:
  where: (2.5)
  statement: The first four equations of (2.1) and (2.2) do not involve R, and are those of (2.5).
  checks:
    - kind: identity
      model: full
      derive: equations
      printed:
        S: mu*omega*(1 - nu*C) - (mu0 + beta*I + epsilon*beta*C + gamma3)*S
        L: (beta*I + epsilon*beta*C)*S - (mu0 + sigma)*L
        I: sigma*L - (mu0 + gamma1)*I
        C: mu*omega*nu*C + q*gamma1*I - (mu0 + mu1 + gamma2)*C

disease-free-state:
  where: (3.1)
  statement: The state (3.1) is the disease-free equilibrium.
  checks:
    - {kind: identity, derive: disease-free, printed: {S: mu*omega/(mu0 + gamma3)}}

endemic-state:
  where: (3.3)
  statement: The state (3.3) is the endemic equilibrium.
  note: >
    R0 in (3.3) is taken from (3.4), sign included, which is the reading most favourable to it. The paper's values
    give no endemic state, so any numbers shown only compare the formulas.
  checks:
    - {kind: identity, derive: endemic, printed: {S: S_star, L: L_star, I: I_star, C: C_star}}

infection-matrices:
  where: §3.1
  statement: F* and V* are the Jacobians of the new infections and of the other terms, at the disease-free state.
  note: The usual V is minus the paper's V*.
  checks:
    - kind: identity
      label: F*
      derive: new-infections
      printed: [[0, beta*mu*omega/(mu0 + gamma3), epsilon*beta*mu*omega/(mu0 + gamma3)], [0, 0, 0], [0, 0, 0]]
    - kind: identity
      label: −V*
      derive: transfers
      printed: [[mu0 + sigma, 0, 0], [-sigma, mu0 + gamma1, 0], [0, -q*gamma1, -(mu*omega*nu - (mu0 + mu1 + gamma2))]]

r0-formula:
  where: (3.4)
  statement: Formula (3.4) is the next-generation R0.
  headline: true
  note: >
    It is the eigenvalue of the paper's own product of matrices, but its V* has the opposite sign to the usual one.
    §4 repeats the formula and argues from that sign, so it is not damage from extracting the text.
  figures: [sensitivity]
  checks:
    - {kind: identity, derive: r0, printed: R0_printed}

threshold:
  where: §3.1, §6
  statement: The disease-free state is stable if R0 is below 1, and the infection can invade if it is above 1.
  note: &defined >
    R0 is the paper's (3.4). An R0 exists only where C loses more than its own births replace, as at the paper's
    values, so the test keeps to that case. There (3.4) is never above 1, so only the half below 1 can fail.
  assumes: below_one
  checks:
    - &threshold {kind: theorem, cites: threshold, r0: R0_printed, given: [chronic_loss > 0]}

endemic-threshold:
  where: §3, §3.1
  statement: There is one endemic state if R0 is above 1, and none if it is below 1.
  note: *defined
  assumes: below_one
  checks:
    - {<<: *threshold, label: above, cites: one-endemic-above}
    - {<<: *threshold, label: below, cites: no-endemic-below}

# §4: the stability of the endemic state

endemic-stability:
  where: Thm. 4.1
  statement: The endemic state is stable if and only if R0 is above 1 and the theorem's inequality holds.
  headline: true
  note: >
    Wherever the inequality holds, (3.4) is negative, so as printed the "if" half is empty, and we test it with
    the true R0. We know it to fail only at rates far from the paper's. The "only if" half is tested with
    equal diffusion coefficients, where a state that is stable without diffusion is stable to every wave.
  figures: [dispersion]
  checks:
    - {kind: theorem, label: if (with the true R0), cites: endemic-local, given: [condition > 0]}
    - &only-if
      kind: theorem
      label: only if the inequality holds
      about: endemic
      given: [stable, epsilon <= 1]
      fixed: [d1]
      at: {d2: d1, d3: d1, d4: d1}
      holds: condition > 0
    - {<<: *only-if, label: only if (3.4) is above 1, holds: R0_printed > 1}

variational-matrix:
  where: (4.1)–(4.4)
  statement: The matrix (4.4) is the linearization of (2.5) for a cosine wave.
  note: The list of its entries is missing from the extracted text, so they are read from the row operations.
  figures: [dispersion]
  checks:
    - kind: identity
      derive: jacobian
      symbols: [k2]
      waves: k2
      printed:
        - [a11, 0, -beta*S, -epsilon*beta*S - mu*omega*nu]
        - [force, a22, beta*S, epsilon*beta*S]
        - [0, sigma, a33, 0]
        - [0, 0, q*gamma1, a44]

row-operations:
  where: Thm. 4.1, proof
  statement: The three row operations give the printed rows.
  note: >
    Each operation starts from the paper's own previous row, so no slip is counted twice. The signs in entries
    (2, 3) and (3, 3) recur in λ3, and entry (4, 4) is λ4, so these are not damage from extracting the text.
  checks:
    - &row
      kind: identity
      label: entry (2, 3)
      derive: formula
      symbols: [k2]
      of: beta*S - force/a11*(-beta*S)
      printed: r23
    - {<<: *row, label: "entry (2, 4)", of: epsilon*beta*S - force/a11*(-epsilon*beta*S - mu*omega*nu), printed: r24}
    - {<<: *row, label: "entry (3, 3)", of: a33 - sigma/a22*r23, printed: r33}
    - {<<: *row, label: "entry (3, 4)", of: 0 - sigma/a22*r24, printed: r34}
    - {<<: *row, label: "entry (4, 4)", of: a44 - q*gamma1/r33*r34, printed: eigenvalue4}

eigenvalues:
  where: Thm. 4.1, proof
  statement: The four printed values λ1 to λ4 are the eigenvalues at the endemic state.
  note: They are read off a triangular form, but row operations do not keep eigenvalues.
  checks:
    - kind: identity
      derive: jacobian
      about: endemic
      symbols: [k2]
      waves: k2
      then: [eigenvalues]
      printed: [a11, a22, eigenvalue3, eigenvalue4]

eigenvalue-signs:
  where: Thm. 4.1, proof
  statement: The printed λ1, λ2 and λ3 are negative, and so is λ4 where the inequality holds.
  checks:
    - {kind: theorem, label: λ1 to λ3, symbols: [k2], holds: [a11 < 0, a22 < 0, eigenvalue3 < 0]}
    - {kind: theorem, label: λ4, symbols: [k2], given: [condition > 0], holds: eigenvalue4 < 0}

r0-denominator:
  where: Thm. 4.1, proof
  statement: If R0 is above 1, then μ·ω·ν exceeds μ0 + μ1 + γ2.
  note: This is about (3.4) with its printed sign.
  checks:
    - {kind: theorem, given: [R0_printed > 1], holds: mu*omega*nu > mu0 + mu1 + gamma2}

inequality-follows:
  where: Thm. 4.1, proof
  statement: It follows that the theorem's inequality holds whenever R0 is above 1.
  note: The step before gives the opposite, since it makes the first four terms of the inequality add up to less than 0.
  checks:
    - {kind: theorem, given: [R0_printed > 1, epsilon <= 1], holds: condition > 0}

inequality-flips:
  where: Thm. 4.1, proof
  statement: The theorem's inequality is reversed whenever R0 is at most 1.
  checks:
    - {kind: theorem, given: [R0_printed <= 1], holds: condition <= 0}

# §5.1 to §5.5: the schemes

euler-consistent:
  where: (5.2), §5.5
  statement: The forward Euler scheme is consistent with (2.5).
  note: The paper states no order, so any that is clearly above 0 will do.
  figures: [convergence]
  checks:
    - &converges
      kind: comparison
      label: time
      let: {order: {run: order-in-time, of: order, where: {scheme: euler}}}
      holds: order > order_slack
    - {<<: *converges, label: space, let: {order: {run: order-in-space, of: order, where: {scheme: euler}}}}

cn-unconditionally-stable:
  where: §5.2
  statement: The Crank-Nicolson splitting scheme is unconditionally stable.
  note: >
    We read this in the usual way, that the grid puts no limit on the step. Both schemes get von Neumann's
    criterion, for each state alone. On every grid, and for every step with τ·|r| ≤ 1/2, where r is the state's own
    rate, a wave may grow only where the equation does, and by at most 1 + 2·τ·r. The explicit reaction step (5.4)
    does limit τ to about 18 at the paper's rates, which is 3,600 times its step.
  figures: [amplification]
  assumes: [splitting, subscripts]
  checks:
    - &von-neumann
      kind: theorem
      each: [S, L, I, C]
      symbols: [tau, h, s]
      let:
        factor: {<<: &factors {derive: amplification, scheme: upp, by: [tau, h, s]}, scheme: crank-nicolson, entry: [X]}
        r: &own-rate {derive: jacobian, entry: [X, X]}
      given: [s <= 1, tau*abs(r) <= 1/2]
      holds: abs(factor) <= 1 + 2*tau*max(r, 0)

upp-steps:
  where: (5.7)–(5.14)
  statement: The explicit steps (5.8), (5.10), (5.12) and (5.14) solve (5.7), (5.9), (5.11) and (5.13).
  assumes: subscripts
  checks:
    - &step
      kind: identity
      label: S
      derive: formula
      symbols: [tau, h, around]
      of: S + lambda1*around - 4*lambda1*S_next + tau*mu*omega*(1 - nu*C) - tau*(mu0 + force + gamma3)*S_next
      printed: S_next
    - <<: *step
      label: L
      of: L + lambda2*around - 4*lambda2*L_next + tau*force*S - tau*(mu0 + sigma)*L_next
      printed: L_next
    - <<: *step
      label: I
      of: I + lambda3*around - 4*lambda3*I_next + tau*sigma*L - tau*(mu0 + gamma1)*I_next
      printed: I_next
    - <<: *step
      label: C
      of: >
        C + lambda4*around - 4*lambda4*C_next + tau*mu*omega*nu*C_next + tau*q*gamma1*I
        - tau*(mu0 + mu1 + gamma2)*C_next
      printed: C_next

upp-positivity:
  where: Thm. 5.1, Remark 5.1
  statement: The UPP scheme keeps non-negative data non-negative, whatever the parameters.
  note: >
    S can turn negative where C is above 1/ν. The equations have the same term, so that is not a fault of the
    scheme. C can turn negative only if it grows by its own births and the step is large.
  figures: [fig05-clipped]
  checks:
    - kind: theorem
      each: [S_next, L_next, I_next, C_next]
      symbols: [tau, h, around]
      given: [birth_proviso > 0, loss_proviso > 0]
      holds: X >= 0

positivity-proof:
  where: Thm. 5.1, proof
  statement: The births into S are non-negative since ν is below 1, and the denominator of the step for C is positive.
  checks:
    - {kind: theorem, label: births, given: [birth_proviso > 0], holds: 1 - nu*C >= 0}
    - {kind: theorem, label: denominator, symbols: [tau, h], given: [loss_proviso > 0], holds: below_C > 0}

upp-factors:
  where: (5.16)–(5.19)
  statement: The first formulas of (5.16) to (5.19) are the amplification factors of the UPP scheme.
  note: As in the paper, each state is taken alone with no infection, and s is sin²(ϖ·h/2) along both axes.
  figures: [amplification]
  checks:
    - kind: identity
      <<: *factors
      symbols: [tau, h, s]
      at: {I: 0, C: 0}
      printed:
        S: (1 + 4*lambda1 - 8*lambda1*s)/(1 + 4*lambda1 + tau*(mu0 + gamma3))
        L: (1 + 4*lambda2 - 8*lambda2*s)/(1 + 4*lambda2 + tau*(mu0 + sigma))
        I: (1 + 4*lambda3 - 8*lambda3*s)/(1 + 4*lambda3 + tau*(mu0 + gamma1))
        C: (1 + 4*lambda4 - 8*lambda4*s)/below_C

upp-bounds:
  where: (5.16)–(5.18)
  statement: The factors of S, L and I are within the printed bounds, which are below 1.
  checks:
    - &below-one
      kind: theorem
      each: [S, L, I]
      symbols: [tau, h, s]
      let: {factor: &upp-factor {<<: *factors, entry: [X]}}
      given: [s <= 1]
      holds: abs(factor) < 1
    - {<<: *below-one, label: bound, each: [S], at: {I: 0, C: 0}, holds: [abs(factor) <= bound_S, bound_S < 1]}
    - {<<: *below-one, label: bound, each: [L], holds: [abs(factor) <= bound_L, bound_L < 1]}
    - {<<: *below-one, label: bound, each: [I], holds: [abs(factor) <= bound_I, bound_I < 1]}

upp-bound-chronic:
  where: (5.19)
  statement: The factor of C is within the printed bound, which is below 1 under all conditions.
  note: It can exceed 1 only where C grows in the equations too, so this is no instability of the scheme.
  assumes: subscripts
  checks:
    - {<<: *below-one, each: [C], given: [s <= 1, loss_proviso > 0]}
    - <<: *below-one
      label: bound
      each: [C]
      given: [s <= 1, loss_proviso > 0]
      holds: [abs(factor) <= bound_C, bound_C < 1]

upp-stable:
  where: §5.4
  statement: The UPP scheme is stable under all conditions.
  note: >
    The criterion is the same as for the Crank-Nicolson scheme: all rates, every grid, and every step that resolves
    the state's own rate. Larger steps have their own claim, upp-any-step.
  figures: [amplification]
  checks:
    - {<<: *von-neumann, let: {factor: *upp-factor, r: *own-rate}}

upp-expansion:
  where: (5.25)–(5.43)
  statement: In the UPP scheme, each time derivative is multiplied by 1 + 4·d·τ/h² + τ times the state's loss rate.
  note: The right-hand side that is left has the five-point Laplacian, whose Taylor series the paper prints.
  assumes: subscripts
  checks:
    - <<: *step
      of: (S_next - S)/tau*(1 + 4*d1*tau/h^2 + tau*mu0 + tau*beta*I + tau*epsilon*beta*C + tau*gamma3)
      printed: d1*(around - 4*S)/h^2 + mu*omega*(1 - nu*C) - (mu0 + force + gamma3)*S
    - <<: *step
      label: L
      of: (L_next - L)/tau*(1 + 4*d2*tau/h^2 + tau*(mu0 + sigma))
      printed: d2*(around - 4*L)/h^2 + force*S - (mu0 + sigma)*L
    - <<: *step
      label: I
      of: (I_next - I)/tau*(1 + 4*d3*tau/h^2 + tau*(mu0 + gamma1))
      printed: d3*(around - 4*I)/h^2 + sigma*L - (mu0 + gamma1)*I
    - <<: *step
      label: C
      of: (C_next - C)/tau*(1 + 4*d4*tau/h^2 - tau*mu*omega*nu + tau*(mu0 + mu1 + gamma2))
      printed: d4*(around - 4*C)/h^2 + mu*omega*nu*C + q*gamma1*I - (mu0 + mu1 + gamma2)*C

upp-consistent:
  where: §5.5
  statement: The UPP scheme converges as the grid is refined along τ = h³.
  note: The paper states no order, so any that is clearly above 0 will do.
  figures: [convergence]
  checks:
    - kind: comparison
      let: {order: {run: order-along-cube, of: order, take: min}}
      holds: order > order_slack

# §5.6 and §6: the simulations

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

upp-any-step:
  where: §5.6
  statement: At the paper's rates, the UPP scheme is stable however large the time step.
  checks:
    - {<<: *below-one, each: [S, L, I, C], fixed: all}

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
        upp_error: {run: error-at-end, of: error, where: {scheme: upp, step: 0.005}}
        crank_nicolson_error: {run: error-at-end, of: error, where: {scheme: crank-nicolson, step: 0.005}}
      holds: upp_error <= accuracy_loss*crank_nicolson_error
      words: "its relative error is {upp_error}, against {crank_nicolson_error} for Crank-Nicolson"

steps-stable:
  where: §5.6
  statement: The steps h = 0.1 and τ = 0.005 meet the von Neumann criterion.
  note: >
    The paper says so of the two schemes that it runs. Forward Euler, which it does not run, is just past its limit
    at these steps, as the figure shows.
  figures: [amplification]
  checks:
    - {kind: inequality, label: Crank-Nicolson, run: crank-nicolson-factors, holds: factor <= 1}
    - {kind: inequality, label: UPP, run: upp-factors, holds: factor <= 1}

grid-count:
  where: §5.6
  statement: These steps give 101 points along each side, and 6001 times.
  checks:
    - {kind: identity, label: points, derive: formula, of: (10 - 0)/0.1 + 1, printed: 101}
    - {kind: identity, label: times, derive: formula, of: 30/0.005 + 1, printed: 6001}

initial-nonnegative:
  where: §5.3, §5.6
  statement: The initial data are non-negative, as Thm. 5.1 needs.
  implied: true
  headline: true
  figures: [fig03, fig04]
  checks:
    - {kind: inequality, each: [S, L, I, C], run: crank-nicolson, where: {t: 0}, holds: X >= 0}

initial-walls:
  where: (2.4), §5.6
  statement: The initial data have no slope across the walls, as (2.4) asks.
  implied: true
  note: The problem is well posed all the same, since diffusion removes the slope at once.
  assumes: two_factors
  checks:
    - &wall {kind: identity, label: x = 0, derive: initial, by: [x], at: {x: 0}, printed: {S: 0, L: 0, I: 0, C: 0}}
    - {<<: *wall, label: y = 0, by: [y], at: {y: 0}}

upp-run-nonnegative:
  where: §5.6, Fig. 5
  statement: The UPP scheme gives the paper no negative population to draw.
  implied: true
  figures: [fig05, fig05-clipped]
  checks:
    - {kind: inequality, each: [S, L, I, C], run: upp, where: {t: snapshot}, holds: X >= 0}

diffusion-slows-decline:
  where: Figs. 1a, b and 2a, b
  statement: The susceptible and latent classes fall more slowly with diffusion.
  note: From the same start, the slower fall leaves the larger sum over time.
  figures: [fig01, fig02, fig01-detail]
  checks:
    - kind: comparison
      each: [S, L]
      let:
        with_diffusion: &course {run: crank-nicolson, of: X*weight, space: mean, take: integral}
        without: {<<: *course, run: no-diffusion}
      holds: with_diffusion > without
      words: &both "{with_diffusion} with diffusion, against {without} without"

diffusion-slows-acute:
  where: Fig. 3a, b
  statement: With diffusion, the acute class peaks later and then falls more slowly.
  note: &slower >
    The slower fall leaves the larger share of the peak at t = 30. We read the sharper peak without diffusion as
    an earlier one with a faster fall, and not as a higher one. The mean is taken over values of both signs.
  figures: [fig03, fig03-detail]
  checks:
    - &later
      kind: comparison
      label: time of the peak
      each: [I]
      let:
        with_diffusion: {<<: *course, take: peak-time}
        without: {<<: *course, run: no-diffusion, take: peak-time}
      holds: with_diffusion > without
      words: *both
    - &slower-fall
      kind: comparison
      label: fall
      each: [I]
      let:
        peak: {<<: *course, take: max}
        end: {<<: *course, take: final}
        peak_without: {<<: *course, run: no-diffusion, take: max}
        end_without: {<<: *course, run: no-diffusion, take: final}
      holds: end*peak_without > end_without*peak
      words: "from {peak} to {end} with diffusion, and from {peak_without} to {end_without} without"

diffusion-slows-chronic:
  where: Fig. 4a, b
  statement: With diffusion, the chronic class rises and falls more gradually.
  note: *slower
  figures: [fig04, fig04-detail]
  checks: [{<<: *later, each: [C]}, {<<: *slower-fall, each: [C]}]

diffusion-smooths:
  where: Figs. 1–4, c to f
  statement: Diffusion evens out every state.
  headline: true
  note: Unevenness is the standard deviation over space.
  figures: [fig01, fig02, fig03, fig04, animation]
  checks:
    - &lower
      kind: comparison
      each: [S, L, I, C]
      let:
        with_diffusion: &map {run: crank-nicolson, of: X, where: {t: snapshot}, space: deviation}
        without: {<<: *map, run: no-diffusion}
      holds: with_diffusion < without
      words: *both

diffusion-lowers-peaks:
  where: Figs. 1–4, c to f
  statement: Diffusion lowers the hotspots of every state.
  note: A hotspot is the greatest value over space.
  figures: [fig01, fig02, fig03, fig04]
  checks:
    - <<: *lower
      let: {with_diffusion: &top {<<: *map, space: max}, without: {<<: *top, run: no-diffusion}}

diffusion-lowers-transmission:
  where: Figs. 1–4
  statement: Diffusion makes local outbreaks less intense.
  note: The intensity is the greatest rate of new infections over space.
  checks:
    - kind: comparison
      let: {with_diffusion: &intensity {<<: *top, of: force*S}, without: {<<: *intensity, run: no-diffusion}}
      holds: with_diffusion < without
      words: *both

simulations-fade:
  where: Abstract, §6
  statement: The simulations agree with the threshold, in that R0 is below 1 and the infection fades.
  figures: [fig02, fig03, fig04]
  checks:
    - {kind: comparison, label: R0, let: {R0: {run: analysis, of: R0}}, holds: R0 < 1}
    - kind: comparison
      label: infected
      let:
        at_start: &infected {run: crank-nicolson, of: L + I + C, space: mean, take: initial}
        at_end: {<<: *infected, take: final}
      holds: abs(at_end) < at_start
      words: "their mean goes from {at_start} to {at_end}"

simulations-test-theorem:
  where: Abstract, §6
  statement: The simulated values have an endemic state, as they must if they are to validate Thm. 4.1.
  implied: true
  note: >
    The paper says that the simulations validate its theory, and names no result. Its one theorem on the model is
    about the endemic state. The simulations do not contradict it, and simulations-fade has what they do bear out.
  checks:
    - kind: comparison
      let: {endemic_states: {run: analysis, of: endemic_states}, R0: {run: analysis, of: R0}}
      holds: endemic_states >= 1
      words: "the simulated values have R0 = {R0} and {endemic_states} endemic states"

interventions-curb:
  where: §6
  statement: Vaccination and treatment curb transmission.
  note: >
    No simulation varies them, so we test the model: the true R0 falls as the rates of vaccination γ3 and of
    recovery γ2 rise.
  figures: [sensitivity]
  checks:
    - kind: theorem
      each: [gamma3, gamma2]
      let: {slope: {derive: r0, by: [X]}}
      given: [chronic_loss > 0]
      holds: slope < 0

travelling-waves:
  where: §6
  statement: The system has travelling fronts, which lead from persistent infection to eradication.
  untestable: >
    Only the conclusions speak of them, and of monotone systems. The paper gives no profile, speed or parameter
    values to test.
