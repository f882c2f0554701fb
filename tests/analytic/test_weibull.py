import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from chipcal.analytic import weibull
from chipcal.analytic.rosette import principal_strain, strain_along
from chipcal.analytic.strengths import STRENGTHS
from chipcal.specimen.ceramics import BULK_DIELECTRICS


@pytest.mark.parametrize(("stress", "printed"), [(66.41748, "2.47550"), (81.63912, "7.50171")])
def test_section_10_6_to_its_printed_digits(stress, printed):
    tdk = STRENGTHS["tdk"]
    share = weibull.failure_probability(stress, tdk.strength, tdk.modulus, 1.524 / tdk.width)
    assert f"{100 * share:.5f}" == printed


@pytest.mark.parametrize(("name", "printed"), [("C0G", 18.6), ("X7R", 9.8), ("Z5U", 19.2)])
def test_flaw_sizes_of_table_17(name, printed):
    stress, _, toughness = BULK_DIELECTRICS[name]
    flaw = weibull.flaw_size(toughness, stress)
    assert round(1000 * flaw, 1) == printed
    assert weibull.fracture_stress(toughness, flaw) == pytest.approx(stress)


def test_table_17_gives_medians():
    bulk = STRENGTHS["bulk-x7r"]
    assert weibull.failure_probability(166, bulk.strength, bulk.modulus) == pytest.approx(0.5)


@given(st.floats(1e-15, 0.999), st.floats(1, 40), st.floats(0.05, 20))
def test_the_inverse_holds_far_into_the_tail(share, modulus, ratio):
    stress = weibull.stress_at(share, 100, modulus, ratio)
    back = weibull.failure_probability(stress, 100, modulus, ratio)
    assert back == pytest.approx(share, rel=1e-9, abs=0)


@given(st.floats(1, 300), st.floats(1, 40))
def test_a_chip_three_times_as_wide_is_three_chips(stress, modulus):
    one = stats.weibull_min.cdf(stress, modulus, scale=100)
    wide = weibull.failure_probability(stress, 100, modulus, 3)
    assert wide == pytest.approx(weibull.any_failure(one, 3), rel=1e-9, abs=0)


def test_compression_cracks_nothing_and_overload_everything():
    assert weibull.failure_probability(np.array([-50, 1e200]), 100, 5.5).tolist() == [0, 1]


@given(*[st.floats(-1, 1)] * 3, st.floats(-360, 360))
def test_rosette_against_the_strain_tensor(xx, yy, xy, angle):
    tensor = np.array([[xx, xy], [xy, yy]])

    def normal(degrees):
        axis = np.array([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))])
        return axis @ tensor @ axis

    grids = normal(0), normal(45), normal(90)
    assert strain_along(*grids, angle) == pytest.approx(normal(angle), abs=1e-12)
    assert principal_strain(*grids) == pytest.approx(np.linalg.eigvalsh(tensor)[1], abs=1e-12)
