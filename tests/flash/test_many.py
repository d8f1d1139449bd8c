"""Flashes on arrays."""

import tracemalloc

import numpy as np
import pytest

from reference import cases
from thermo_pkg import InputError, NoSolutionError, PropertyPackage, Q

FLUID = cases.FLUIDS["Water-C1-C8"]
PACKAGE, Z = cases.package(FLUID), FLUID["z"]


@pytest.mark.parametrize("threads", [1, 3])
def test_a_grid_equals_single_flashes(threads):
    T, P = np.linspace(600, 280, 40)[:, None], np.geomspace(1e4, 3e7, 30)
    grid = PACKAGE.si.flash_many(Z, T=T, P=P, threads=threads)
    assert (grid.T.shape, grid.fractions.shape, grid.x.shape) == ((40, 30), (40, 30, 3), (40, 30, 3, 3))
    assert set(grid.n_phases.ravel()) == {1, 2, 3}
    for i, j in np.ndindex(8, 6):
        at = 5 * i + 4, 5 * j
        one = PACKAGE.si.flash(Z, T=T[at[0], 0], P=P[at[1]])
        padding = 3 - len(one.phases)
        assert grid.kinds[at].tolist() == [phase.kind for phase in one.phases] + [""] * padding
        np.testing.assert_allclose(grid.x[at], [phase.x for phase in one.phases] + [[0, 0, 0]] * padding, rtol=1e-11)
        for name in ("vapor_fraction", "H", "S", "V", "U", "G", "Cp", "Cp_equilibrium"):
            assert getattr(grid, name)[at] == pytest.approx(getattr(one, name), rel=1e-11)
            assert getattr(grid[at], name) == pytest.approx(getattr(one, name), rel=1e-11)


def test_each_state_may_have_its_own_feed():
    feeds = np.array([[1.0, 0, 0], [0, 2, 2], [1, 1, 1], [0, 0, 3]])
    states = PACKAGE.si.flash_many(feeds, T=350.0, P=1e6)
    back = PACKAGE.si.flash_many(feeds, P=1e6, H=states.H)
    assert back.T == pytest.approx([350] * 4, rel=1e-10)
    assert np.einsum("sk,ski->si", back.fractions, back.x) == pytest.approx(feeds / feeds.sum(1)[:, None], abs=1e-12)


def test_arrays_may_be_strided_views():
    table = np.column_stack([Z, [300.0, 400.0, 500.0], [1e5, 1e6, 5e6]])
    states = PACKAGE.si.flash_many(table[:, 0], T=table[:, 1], P=table[::-1, 2])
    assert states.H.tolist() == PACKAGE.si.flash_many(Z, T=[300, 400, 500], P=[5e6, 1e6, 1e5]).H.tolist()


def test_enthalpies_and_entropies_per_mass_give_back_one_to_three_phases():
    package, z = PropertyPackage(["methane", "n-octane", "water"]), [0.5, 0.4, 0.1]
    states = package.flash_many(z, T=Q([600.0, 420.0, 300.0], "K"), P="10 bar")
    back = package.flash_many(z, H=states.per_mass.H, S=states.per_mass.S)
    assert back.n_phases.tolist() == [1, 2, 3]
    assert back.T.m_as("K") == pytest.approx([600, 420, 300], rel=1e-9)
    assert back.P.m_as("bar") == pytest.approx([10] * 3, rel=1e-9)


def test_a_failed_point_raises_or_is_masked():
    T = [400.0, 2000.0, np.nan, 380.0]
    with pytest.raises(NoSolutionError, match=r"At index \[1\]: There is no dew point"):
        PACKAGE.si.flash_many(Z, T=T, vapor_fraction=1)
    states = PACKAGE.si.flash_many(Z, T=T, vapor_fraction=1, errors="mask")
    assert states.converged.tolist() == [True, False, False, True]
    assert np.isnan(states.H).tolist() == [False, True, True, False]
    assert "T is nan" in states.errors[(2,)]
    assert states.P[3] == PACKAGE.si.flash(Z, T=380.0, vapor_fraction=1).P
    with pytest.raises(InputError, match="no dew point"):
        states[1]


def test_units_and_empty_arrays():
    states = PACKAGE.flash_many(Z, T=Q([20.0, 80.0], "degC"), P="2 bar")
    assert states.T.m_as("K") == pytest.approx([293.15, 353.15])
    assert [state.P.m_as("bar") for state in states] == pytest.approx([2, 2])
    assert PACKAGE.si.flash_many(Z, T=[], P=1e5).V.shape == (0,)


def test_shapes_that_do_not_broadcast_are_named():
    with pytest.raises(InputError, match=r"T \(2,\), P \(3,\)"):
        PACKAGE.si.flash_many(Z, T=[300, 310], P=[1e5, 2e5, 3e5])


