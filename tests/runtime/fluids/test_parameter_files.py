import json
import math

import numpy as np
import pytest
from paths import DATA

import eosgen
from eosgen.fluids.parameter_files import read_tables

FORMATS = DATA / "formats"

PROPANE = {"m": 2.002, "sigma": 3.6184, "epsilon_k": 208.11}
METHANOL = {"m": 1.5255, "sigma": 3.23, "epsilon_k": 188.9}
SITE = {"na": 1.0, "nb": 1.0, "kappa_ab": 0.035176, "epsilon_k_ab": 2899.5}

LIKE = """Clapeyron Database File,,,,,,,,
PCSAFT Like Parameters [csvtype = like],,,,,,,,
species,DIPPR Number,Mw,segment,sigma,epsilon,n_H,n_e,source
propane~|~n-propane,3,44.1,2.002,3.6184,208.11,0,0,10.1021/ie0003887
"wood spirit~|~methanol",,32.042,1.5255,3.23,188.9,1,1,
water,,18.015,1.0656,3.0007,366.51,1,1,
"""
ASSOC = """Clapeyron Database File,,,,,,
PCSAFT Assoc Parameters,,,,,,
species1,site1,species2,site2,epsilon_assoc,bondvol,source
methanol,H,methanol,e,2899.5,0.035176,
water,e,water,H,2500.7,0.034868,
"""
UNLIKE = """Clapeyron Database File,,,
PCSAFT Unlike Parameters,,,
species1,species2,k,source
methanol,n-propane,0.05,
"""


@pytest.fixture
def write(tmp_path):
    def save(content, encoding="utf-8"):
        text = content if isinstance(content, str) else json.dumps(content)
        path = tmp_path / f"file{len(list(tmp_path.iterdir()))}"
        path.write_bytes(text.encode(encoding))
        return path

    return save


def feos(name, **values):
    return {"identifier": {"name": name}, "molarweight": 44.0, **values}


def own(**parameters):
    fluids = [{"name": "propane", "parameters": parameters}]
    return {"format": "eosgen-parameters", "version": 1, "model": "pcsaft", "fluids": fluids}


def holds(eos, expected):
    return {name: eos.parameters[name] for name in expected} == expected


def test_version_1_of_our_format_opens():
    (table,) = read_tables([FORMATS / "parameters-v1.json"])
    methane, butane = table.fluids
    assert methane.parameters == {"m": 1.0, "sigma": 3.7039, "epsilon_k": 150.03}
    assert (methane.aliases, methane.molar_mass) == (("marsh gas",), 16.043)
    assert butane.options == {"constants": "long"}
    assert table.pairs[0].parameters == {"k_ij": (0.022, 0.022)}
    (gas,) = eosgen.load("pcsaft", "butane", parameters=FORMATS / "parameters-v1.json").ideal_gas
    assert (gas.cp, gas.T_range, gas.source) == ((20.0, 0.26), (200, 600), "a rough line")


@pytest.mark.parametrize(
    "record",
    [
        feos("methanol", **METHANOL, association_sites=[SITE]),
        feos("methanol", **METHANOL, association_sites=[{"id": "OH", "nc": 0, **SITE}], mu=0),
        feos("methanol", model_record={**METHANOL, **SITE, "q": None}, ideal_gas_record={"a": 1}),
        {"identifier": {"cas": "67-56-1", "smiles": "CO"}, **METHANOL, **SITE},
    ],
)
def test_both_layouts_of_feos_give_the_same_fluid(write, record):
    assert holds(eosgen.load("pcsaft", "Methanol", parameters=write([record])), METHANOL | SITE)


def test_a_file_that_feos_wrote_gives_its_helmholtz_energy(write):
    import feos as peer
    import si_units as si

    identifier = peer.Identifier(name="methanol")
    record = peer.PureRecord(identifier, 32.042, **METHANOL, association_sites=[SITE])
    theirs = peer.EquationOfState.pcsaft(peer.Parameters.new_pure(record))
    T = 350 * si.KELVIN
    state = peer.State(theirs, temperature=T, density=23000 * si.MOL / si.METER**3)
    expected = state.molar_helmholtz_energy(peer.Contributions.Residual) / (si.RGAS * T)
    eos = eosgen.load("pcsaft", parameters=write(record.to_json_str()))
    # The two libraries round the universal constants differently.
    assert eos.derivatives(350, 23000).Ar00 == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize(
    "values", [{"k_ij": 0.05}, {"model_record": {"k_ij": 0.05}}, {"model_record": 0.05}]
)
def test_binary_records_of_feos(write, values):
    pure = [feos("propane", **PROPANE), feos("methanol", **METHANOL, **SITE)]
    pair = {"id1": {"name": "carbinol", "cas": "67-56-1"}, "id2": {"name": "propane"}, **values}
    eos = eosgen.load("pcsaft", ["propane", "methanol"], parameters=[write(pure), write([pair])])
    assert eos.parameters["k_ij"] == ((0, 0.05), (0.05, 0))


