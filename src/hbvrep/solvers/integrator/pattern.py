"""The order of elimination for a sparse matrix, and the entries that its LU factors fill."""

from collections.abc import Iterable, Sequence


def eliminate(entries: Sequence[Iterable[int]]) -> tuple[list[int], list[list[int]]]:
    """Pivot on the diagonal where it fills least. Returns the order, and each row's columns in that order."""
    rows = [{i, *row} for i, row in enumerate(entries)]
    below = [{i for i, row in enumerate(rows) if j in row} for j in range(len(rows))]
    ahead = [set(row) for row in rows]
    left, order = set(range(len(rows))), []
    while left:
        pivot = min(left, key=lambda i: ((len(ahead[i]) - 1) * (len(below[i]) - 1), i))
        order.append(pivot)
        left.remove(pivot)
        columns, others = ahead[pivot] - {pivot}, below[pivot] - {pivot}
        for i in others:
            rows[i] |= columns
            ahead[i] |= columns
            ahead[i].remove(pivot)
        for j in columns:
            below[j] |= others
            below[j].remove(pivot)
    place = {i: at for at, i in enumerate(order)}
    return order, [sorted(row, key=place.__getitem__) for row in rows]