@pytest.mark.parametrize("name", ["Y8", "MY10", "condensate-10", "Water-C1-C8"])
def test_states_in_lanes_get_the_numbers_of_single_flashes_whatever_their_neighbours(name):
    fluid = cases.FLUIDS[name]
    si, rng = cases.package(fluid).si, np.random.default_rng(1)
    T, P = rng.uniform(150, 650, 600), 10 ** rng.uniform(4, 7.5, 600)
    feeds = np.array(fluid["z"]) * rng.uniform(0.5, 2, (600, len(fluid["z"])))
    feeds[rng.random(600) < 0.1, 1] = 0  # a state with fewer compounds cannot join the others
    T[::97] = np.nan
    states = si.flash_many(feeds, T=T, P=P, threads=1, errors="mask")
    assert states.converged.tolist() == np.isfinite(T).tolist()
    assert not states.x[~states.converged].any()
    for i in np.flatnonzero(states.converged):
        one = si.flash(feeds[i], T=T[i], P=P[i])
        phases = one.phases
        assert states.z[i].tolist() == one.z.tolist()
        np.testing.assert_allclose(states.x[i, : states.n_phases[i]], [phase.x for phase in phases], rtol=1e-9)
        assert not states.x[i, len(phases) :].any()
    order = rng.permutation(600)
    shuffled = si.flash_many(feeds[order], T=T[order], P=P[order], threads=2, errors="mask")
    assert shuffled.x.tolist() == states.x[order].tolist()
    for spec in "HS":
        back = si.flash_many(feeds, P=P, **{spec: getattr(states, spec)}, threads=1, errors="mask")
        np.testing.assert_allclose(back.T, T, rtol=1e-9)
        assert back.n_phases.tolist() == states.n_phases.tolist()


@pytest.mark.parametrize("fraction", [0, 1])
def test_a_batch_finds_a_second_phase_a_hair_inside_the_envelope(fraction):
    fluid = cases.FLUIDS["Y8"]
    si, z = cases.package(fluid).si, fluid["z"]
    boundary = si.flash_many(z, P=np.linspace(1e6, 1.9e7, 40), vapor_fraction=fraction)
    inward = 1e-7 * (1 - 2 * fraction)
    assert (si.flash_many(z, T=boundary.T * (1 + inward), P=boundary.P).n_phases == 2).all()
    assert (si.flash_many(z, T=boundary.T * (1 - inward), P=boundary.P).n_phases == 1).all()


@pytest.mark.filterwarnings("ignore::thermo_pkg.ThermoWarning")
@pytest.mark.parametrize("trace", [1e-8, 2e-12, 1e-14, 1e-18])
def test_a_nearly_pure_fluid_has_a_state_at_every_pressure_around_its_boiling_point(trace):
    si, offsets = PropertyPackage(["CO2", "n-decane"], "SRK-2019").si, np.geomspace(1e-1, 1e-13, 200)
    P = si.saturation("CO2", T=192.0).P * np.concatenate([1 - offsets, 1 + offsets[::-1]])
    boiled = si.flash_many([1, trace], T=192.0, P=P).vapor_fraction
    assert (boiled[0], boiled[-1]) == pytest.approx((1, 0), abs=1e-3)
    assert np.diff(boiled).max() < 1e-9


def test_more_states_than_memory_holds_are_refused_before_any_is_taken():
    pkg = PropertyPackage(["methane", "n-butane"], "PR", kij=0)
    row, column, view = np.full(10**5, 300.0), np.full((10**5, 1), 300.0), np.broadcast_to(300, 10**12)
    feeds = np.ones((10**5, 1, 2))
    calls = [
        lambda: pkg.si.flash_many([1, 1], T=column, P=row),
        lambda: pkg.si.flash_many([1, 1], T=view, P=1e5),
        lambda: pkg.si.flash_many(np.broadcast_to([1, 1], (10**12, 2)), T=300.0, P=1e5),
        lambda: pkg.si.flash_many({"methane": row, "n-butane": column}, T=300.0, P=1e5),
        lambda: pkg.si.flash_many(feeds, T=300.0, density=row),
        lambda: pkg.flash_many([1, 1], T=Q(view, "K"), P="1 bar"),
        lambda: pkg.flash_many(feeds, P="1 bar", H=Q(row, "J/kg")),
    ]
    pkg.flash([1, 1], T="300 K", P="1 bar")
    tracemalloc.start()
    try:
        for call in calls:
            with pytest.raises(InputError, match=r"e\+1[02] states, which need at least .* GB"):
                call()
        assert tracemalloc.get_traced_memory()[1] < 5e7
    finally:
        tracemalloc.stop()
