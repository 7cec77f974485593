import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from blocktrn.components.storage.isotherms import length_beyond


@given(st.lists(st.integers(0, 10), min_size=1, max_size=12), st.sampled_from([0.0, 10.0]), st.booleans())
def test_the_length_beyond_a_limit_is_that_of_the_line_through_the_nodes(nodes, next_in, upwards):
    profile, limit = np.array(nodes, float), 4.5
    line = [next_in, *profile] if upwards else [*profile, next_in]
    fine = np.interp(np.linspace(0, len(nodes), 100_001), range(len(line)), line)
    expected = len(nodes) * np.mean((fine > limit) != (next_in > limit))
    assert length_beyond(profile, limit, next_in, upwards) == pytest.approx(expected, abs=2e-3)