def test_feos_names_the_cubic_parameters_in_its_own_way(write):
    file = write([feos("propane", tc=369.96, pc=4.25e6, acentric_factor=0.153)])
    eos = eosgen.load("peng-robinson", parameters=file)
    assert holds(eos, {"Tc": 369.96, "pc": 4.25e6, "omega": 0.153})


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"mu": 2.88}, "a dipole moment .* pcsaft has no such term"),
        ({"q": 4.4}, r"\bq\b"),
        ({"epsilon": 200}, "Did you mean 'epsilon_k'"),
        ({"sigma": "3.6"}, "sigma must be a finite number"),
        ({"sigma": 10**400}, "sigma must be a finite number"),
        ({"association_sites": [SITE, SITE]}, "2 kinds of association site"),
        ({"association_sites": [{**SITE, "nc": 1}]}, "nc"),
        ({"model_record": {"m": 3.0}}, "gives 'm' twice"),
    ],
)
def test_a_record_that_would_lose_something_is_refused_alone(write, values, message):
    file = write([feos("odd", **{**PROPANE, **values}), feos("propane", **PROPANE)])
    with pytest.raises(eosgen.InputError, match=message):
        eosgen.load("pcsaft", "odd", parameters=file)
    assert holds(eosgen.load("pcsaft", "propane", parameters=file), PROPANE)


def test_transport_coefficients_are_said_to_be_unused(write):
    file = write([feos("propane", **PROPANE, viscosity=[-0.8, -2.0, -0.3, 0.0])])
    assert "not used: viscosity" in repr(eosgen.load("pcsaft", parameters=file))


def test_files_that_disagree_on_a_fluid_are_an_error(write):
    agreeing = [write(own(**PROPANE)), write([feos("n-propane", **PROPANE)]), write(LIKE)]
    assert holds(eosgen.load("pcsaft", "propane", parameters=agreeing), PROPANE)
    other = write(own(**{**PROPANE, "m": 2.1}))
    with pytest.raises(eosgen.InputError, match=r"\(m = 2.002\) and in .*\(m = 2.1\)"):
        eosgen.load("pcsaft", "propane", parameters=[*agreeing, other])


def test_files_that_disagree_on_a_pair_are_an_error(write):
    pair = {"id1": {"name": "propane"}, "id2": {"name": "methanol"}, "k_ij": 0.06}
    files = [write(each) for each in (LIKE, ASSOC, UNLIKE, [pair])]
    with pytest.raises(eosgen.InputError, match=r"conflicting values of k_ij: 0.06 and 0.05"):
        eosgen.load("pcsaft", ["propane", "methanol"], parameters=files)


@pytest.mark.parametrize(
    ("resave", "encoding"),
    [
        (str, "utf-8"),
        (lambda text: text.replace("\n", "\r\n"), "utf-8-sig"),
        (lambda text: text.replace(",", "\t"), "utf-16"),
        (lambda text: text.replace(",", ";").replace(".", ","), "cp1252"),
        (lambda text: text.replace("\n", "\n,,,\n").replace("segment", " Segment "), "utf-8"),
    ],
)
def test_clapeyrons_three_files_make_one_table(write, resave, encoding):
    files = [write(resave(text), encoding) for text in (UNLIKE, ASSOC, LIKE)]
    assert holds(eosgen.load("pcsaft", "methanol", parameters=files), METHANOL | SITE)
    mixture = eosgen.load("pcsaft", ["C3H8", "methanol"], parameters=files)
    assert holds(mixture, {"k_ij": ((0, 0.05), (0.05, 0)), "kappa_ab": (0, 0.035176)})


def test_sites_without_their_file_are_not_dropped(write):
    with pytest.raises(eosgen.InputError, match=r"line 5: .* add the 'assoc' file"):
        eosgen.load("pcsaft", "methanol", parameters=write(LIKE))
    with pytest.raises(eosgen.InputError, match="needs the 'like' file"):
        eosgen.load("pcsaft", "methanol", parameters=write(ASSOC))


