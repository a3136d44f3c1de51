import inspect
import json
import math
import os
import pickle
import subprocess
import sys

import numpy as np
import pytest
from numba import config, njit

import jostle
from jostle import fast
from jostle.fast import vector_operations
from jostle.numerics import square_wells

WELLS = {"depth": 4, "depth2": 4, "gap": 3, "coupling": 0.1}


def python(code, **environment):
    command = [sys.executable, "-c", code]
    return subprocess.run(command, env=os.environ | environment, capture_output=True, text=True)


def test_every_function_is_there_with_the_same_arguments():
    public = [
        n
        for n, f in vars(square_wells).items()
        if getattr(f, "__module__", "") == square_wells.__name__
    ]
    assert sorted(public) == fast.__all__
    for name in public:
        twin = getattr(fast, name)
        assert inspect.signature(twin) == inspect.signature(getattr(jostle, name))
        assert pickle.loads(pickle.dumps(twin)) is twin


@pytest.mark.external
def test_validate_covers_every_path(cli):
    run = cli("validate", "--points", "6", "--json")
    assert run.status == 0
    paths = {kernel["name"]: list(kernel["paths"]) for kernel in json.loads(run.out)["kernels"]}
    assert all(paths[name] == ["array", "scalar", "compiled", "njit"] for name in fast.__all__)


def test_the_reference_table(reference_rows):
    for name, l, arguments, real, imag, condition in reference_rows:
        expected = complex(float(real), float(imag))
        (value,) = getattr(fast, name)(l, **{a: [x] for a, x in arguments.items()})
        assert abs(value - expected) <= 1e-12 * condition * abs(expected), (name, l, arguments)


@pytest.mark.parametrize("name", ["phase_shift", "jost_matrix", "overlap", "inelastic_phase_exact"])
def test_neighbours_in_other_regimes_and_ragged_ends(name):
    rng = np.random.default_rng(0)
    for size in (0, 1, 15, 16, 17, 100):
        values = {a: rng.uniform(-40, 40, size) for a in WELLS} | {
            "k": 10 ** rng.uniform(-3, 2, size)
        }
        given = {
            a: values[a] for a in inspect.signature(getattr(fast, name)).parameters if a != "l"
        }
        found, expected = (getattr(module, name)(3, **given) for module in (fast, jostle))
        np.testing.assert_allclose(found, expected, rtol=1e-9, strict=True)


def test_threads_give_the_bits_of_one_thread(monkeypatch):
    k, depth = np.linspace(0, 30, 100_003, dtype=np.float32)[::-1, None], np.arange(-1, 3)
    tables = []
    for threads in (1, 2):
        monkeypatch.setattr(config, "NUMBA_NUM_THREADS", threads)
        tables.append(fast.jost(2, k, depth=depth))
    assert np.array_equal(*tables)
    np.testing.assert_allclose(tables[1], jostle.jost(2, k, depth=depth), rtol=1e-12)


def test_special_values_are_those_of_the_plain_functions():
    k = np.array([800j, 2j, math.nan, 3e7, 1e12, 0])
    k.flags.writeable = False
    np.testing.assert_allclose(fast.jost(0, k, depth=4), jostle.jost(0, k, depth=4), rtol=1e-7)
    np.testing.assert_allclose(*(m.jost_matrix(0, [0, 1], **WELLS) for m in (fast, jostle)))


@pytest.mark.parametrize(
    ("l", "k", "depth"),
    [
        (51, [1], 4),
        (True, 1, 4),
        (0, [1j], 4),
        (0, [1, -2], 4),
        (0, [1, 2], [1, 2, 3]),
        (0, "1", 4),
    ],
)
def test_the_errors_are_the_same(l, k, depth):
    messages = []
    for module in (jostle, fast):
        with pytest.raises(jostle.InputError) as error:
            module.phase_shift(l, k, depth=depth)
        messages.append(str(error.value))
    assert messages[0] == messages[1]


@njit
def inside(l, k, depth):
    return fast.jost(l, k, depth=depth)


@pytest.mark.parametrize(
    ("l", "k", "depth"),
    [(2, 1.3, 19), (0, 800j, 4), (7, math.nan, 4), (1, np.linspace(0, 2, 6).reshape(2, 3), 9)],
)
def test_inside_njit(l, k, depth):
    np.testing.assert_allclose(inside(l, k, depth), jostle.jost(l, k, depth=depth), rtol=1e-13)


def test_a_matrix_and_its_errors_inside_njit():
    @njit
    def matrix(l, k):
        return fast.coupled_s_matrix(l, k, coupling=0.1, gap=3, depth2=4, depth=4)

    np.testing.assert_allclose(
        matrix(1, 0.5), jostle.coupled_s_matrix(1, 0.5, **WELLS), strict=True
    )
    for l, k, message in [
        (1, -0.5, "needs k >= 0, not -0.5"),
        (-1, 1.0, "not -1"),
        (51, 1.0, "51"),
    ]:
        with pytest.raises(jostle.InputError, match=message):
            matrix(l, k)


