import itertools
import json
import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from check_values import load_quietly
from scipy.optimize import brentq, curve_fit, minimize

import eosgen
from eosgen.fitting import FitInterrupted, FitWarning, fit, fit_many, reference_data, running

pytestmark = pytest.mark.filterwarnings("error::eosgen.fitting.FitWarning")

ROOT = Path(__file__).parents[3]
BASIC = ["m", "sigma", "epsilon_k"]


@pytest.fixture(scope="module")
def propane():
    return eosgen.load("pcsaft", "propane")


def saturation_data(eos, hottest=0.95, points=15):
    T = np.linspace(0.55, hottest, points) * eos.critical_point().T
    found = eos.saturation(T=T)
    return {"T": T, "p_sat": found.p, "rho_liquid": found.liquid.rho}


def broad_data(eos):
    critical, saturated = eos.critical_point(), saturation_data(eos, 0.99)
    saturated["rho_vapor"] = eos.saturation(T=saturated["T"]).vapor.rho
    T, p = (each.ravel() for each in np.meshgrid([1.02, 1.1, 1.4], [0.5, 1.1, 1.5, 2.5, 6]))
    pvt = {"T": T * critical.T, "p": p * critical.p}
    constants = {"Tc": critical.T, "pc": critical.p, "rhoc": critical.rho}
    return [saturated, {**pvt, "rho": eos.state(**pvt).rho}, constants]


def noisy(data, level=0.01):
    random = np.random.default_rng(1)
    return {k: v * (1 + level * (k != "T") * random.normal(size=len(v))) for k, v in data.items()}


def off(eos, names, signs):
    return eos.replace(**{n: eos.parameters[n] * (1 + 0.2 * s) for n, s in zip(names, signs)})  # noqa: B905


def assert_recovered(result, truth):
    assert result.converged
    assert result.parameters == pytest.approx({n: truth[n] for n in result.parameters}, rel=1e-6)


@pytest.mark.parametrize("signs", list(itertools.product((-1, 1), repeat=3)))
def test_pcsaft_is_recovered_from_every_corner(propane, signs):
    result = fit(off(propane, BASIC, signs), saturation_data(propane), BASIC)
    assert_recovered(result, propane.parameters)
    if signs == (-1, -1, -1):  # where most points are above the critical temperature
        assert result.failed_trials > 0
        assert "no solution" in repr(result)


RECOVERED = {
    "pcsaft": ("methanol", [*BASIC, "epsilon_k_ab", "kappa_ab"]),
    "qlf-cluster": ("methane", ["v_h", "r", "epsilon_k", "m", "n", "chi"]),
    "saft-vrx": ("CO2", [*BASIC, "lam", "g", "v1", "d1", "delta_eta", "delta_tau"]),
}


@pytest.mark.parametrize("first", [1, -1])
@pytest.mark.parametrize("model", RECOVERED)
def test_all_parameters_are_recovered(model, first):
    fluid, names = RECOVERED[model]
    truth = eosgen.load(model, fluid)
    start = off(truth, names, itertools.cycle((first, -first)))
    assert_recovered(fit(start, broad_data(truth), names), truth.parameters)


@pytest.mark.parametrize("objective", ["global", "prhot"])
def test_the_absolute_objectives_recover_too(propane, objective):
    result = fit(off(propane, BASIC, (1, -1, 1)), broad_data(propane), BASIC, objective=objective)
    assert_recovered(result, propane.parameters)


def test_caloric_data_alone_recover(propane):
    T, p = np.linspace(200, 500, 8), 8e6
    state = propane.state(T=T, p=p)
    data = [{"T": T, "p": p, "cv": state.cv, "cp": state.cp, "w": state.w}]
    data.append({"T": T[:3], "h_vap": propane.saturation(T=T[:3]).h_vap})
    assert_recovered(fit(off(propane, BASIC, (1, -1, 1)), data, BASIC), propane.parameters)


def test_a_binarys_interaction_and_cross_association_are_recovered(tmp_path):
    truth = load_quietly("hr-saft", ["CO2", "methanol"])
    x = np.linspace(0.05, 0.3, 4)
    compositions, data = np.stack([x, 1 - x], axis=-1), []
    for T in (300, 350):
        found = truth.bubble_point(compositions, T=T)
        data.append({"T": T, "p": found.p, "x1": x, "y1": found.vapor.x[:, 0]})
        data.append({"T": T, "p": 2e7, "x1": x, "hE": truth.excess(T, 2e7, compositions).h})
    start = truth.replace(k_ij=0.12, epsilon_k_ab_ij=[[0, 3300], [0, 0]])
    vary = ["k_ij", "epsilon_k_ab_ij[0,1]", "kappa_ab_ij[0,1]"]
    result = fit(start, data, vary)
    assert_recovered(result, dict(zip(vary, (0.15, 2807.63795, 0.003), strict=True)))
    result.save(tmp_path / "pair.json")
    turned = load_quietly("hr-saft", ["methanol", "CO2"], parameters=tmp_path / "pair.json")
    assert turned.parameters["epsilon_k_ab_ij"] == ((0, 0), (result.parameters[vary[1]], 0))
    assert len(result.plot().axes) >= 3