@pytest.mark.parametrize("lost", ["2899.5", "0.035176"])
def test_half_a_bond_is_refused(write, lost):
    files = [write(LIKE), write(ASSOC.replace(lost, ""))]
    with pytest.raises(eosgen.InputError, match="line 4: a bond needs both"):
        eosgen.load("pcsaft", "methanol", parameters=files)


@pytest.mark.parametrize("values", [{"k_ij": None}, {"model_record": {"k_ij": None}}])
def test_a_null_k_ij_is_not_zero(write, values):
    pair = {"id1": {"name": "ethane"}, "id2": {"name": "propane"}, **values}
    with pytest.raises(eosgen.InputError, match="k_ij must be a finite number, not None"):
        eosgen.load("pcsaft", ["ethane", "propane"], parameters=write([pair]))


def test_clapeyrons_cross_association_keeps_its_direction_and_its_strength(write):
    def load(*lines):
        files = [write(LIKE), write(ASSOC + "".join(f"{line},\n" for line in lines))]
        return eosgen.load("pcsaft", ["water", "methanol"], parameters=files)

    # Wolbach and Sandler's rule, as Clapeyron's files spell it out, is the model's own.
    volume = math.sqrt(0.035176 * 3.23**3 * 0.034868 * 3.0007**3) / ((3.23 + 3.0007) / 2) ** 3
    spelt = load(f"methanol,H,water,e,2700.1,{volume}", f"methanol,e,water,H,2700.1,{volume}")
    state = (350, 30000, [0.5, 0.5])
    assert spelt.derivatives(*state).Ar00 == pytest.approx(load().derivatives(*state).Ar00, 1e-13)
    one_way = load("methanol,e,water,H,2800,0.03")
    assert one_way.parameters["epsilon_k_ab_ij"] == ((0, 2800), (0, 0))
    assert "Clapeyron has none" in repr(one_way)
    with pytest.raises(eosgen.InputError, match="give one bond different values"):
        load("methanol,e,water,H,2800,0.03", "water,H,methanol,e,2900,0.03")
    with pytest.raises(eosgen.InputError, match="only bonds between the sites 'H' and 'e'"):
        load("methanol,e1,water,H,2800,0.03")


def test_cross_association_from_feos_gives_its_helmholtz_energy(write):
    import feos as peer
    import si_units as si

    water = {"m": 1.0656, "sigma": 3.0007, "epsilon_k": 366.51}
    site = {**SITE, "nb": 2.0, "epsilon_k_ab": 2500.7}
    pure = [feos("methanol", **METHANOL, association_sites=[SITE])]
    pure += [feos("water", **water, association_sites=[site])]
    pair = {"id1": {"name": "water"}, "id2": {"name": "methanol"}, "k_ij": -0.05}
    pair["association_sites"] = [{"kappa_ab": 0.02, "epsilon_k_ab": 3000}]
    files, names = [str(write(pure)), str(write([pair]))], ["methanol", "water"]
    theirs = peer.EquationOfState.pcsaft(peer.Parameters.from_json(names, *files))
    T, rho, x = 350 * si.KELVIN, 30000 * si.MOL / si.METER**3, np.array([0.4, 0.6])
    state = peer.State(theirs, temperature=T, density=rho, composition=x)
    expected = state.molar_helmholtz_energy(peer.Contributions.Residual) / (si.RGAS * T)
    eos = eosgen.load("pcsaft", names, parameters=files)
    assert eos.derivatives(350, 30000, x).Ar00 == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize("site", [{"kappa_ab": 0, "epsilon_k_ab": 3000}, {"epsilon_k_ab": 0}])
def test_a_pair_that_a_file_gives_no_bond_has_none(write, site):
    pure = [feos(name, **METHANOL, association_sites=[SITE]) for name in ("methanol", "water")]
    pair = {"id1": {"name": "water"}, "id2": {"name": "methanol"}, "association_sites": [site]}
    apart = eosgen.load("pcsaft", ["methanol", "water"], parameters=[write(pure), write([pair])])
    # Of two like fluids that do not bond with each other, each adds what it would beside an inert.
    half, none = (
        apart.replace(na=na).derivatives(350, 2e4, [0.5, 0.5]).Ar00 for na in ([1, 0], [0, 0])
    )
    assert apart.derivatives(350, 2e4, [0.5, 0.5]).Ar00 == pytest.approx(2 * half - none, rel=1e-12)


