import pytest
from kicad_files import board, shape

import chipcal


@pytest.fixture
def coupon(write):
    """Write a board of 100 by 40 by 1.6 mm, which starts at (20, 30), with these items."""

    def save(*items, **options):
        outline = shape("rect", start=(20, 30), end=(120, 70))
        return write("coupon.kicad_pcb", board([outline, *items], **options))

    return save


@pytest.fixture
def bend(coupon):
    """Bend the coupon over two rails 90 mm apart, by default with 10 N from below between them."""

    def run(*items, push=None, **options):
        rails = [{"line": [[x, 30], [x, 70]], "kind": "rest", "side": "top"} for x in (25, 115)]
        ram = {"line": [[70, 30], [70, 70]], **(push or {"force": -10})}
        options = {"fixture": {"support": rails, "push": ram}, "tolerance": 0.05} | options
        return chipcal.board_risk(coupon(*items), **options)

    return run
