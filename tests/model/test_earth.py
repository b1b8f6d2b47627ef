import numpy as np
import pytest

from taxigui.model.earth import Projection, to_degrees, to_metres


@pytest.mark.parametrize("origin", [(29.99, -95.35), (-33.95, 151.18), (78.25, 15.47), (-16.69, 179.99)])
def test_degrees_and_metres_are_inverses(origin):
    xs, ys = np.random.default_rng(1).uniform(-20_000, 20_000, (2, 100))
    latitudes, longitudes = to_degrees(origin, xs, ys)
    assert np.abs(longitudes).max() <= 180
    assert np.allclose(to_metres(origin, latitudes, longitudes), (xs, ys), rtol=0, atol=1e-6)


def test_a_minute_at_the_equator_has_its_known_length():
    assert Projection((0, 0))(1 / 60, 1 / 60) == (1855.3, 1842.9)
