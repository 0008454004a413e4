"""solver.py DESIGN SECONDS

Prints the price of the stock that PackingSolver buys for a plain cut list, or inf for no plan.
"""

import math
import sys
from pathlib import Path

from packingsolver import onedimensional, rectangleguillotine

import cut_list

#: The solver refuses a price of zero.
NEARLY_FREE = 1e-4


def solve(job: cut_list.CutList, seconds: float) -> float:
    solver = rectangleguillotine if job.is_sheet else onedimensional
    sizes = [stock.size for stock in job.stock] + [part.size for part in job.parts]
    unit = math.gcd(*(side for size in sizes for side in size))
    pieces = sum(part.count for part in job.parts)
    stock = [one for one in job.stock if one.count != 0]
    builder = solver.InstanceBuilder()
    goals = solver.Objective
    builder.set_objective(goals.BinPacking if len(stock) == 1 else goals.VariableSizedBinPacking)
    if job.is_sheet:
        builder.set_number_of_stages(3)
        builder.set_cut_type(solver.CutType.NonExact)
        builder.set_first_stage_orientation(solver.CutOrientation.Any)
    for one in stock:
        size = [side // unit for side in one.size]
        builder.add_bin_type(*size, cost=max(one.price, NEARLY_FREE), copies=one.count or pieces)
    for part in job.parts:
        turning = {"oriented": not part.may_turn} if job.is_sheet else {}
        builder.add_item_type(*(side // unit for side in part.size), copies=part.count, **turning)
    parameters = solver.OptimizeParameters()
    parameters.time_limit, parameters.verbosity_level = seconds, 0
    solution = solver.optimize(builder.build(), parameters).solution
    if solution.number_of_items() < pieces:
        return math.inf
    return float(sum(one.price * solution.bin_copies(index) for index, one in enumerate(stock)))


if __name__ == "__main__":
    plain = cut_list.read(Path(sys.argv[1]))
    if plain is None:
        sys.exit(f"{sys.argv[1]} is not a plain cut list")
    print(solve(plain, float(sys.argv[2])))