@pytest.mark.external
def test_a_parallel_loop_of_the_users_and_both_caches(tmp_path):
    (tmp_path / "mine.py").write_text(
        "from numba import njit, prange\n"
        "from jostle import fast\n"
        "@njit(parallel=True, cache=True)\n"
        "def total(waves):\n"
        "    result = 0.0\n"
        "    for l in prange(waves):\n"
        "        result += fast.scattering_length(l, depth=4.0)\n"
        "    return result\n"
    )
    code = (
        "import mine; from jostle.fast.compiling import over_arrays\n"
        "loop = over_arrays('scattering_length', False)\n"
        "print(mine.total(5), len(mine.total.stats.cache_hits), len(loop.stats.cache_hits))"
    )
    places = {"PYTHONPATH": str(tmp_path), "NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    expected = sum(jostle.scattering_length(l, depth=4) for l in range(5))
    for hits in "01":
        run = python(code, **places)
        assert not run.stderr
        value, *counts = run.stdout.split()
        assert (float(value), counts) == (pytest.approx(expected, rel=1e-14), [hits, hits])


@pytest.mark.parametrize(("name", "scale"), [("jost", 1 + 0.1j), ("inelastic_phase_exact", 1)])
def test_the_extended_arithmetic_is_compiled_too(name, scale):
    rng = np.random.default_rng(0)
    values = {a: rng.choice([-1, 1], 600) * 10 ** rng.uniform(2, 5, 600) for a in WELLS}
    values["k"] = scale * 10 ** rng.uniform(2.7, 3.3, 600)
    given = {a: values[a] for a in inspect.signature(getattr(fast, name)).parameters if a != "l"}
    for l in (0, 33):
        found, expected = (getattr(module, name)(l, **given) for module in (fast, jostle))
        np.testing.assert_allclose(found, expected, rtol=1e-12)
        assert (found != expected).any()  # so it was not NumPy that took over


@pytest.mark.external
def test_callers_that_other_processes_cached_keep_their_own_quantities(tmp_path):
    names = ("phase_shift", "cross_section")
    (tmp_path / "mine.py").write_text(
        "from numba import njit\nfrom jostle import fast\n"
        + "".join(
            f"@njit(cache=True)\ndef {name}(k):\n    return fast.{name}(1, k, depth=9.0)\n"
            for name in names
        )
    )
    places = {"PYTHONPATH": str(tmp_path), "NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    calls = [f"print(mine.{name}(numpy.ones(1))[0], mine.{name}(1.0))" for name in names]
    for call in (*calls, "; ".join(calls)):
        run = python(f"import mine, numpy; {call}", **places)
    expected = [getattr(jostle, name)(1, 1, depth=9) for name in names for _ in range(2)]
    assert list(map(float, run.stdout.split())) == pytest.approx(expected, rel=1e-13)


def test_the_decimal_context_does_not_reach_the_compiled_code():
    code = "from jostle.fast import vector_operations as v; print(v._QUARTER_TURN, v._LOG_2)"
    coarse = python(f"import decimal; decimal.getcontext().prec = 6; {code}")
    assert coarse.stdout == f"{vector_operations._QUARTER_TURN} {vector_operations._LOG_2}\n"


CALLS = """
from jostle import fast
print(*(f(0, depth=[d])[0] for f in [fast.scattering_length] * 2 for d in (4, -1e6)))
"""


def falls_back(run):
    expected = [jostle.scattering_length(0, depth=depth) for depth in (4, -1e6)] * 2
    assert list(map(float, run.stdout.split())) == pytest.approx(expected, rel=1e-14)
    return run.returncode == 0 and run.stderr.count("jostle.fast uses NumPy") == 1


def test_with_numba_switched_off_numpy_takes_over():
    assert falls_back(python(CALLS, NUMBA_DISABLE_JIT="1", PYTHONWARNINGS="always"))


@pytest.mark.external
@pytest.mark.parametrize("damage", ["truncated", "unwritable"])
def test_with_a_broken_cache_numpy_takes_over(tmp_path, damage):
    assert not python(CALLS, NUMBA_CACHE_DIR=str(tmp_path)).stderr
    for path in tmp_path.rglob("*.nbc"):
        if damage == "truncated":
            path.write_bytes(path.read_bytes()[:100])
        else:  # permissions would not stop root
            path.unlink()
            path.mkdir()
    assert falls_back(python(CALLS, NUMBA_CACHE_DIR=str(tmp_path)))


@pytest.mark.external
def test_without_numba_the_import_says_what_to_install():
    code = "import sys, pydoc; sys.modules['numba'] = None; import jostle; pydoc.render_doc(jostle)"
    assert "'jostle[fast]'" in python(code + "; import jostle.fast").stderr.splitlines()[-1]
    assert not python(code).stderr
