"""Fit the loop for chips again, from the shipped constants. Run it in a clone.

With --solve, first solve the creep cases again, which takes about an hour and a half on two cores.
"""

import json
import sys

from chipcal.calibration.creep.cases import GROUPS, creep_cases
from chipcal.calibration.creep.fit import fit_loop
from chipcal.calibration.creep.results import SHIPPED_RESULTS, read_creep_results, solve_cases
from chipcal.calibration.fe_results import results_text
from chipcal.fatigue.calibrated import SHIPPED_LOOP, shipped_loop
from chipcal.inputs.stored import values_of
from chipcal.output.files import write_files
from chipcal.solving import Solving

if __name__ == "__main__":
    if sys.argv[1:] not in ([], ["--solve"]):
        sys.exit(__doc__)
    if sys.argv[1:]:
        with Solving(progress=True).runner("cycles") as runner:
            record = solve_cases([case for role in GROUPS for case in creep_cases(role)], runner)
        write_files(SHIPPED_RESULTS.parent, {SHIPPED_RESULTS.name: results_text(record)})
    rows = read_creep_results(("fitted", "coarse"))
    table = fit_loop(rows, values_of(shipped_loop()["constants"]))
    write_files(SHIPPED_LOOP.parent, {SHIPPED_LOOP.name: json.dumps(table, indent=1) + "\n"})
