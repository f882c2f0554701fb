import numpy as np
import pytest

from chipcal.fem.convergence import choose_steps
from chipcal.fem.laws.inelastic import MANDEL, History
from chipcal.fem.models.chip import heating


def test_the_step_error_of_a_first_order_update():
    def changes(steps, halved):
        return {"strain": abs((1 + 0.3 / steps) / (1 + 0.3 / halved) - 1)}

    steps, errors = choose_steps(10, lambda n: 2 * n, changes, 1, 0.01)
    # The error is relative to the finer result, which is itself out by half of it.
    assert errors == pytest.approx({"strain": 0.3 / steps}, rel=0.005)
    assert 0.3 / steps <= 0.01 < 0.3 / (steps / 2)
    # An aim that is out of reach ends with the last steps that were tried, and their own error.
    steps, errors = choose_steps(10, lambda n: 2 * n, changes, 1, 1e-9)
    assert (steps, errors["strain"]) == (160, pytest.approx(0.3 / 160, rel=0.005))


def test_plastic_shear_is_the_engineering_shear_on_the_pads_plane():
    def state(accumulated, strain):
        return History(np.array([strain]) * MANDEL, np.array([accumulated]), None)

    # The pad's normal is y, so only xy and yz count: twice the hypotenuse of 3 and 4.
    out, back = state(20, [1, 6, -7, 3, 4, 9]), state(35, [0, 0, 0, 3, 1, 0])
    means = heating._ramp_strains([out, back])[..., 0]
    assert means == pytest.approx(np.array([[20, 10], [15, 6]]))
