import os

import numpy as np

from blocktrn import cache


def test_results_are_reused_damage_is_repaired_and_the_oldest_make_room(tmp_path, monkeypatch):
    monkeypatch.setenv("BLOCKTRN_CACHE", str(tmp_path))
    monkeypatch.setattr(cache, "_MOST_BYTES_OF_A_KIND", 20_000)

    def fetch(key, value):
        return cache.cached_arrays("kind", key, lambda: {"x": np.full(1000, value)})["x"][0]

    assert (fetch("a", 1.0), fetch("a", 2.0)) == (1, 1)
    (tmp_path / "kind/a.npz").write_bytes(b"PK\x03\x04 cut short")
    assert fetch("a", 3.0) == 3
    os.utime(tmp_path / "kind/a.npz", (0, 0))
    fetch("b", 4.0), fetch("c", 5.0)
    assert sorted(path.stem for path in (tmp_path / "kind").iterdir()) == ["b", "c"]


def test_changing_the_arrays_does_not_change_the_next_callers(tmp_path, monkeypatch):
    monkeypatch.setenv("BLOCKTRN_CACHE", str(tmp_path))
    for _ in range(3):
        arrays = cache.cached_arrays("test", "key", lambda: {"x": np.zeros(2)})
        assert not arrays["x"].any()
        arrays["x"] += 1
