"""The hypervolume of a front."""

from collections.abc import Sequence

Cost = list[float]
Front = list[Cost]

#: The reference point is so many times the worst cost of the fronts that are compared.
REFERENCE = 2.0


def corner(fronts: Sequence[Front], factor: float = REFERENCE) -> Cost:
    costs = [cost for front in fronts for cost in front]
    return [factor * max(column) or 1.0 for column in zip(*costs, strict=True)]


def hypervolume(front: Front, far: Cost) -> float:
    """The share of the box from zero to `far` that the front dominates.

    >>> hypervolume([[1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 1, 1], [3, 0, 0]], [2, 2, 2])
    0.875
    """
    shares = [[value / most for value, most in zip(cost, far, strict=True)] for cost in front]
    return _volume([share for share in shares if max(share) < 1])


def _volume(points: Front) -> float:
    """Slices along the last axis, and adds up the slices."""
    if not points:
        return 0.0
    if len(points[0]) == 1:
        return 1 - min(point[0] for point in points)
    points = sorted(points, key=lambda point: point[-1])
    tops = [point[-1] for point in points[1:]] + [1.0]
    total = 0.0
    below: Front = []
    for (*base, bottom), top in zip(points, tops, strict=True):
        if not any(_covers(other, base) for other in below):
            below = [other for other in below if not _covers(base, other)] + [base]
        total += (top - bottom) * _volume(below)
    return total


def _covers(one: Cost, other: Cost) -> bool:
    return all(a <= b for a, b in zip(one, other, strict=True))


def share(front: Front, best: Front, factor: float = REFERENCE) -> float:
    """The hypervolume of `front` over that of `best`."""
    far = corner([front, best], factor)
    return hypervolume(front, far) / hypervolume(best, far)


def race(traces: Sequence[Sequence[tuple[float, Front]]]) -> list[tuple[float, float]]:
    """For each run, when it first had the hypervolume that all reach, and its own greatest.

    >>> race([[(1, [[3]]), (2, [[1]])], [(5, [[4]]), (7, [[2]]), (9, [[2]])]])
    [(2, 0.75), (7, 0.5)]
    """
    far = corner([trace[-1][1] for trace in traces])
    curves = [[(at, hypervolume(front, far)) for at, front in trace] for trace in traces]
    peaks = [max(volume for _, volume in curve) for curve in curves]
    goal = min(peaks) * (1 - 1e-9)
    times = [next(at for at, volume in curve if volume >= goal) for curve in curves]
    return list(zip(times, peaks, strict=True))