def test_clapeyrons_columns_mean_what_the_model_needs(write):
    bond = "species1,site1,species2,site2,epsilon_assoc,bondvol\n{0},H,{0},e,{1}\n".format
    like = write("species,segment,sigma,epsilon,lambda,n_e,n_H\nwater,1,3.036,253.3,1.8,2,2\n")
    water = eosgen.load("saft-vr", parameters=[like, write(bond("water", "1366,1.028E-30"))])
    assert water.parameters == pytest.approx(dict(eosgen.load("saft-vr", "water").parameters))
    with pytest.raises(eosgen.InputError, match="takes bondvol as a volume in m3"):
        eosgen.load("saft-vr", parameters=[like, write(bond("water", "1366,0.03"))])

    files = [
        write(
            "species,segment,c,vol,epsilon,n_H,n_e\nargon,1,0,16.29,150.86,0,0\n"
            "methanol,1.776,10,12,216.13,1,1\nwater,1.179,1,10,528.17,2,1\n"
        ),
        write(bond("methanol", "2714,0.0486") + "water,H,water,e,1809,0.01593\n"),
    ]
    mixture = eosgen.load("hr-saft", ["argon", "methanol"], parameters=files)
    assert holds(mixture, {"u0_k": (150.86, 216.13), "e_k": (0, 10), "kappa_ab": (0, 0.0486)})
    with pytest.raises(eosgen.InputError, match="na = 2, nb = 1, but hr-saft always has na = 1"):
        eosgen.load("hr-saft", "water", parameters=files)

    for omega in ("acentricfactor", "w"):
        critical = write(f"species,Tc,Pc,Vc,{omega}\nargon,150.86,4.9E+06,7.87E-05,0\n")
        cubic = eosgen.load("peng-robinson", parameters=critical)
        assert holds(cubic, {"Tc": 150.86, "pc": 4.9e6, "omega": 0})


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        ("[]", "holds no records"),
        ({**own(), "fluids": []}, "holds no records"),
        (LIKE.partition("propane")[0], "holds no records"),
        ('{"format": ', "not valid JSON"),
        ("[" * 100_000, "not valid JSON"),
        ('{"format": 1, "format": 2}', "gives 'format' twice"),
        ("T,p\n1,2\n", "neither JSON nor a table of Clapeyron's"),
        ({**own(**PROPANE), "version": 2}, "a later release reads it"),
        ({**own(**PROPANE), "fluid": []}, "Did you mean 'fluids'"),
        ({**own(**PROPANE), "model": "ssaft"}, "is for ssaft"),
        (own(m=2.002, sigma=3.6184), "no value for epsilon_k"),
        (own(**PROPANE, kapa_ab=0.1), "Did you mean 'kappa_ab'"),
        ([{"identifier": "CH3", "m": 0.6}], "group contributions"),
        (LIKE.replace("3.6184", "3.6x"), "line 4: sigma must be a number"),
        (LIKE.replace("DIPPR Number", "dipole"), "dipole"),
        (LIKE.replace("DIPPR Number", "m"), "two columns give m"),
        (" " * 10_000_001, "larger than 10 MB"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_faulty_file_gets_its_cause(write, content, message):
    with pytest.raises(eosgen.InputError, match=message):
        eosgen.load("pcsaft", "propane", parameters=write(content))


def own_file(**fields):
    record = {"name": "ethane", "parameters": {"m": 1.6, "sigma": 3.5, "epsilon_k": 191}, **fields}
    return {"format": "eosgen-parameters", "version": 1, "fluids": [record]}


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"Cp": 30}, "heat_capacity.*Cp"),
        ({"cp": "30"}, "ethane in .*heat_capacity: cp"),
        ({"cp": 30, "T_range": [500, 100]}, "heat_capacity: T_range"),
        ({"cp": 30, "source": 3}, "heat_capacity: source must be text"),
        (30, "heat_capacity"),
    ],
)
def test_a_faulty_heat_capacity_is_named(write, given, message):
    with pytest.raises(eosgen.InputError, match=message):
        eosgen.load("pcsaft", parameters=write(own_file(heat_capacity=given)))


def test_a_default_that_is_spelt_out_is_no_disagreement(write, tmp_path):
    spelt = own_file()
    spelt["fluids"][0]["parameters"]["kappa_ab"] = 0
    (other := tmp_path / "other.json").write_text(json.dumps(spelt))
    assert (
        eosgen.load("pcsaft", "ethane", parameters=[write(own_file()), other]).parameters["m"]
        == 1.6
    )
