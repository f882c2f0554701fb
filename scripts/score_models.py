"""Score the models against bend tests again, for `risk` to quote. It takes a few minutes."""

import json

from chipcal.models.table import SHIPPED
from chipcal.output.files import write_files
from chipcal.solving import Solving
from chipcal.studies.catalogue.measured.routes import Curves
from chipcal.studies.catalogue.measured.shipped import scores, vehicles

if __name__ == "__main__":
    with Solving(progress=True).runner("solves") as runner:
        found = scores(Curves(runner, vehicles()))
    write_files(SHIPPED, {"bend-scores.json": json.dumps(found, indent=1) + "\n"})
