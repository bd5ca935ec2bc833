"""The fixed-step schemes in plain NumPy with dense matrices, and two papers' schemes as they are printed."""

import numpy as np


def ghosts(u):
    """The neighbours of each node, as (below, above) along each axis, with mirrored ghost nodes."""
    padded, inside = np.pad(u, 1, mode="reflect"), [slice(1, -1)] * u.ndim
    return [
        tuple(padded[*inside[:axis], side, *inside[axis + 1 :]] for side in (slice(None, -2), slice(2, None)))
        for axis in range(u.ndim)
    ]


def diffusion_matrices(coefficient, lines):
    """For each axis, the matrix of ∂(D ∂u) on the flattened grid. `coefficient` takes a point."""
    shape = tuple(map(len, lines))
    matrices = np.zeros((len(shape), *shape, *shape))
    for node in np.ndindex(shape):
        for axis, line in enumerate(lines):
            for side in (-1, 1):
                other = list(node)
                other[axis] += side if 0 <= node[axis] + side < len(line) else -side
                midpoint = [(along[i] + along[j]) / 2 for along, i, j in zip(lines, node, other, strict=True)]
                weight = coefficient(*midpoint) / (line[1] - line[0]) ** 2
                matrices[axis, *node, *other] += weight
                matrices[axis, *node, *node] -= weight
    return matrices.reshape(len(shape), np.prod(shape), -1)


# One step for one state. Its reaction is gain − loss·u, and all three are flat.


def euler(u, gain, loss, matrices, tau):
    return u + tau * (sum(matrices) @ u + gain - loss * u)


def crank_nicolson(u, gain, loss, matrices, tau):
    u, one = u + tau * (gain - loss * u), np.eye(u.size)
    for matrix in matrices:
        u = np.linalg.solve(one - tau / 2 * matrix, (one + tau / 2 * matrix) @ u)
    return u


def upp(u, gain, loss, matrices, tau):
    centre = np.diag(sum(matrices))
    return (u + tau * (sum(matrices) @ u - centre * u + gain)) / (1 + tau * (loss - centre))


def semi_implicit(u, gain, loss, matrices, tau):
    return np.linalg.solve(np.diag(1 + tau * loss) - tau * sum(matrices), u + tau * gain)


STEPS = {"euler": euler, "crank-nicolson": crank_nicolson, "upp": upp, "semi-implicit": semi_implicit}


def guedri_upp(fields, p, h, tau):
    """Guedri et al. (2025), equations (5.8), (5.10), (5.12) and (5.14)."""
    S, L, I, C = fields
    l1, l2, l3, l4 = (d * tau / h**2 for d in (p.d1, p.d2, p.d3, p.d4))
    nS, nL, nI, nC = (sum(below + above for below, above in ghosts(u)) for u in fields)
    force = p.beta * I + p.epsilon * p.beta * C
    return [
        (S + l1 * nS + tau * p.mu * p.omega * (1 - p.nu * C))
        / (1 + 4 * l1 + tau * (p.mu0 + force + p.gamma3)),
        (L + l2 * nL + tau * force * S) / (1 + 4 * l2 + tau * (p.mu0 + p.sigma)),
        (I + l3 * nI + tau * p.sigma * L) / (1 + 4 * l3 + tau * (p.mu0 + p.gamma1)),
        (C + l4 * nC + tau * p.q * p.gamma1 * I)
        / (1 + 4 * l4 - tau * p.mu * p.omega * p.nu + tau * (p.mu0 + p.mu1 + p.gamma2)),
    ]


def ali_semi_implicit(fields, p, h, tau):
    """Ali et al. (2024), equations (4.5) to (4.11), without the "+ 1" of (4.5), which (4.1) lacks."""
    S, I_l, I, I_c, I_h, _, V = fields
    matrices = diffusion_matrices(lambda x: p.M, [h * np.arange(S.size)])
    force, births = p.omega * I + p.rho * p.omega * I_c, p.Lambda1 * p.Lambda2
    old_and_new = [
        (p.theta * V + births * (1 - p.alpha * I_c), force + p.gamma3 + p.d0 + p.mu),
        (force * S, p.eta1 + p.d0 + p.mu),
        (p.eta1 * I_l, p.beta1 + p.gamma1 + p.d0 + p.mu),
        (p.eta3 * p.gamma1 * I, p.beta2 * p.eta2 + p.d0 + p.d1 - births * p.alpha),
        (p.beta2 * I_c + p.beta1 * I, p.beta3 + p.d0 + p.d2),
        (p.eta2 * I_c + (1 - p.eta3) * p.gamma1 * I + p.beta3 * I_h, p.d0),
        (p.Lambda1 * (1 - p.Lambda2) + p.gamma3 * S, p.theta + p.d0),
    ]
    return [
        semi_implicit(u, old, new * np.ones(u.size), matrices, tau)
        for u, (old, new) in zip(fields, old_and_new, strict=True)
    ]