def test_errors_and_correlations_equal_those_of_curve_fit(propane):
    data = noisy(saturation_data(propane))
    measured = np.concatenate([data["p_sat"], data["rho_liquid"]])

    def model(_, *values):
        found = propane.replace(**dict(zip(BASIC, values, strict=True))).saturation(T=data["T"])
        return np.concatenate([found.p, found.liquid.rho])

    sigma = measured * np.repeat([0.02, 0.01 / 3], 15)
    start = [propane.parameters[name] for name in BASIC]
    best, covariance = curve_fit(model, None, measured, start, sigma, ftol=1e-13, xtol=1e-13)
    result = fit(propane, {**data, "u(p_sat)/%": 2}, BASIC, weights={"rho_liquid": 9})
    errors = np.sqrt(np.diag(covariance))
    np.testing.assert_allclose(list(result.parameters.values()), best, rtol=1e-6)
    np.testing.assert_allclose(list(result.uncertainties.values()), errors, rtol=1e-4)
    np.testing.assert_allclose(result.correlations, covariance / np.outer(errors, errors), 1e-4)
    deviations = model(None, *best)[:15] / data["p_sat"] - 1
    expected = (15, 0, abs(deviations).mean(), deviations.mean(), abs(deviations).max())
    assert result.deviations["p_sat"] == pytest.approx(expected, rel=1e-3)


def test_the_global_objective_is_lees_sum_and_reaches_its_minimum(propane):
    data = reference_data("propane", objective="global")

    def lee(values):
        eos = propane.replace(**dict(zip(BASIC, values, strict=True)))
        p_sat, liquid, pvt, *constants = data
        found, critical = eos.saturation(T=p_sat.T), eos.critical_point()
        calculated = [found.p, found.liquid.rho, eos.state(T=pvt.T, p=pvt.p).rho]
        calculated += [critical.T, critical.p, critical.rho]
        pairs = zip(calculated, [p_sat, liquid, pvt, *constants], strict=True)
        return sum(np.mean(abs(ours / series.value - 1)) for ours, series in pairs)

    result = fit(propane, data, BASIC, objective="global")
    best = np.array(list(result.parameters.values()))
    assert result.objective == pytest.approx(lee(best), rel=1e-10)
    nearby = best * (1 + 1e-3 * np.vstack([np.zeros(3), np.eye(3)]))
    polished = minimize(lee, best, method="Nelder-Mead", options={"initial_simplex": nearby})
    assert result.objective <= polished.fun * (1 + 1e-6)


def test_the_prhot_objective_is_the_papers(propane):
    T, p = np.array([250, 300, 300, 400, 500.0]), np.array([5e6, 2e7, 5e5, 9e6, 3e6])
    rho = propane.state(T=T, p=p).rho * [1.002, 0.99, 1.01, 0.97, 1.02]
    result = fit(propane, {"T": T, "p": p, "rho": rho}, ["sigma"], objective="prhot")
    eos = result.eos
    T_cal = [
        brentq(lambda t, k=k: eos.state(T=t, rho=rho[k]).p - p[k], 0.8 * T[k], 1.2 * T[k])
        for k in range(5)
    ]
    ratios = eos.state(T=T, rho=rho).p / p, eos.state(T=T, p=p).rho / rho, T_cal / T
    assert result.objective == pytest.approx(abs(np.array(ratios) - 1).sum() / 5, rel=1e-8)


@pytest.mark.parametrize("loss", ["soft_l1", "huber", "cauchy", "arctan"])
def test_a_robust_loss_resists_a_slip_of_the_pen(propane, loss):
    data = saturation_data(propane)
    data["rho_liquid"] = data["rho_liquid"] * np.where(np.arange(15) == 3, 0.7, 1)
    plain, robust = (fit(propane, data, BASIC, loss=k, loss_scale=0.002) for k in ("linear", loss))
    assert abs(robust.parameters["sigma"] - 3.6184) < abs(plain.parameters["sigma"] - 3.6184) / 10


def test_bounds_hold_and_other_parameters_stay_fixed(propane):
    with pytest.warns(FitWarning, match="m ended at its lower bound, 2.1"):
        result = fit(propane, saturation_data(propane), "m,epsilon_k", bounds={"m": (2.1, None)})
    assert result.parameters["m"] == pytest.approx(2.1)
    assert result.eos.parameters["sigma"] == 3.6184
    assert "not a published set" in repr(result.eos)


