import os

KERNEL = (
    "import numpy; from properties.measures.segments import _first_crossing as f;"
    "print(f(numpy.arange(9.0), 0, 8, 2.0, 1.0), sum(f.stats.cache_misses.values()))"
)


def test_a_damaged_cache_is_rebuilt(python, tmp_path):
    cold = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path)}
    assert [python(KERNEL, env=cold) for _ in range(2)] == ["5 1\n", "5 0\n"]
    for pattern, kept in (("*.nbi", 0), ("*.nbc", 500)):
        (file,) = tmp_path.rglob(pattern)
        file.write_bytes(file.read_bytes()[:kept])
        assert python(KERNEL, env=cold) == "5 1\n"
