"""Defaults that only `setup` can work out."""

import numpy as np

from blocktrn import Record


def fill_in(params: Record, **defaults: object) -> None:
    """Set each of these parameters that the deck left out. A tuple becomes an array."""
    for name, value in defaults.items():
        if getattr(params, name) is None:
            setattr(params, name, np.array(value) if isinstance(value, tuple) else value)