def test_a_point_without_a_solution_stays_in_the_objective(propane):
    data = {"T": [250, 300, 500], "p_sat": [2.2e5, 1e6, 9e6]}
    with pytest.warns(FitWarning, match=r"no solution at 1 of 3 points.* T = 500 K"):
        result = fit(propane, data, ["sigma"])  # which does not move Tc
    assert (result.outcome, *result.deviations["p_sat"][:2]) == ("unsolved", 3, 1)
    assert result.objective == pytest.approx((10 * 500 / 375.14003) ** 2 / 3, rel=1e-5)


def test_parameters_that_the_data_leave_free_are_named(propane):
    with pytest.warns(FitWarning, match="do not determine epsilon_k_ab "):
        result = fit(propane, noisy(saturation_data(propane)), [*BASIC, "epsilon_k_ab"])
    assert result.uncertainties["epsilon_k_ab"] == np.inf
    assert result.uncertainties["m"] < 0.1
    with pytest.warns(FitWarning) as caught:
        fit(propane, {"Tc": 370.0}, ["m", "epsilon_k"])
    assert any("do not determine m, epsilon_k" in str(each.message) for each in caught)


def test_running_out_of_evaluations_is_not_convergence(propane):
    with pytest.warns(FitWarning, match="limit of evaluations"):
        result = fit(propane.replace(m=2.5), saturation_data(propane), BASIC, max_evaluations=3)
    assert (result.converged, result.evaluations) == (False, 3)


def test_several_starts_give_the_same_result_on_any_executor(propane):
    data = saturation_data(propane)
    start = propane.replace(sigma=3.0)
    pvt = {"T": data["T"], "p": 5e6, "rho": propane.state(T=data["T"], p=5e6).rho}
    settings = {"starts": 4, "bounds": {"sigma": (3, 4)}}
    serial = fit(start, pvt, BASIC, **settings)
    with ThreadPoolExecutor(2) as pool:
        threaded = fit(start, pvt, BASIC, **settings, executor=pool)
    assert_recovered(serial, propane.parameters)
    assert len(set(serial.starts)) > 1
    assert (threaded.parameters, threaded.starts) == (serial.parameters, serial.starts)


def test_a_saved_result_loads_to_the_same_bits(propane, tmp_path):
    result = fit(propane, noisy(saturation_data(propane)), BASIC)
    result.save(path := tmp_path / "new" / "fit.json")
    assert eosgen.load("pcsaft", "C3H8", parameters=path).parameters == result.eos.parameters
    assert json.loads(path.read_text())["fit"] == result.as_dict()
    assert [each.name for each in path.parent.iterdir()] == ["fit.json"]


@pytest.mark.parametrize(
    "gas", ["argon", eosgen.IdealGas([30, 0.1], 0.05), eosgen.IdealGas(40, 0.05, (100, np.inf))]
)
def test_a_saved_result_keeps_its_ideal_gas(propane, tmp_path, gas):
    result = fit(propane.replace(ideal_gas=gas), saturation_data(propane), BASIC)
    result.save(path := tmp_path / "fit.json")
    before, after = (
        e.state(400, p=1e5) for e in (result.eos, eosgen.load("pcsaft", parameters=path))
    )
    assert (after.h, after.w) == pytest.approx((before.h, before.w), rel=1e-14)
    assert after.h != pytest.approx(propane.state(400, p=1e5).h, rel=0.01)


def test_a_fit_that_stays_far_from_its_data_says_so(propane):
    in_bar = {"T": (data := saturation_data(propane))["T"], "p_sat": data["p_sat"] / 1e5}
    with pytest.warns(FitWarning) as caught:
        fit(propane, in_bar, ["sigma"], bounds={"sigma": (3, 4)})
    assert any("misses p_sat by" in str(each.message) for each in caught)


def test_version_1_of_a_result_opens_and_still_has_its_keys(propane, tmp_path):
    stored = ROOT / "tests" / "data" / "formats" / "fit-v1.json"
    before = json.loads(stored.read_text())
    assert (
        eosgen.load("pcsaft", parameters=stored).parameters["m"] == before["fit"]["parameters"]["m"]
    )
    now = fit(propane, saturation_data(propane), BASIC).as_dict()
    assert set(before["fit"]) <= set(now)
    assert set(before["fit"]["deviations"]["p_sat"]) <= set(now["deviations"]["p_sat"])


def test_an_interrupted_fit_keeps_its_best_set(propane, tmp_path, monkeypatch):
    monkeypatch.setattr(running, "_SECONDS_BETWEEN_SAVES", 0)
    path, seen = tmp_path / "fit.json", []

    def watch(progress):
        # What a killed process would leave behind.
        seen.append((progress.objective, json.loads(path.read_text())["fit"]["objective"]))
        if progress.evaluations == 4:
            raise KeyboardInterrupt

    with pytest.raises(FitInterrupted) as stop:
        fit(
            propane.replace(m=2.4), saturation_data(propane), BASIC, checkpoint=path, progress=watch
        )
    result = stop.value.result
    assert all(best == pytest.approx(saved) for best, saved in seen)
    assert (result.outcome, result.objective) == ("interrupted", pytest.approx(seen[-1][0]))
    assert result.objective < seen[0][0] / 10
    assert eosgen.load("pcsaft", parameters=path).parameters == result.eos.parameters


def test_a_dask_cluster_fits_a_model_whose_file_is_gone(tmp_path):
    from distributed import Client, LocalCluster

    folder = tmp_path / "private"
    folder.mkdir()
    own = eosgen.load(shutil.copy(ROOT / "examples" / "bonded_vdw.py", folder))
    shutil.rmtree(folder)
    truths = [own.replace(a=a, b=b) for a, b in ((0.4, 4e-5), (0.3, 5e-5))]
    jobs = [
        {"eos": own, "data": saturation_data(truth), "vary": ["a", "b"], "starts": 2}
        for truth in truths
    ]
    jobs[1]["checkpoint"] = tmp_path / "second.json"
    options = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": tmp_path}
    with LocalCluster(n_workers=1, processes=True, **options) as cluster, Client(cluster) as client:
        results = fit_many(jobs, client.get_executor())
    for result, truth in zip(results, truths, strict=True):
        assert_recovered(result, truth.parameters)
    assert (
        eosgen.load(own.model, parameters=tmp_path / "second.json").parameters
        == results[1].parameters
    )


def test_the_plot_shows_every_point(propane, tmp_path):
    result = fit(propane, noisy(saturation_data(propane)), BASIC)
    figure = result.plot(tmp_path / "deviations.png")
    for ax, comparison in zip(figure.axes, result.comparisons, strict=True):
        drawn = ax.collections[0].get_offsets()
        np.testing.assert_allclose(drawn.T, [comparison.series.T, 100 * comparison.deviation])
    assert (tmp_path / "deviations.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"vary": []}, "name the parameters to vary"),
        ({"vary": ["epsilon"]}, "Did you mean 'epsilon_k'"),
        ({"objective": "globl"}, "Did you mean 'global'"),
        ({"objective": "prhot"}, "needs densities at given T and p"),
        ({"objective": "global", "loss": "huber"}, "a loss goes with least squares"),
        ({"weights": {"psat": 2}}, "Did you mean 'p_sat'"),
        ({"weights": {"p_sat": -1}}, "zero or more"),
        ({"weights": {"p_sat": 0, "rho_liquid": 0}}, "weight zero"),
        ({"bounds": {"m": (3, 2)}}, "bounds of m"),
        ({"bounds": {"na": (0, 1)}}, "does not vary"),
        ({"starts": 0}, "starts must be"),
        ({"starts": [{"m": -1}]}, "outside its bounds"),
        ({"data": []}, "no data"),
        ({"data": {"T": 300, "p": 1e6, "x1": 0.1}}, "property of a binary"),
        ({"checkpoint": "."}, "not a regular file"),
        ({"eos": "pcsaft"}, "from eosgen.load"),
    ],
)
def test_a_bad_request_is_explained(propane, arguments, message):
    job = {"eos": propane, "data": saturation_data(propane), "vary": BASIC, **arguments}
    with pytest.raises(eosgen.InputError, match=message):
        fit(**job)
    with pytest.raises(eosgen.InputError, match=f"job 0: .*{message}"):
        fit_many([job])


def test_lees_objective_gives_the_critical_constants_a_third_each(propane):
    critical, found = propane.critical_point(), propane.saturation(T=300)
    data = [{"T": 300, "p_sat": found.p / 1.01}, {"Tc": critical.T / 1.03, "pc": critical.p / 1.06}]
    with pytest.warns(FitWarning):
        ours, theirs = (
            fit(propane, data, ["m"], objective=name, max_evaluations=1)
            for name in ("global", "lee")
        )
    assert (ours.objective, theirs.objective) == pytest.approx((0.10, 0.04))


def test_surface_tensions_count_once_kappa0_is_given_or_varies(propane):
    data = saturation_data(propane, points=4)
    data["surface_tension"] = 0.8 * propane.surface_tension(data["T"])
    start = propane.replace(m=2.1)
    assert fit(start, data, ["kappa0", "m"]).parameters == pytest.approx(
        {"kappa0": 0.2, "m": 2.002}
    )
    assert fit(start, data, ["m"], kappa0=0.2).deviations["surface_tension"].largest < 1e-9
    with pytest.warns(FitWarning, match="surface tensions were left out"):
        assert fit(start, data, ["m"]).parameters["m"] == pytest.approx(2.002)
