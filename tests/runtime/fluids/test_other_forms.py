"""FeOs's and Clapeyron's files for pcp-saft, saft-vr-mie and cpa."""

import json

import pytest

import eosgen

MIE_LIKE = """species,Mw,segment,sigma,epsilon,lambda_r,lambda_a,n_H,n_e,source
water,18.015,1,3.0555,418,35.823,6,2,2,
ethanol,46.07,1.96,3.4914,168.15,7.6134,6,1,1,10.1063/1.4819786
small,30,1,3,100,12,6,0,0,
large,90,2,4,400,19,6,0,0,
"""
MIE_ASSOC = """species1,site1,species2,site2,epsilon_assoc,bondvol
water,H,water,e,1600,496.66e-30
ethanol,H,ethanol,e,2833.7,62e-30
"""
CPA_LIKE = "species,b,a,c1,n_H,n_e\nmethanol,3.09e-5,0.405,0.431,1,1\nacid,4.7e-5,0.91,0.46,0,1\n"
CPA_ASSOC = """species1,site1,species2,site2,epsilon_assoc,bondvol
methanol,e,methanol,H,2957.6,0.0161
acid,e,acid,H,4850,0.0045
"""


@pytest.fixture
def write(tmp_path):
    def files(prefix, title, **tables):
        paths = [tmp_path / f"{prefix}_{kind}.csv" for kind in tables]
        for path, table in zip(paths, tables.values(), strict=True):
            path.write_text(f"Clapeyron Database File\n{title} Parameters\n{table}")
        return paths

    return files


def test_the_name_of_a_mie_file_gives_its_kernel(write):
    files = write("SAFTVRMie15", "SAFTVRMie", like=MIE_LIKE, assoc=MIE_ASSOC)
    read, bundled = (eosgen.load("saft-vr-mie", "water", parameters=p) for p in (files, None))
    assert read.derivatives(400, 5e4).Ar00 == pytest.approx(bundled.derivatives(400, 5e4).Ar00)
    with pytest.raises(eosgen.InputError, match="for kernel='mie', not 'lennard-jones'"):
        eosgen.load("saft-vr-mie", "water", parameters=files, kernel="lennard-jones")
    with pytest.raises(eosgen.InputError, match="fitted with the hard-sphere kernel"):
        eosgen.load("saft-vr-mie", "ethanol", parameters=files)


def test_a_file_that_does_not_say_needs_the_option(write):
    files = write("mine", "SAFTVRMie", like=MIE_LIKE, assoc=MIE_ASSOC)
    with pytest.raises(eosgen.InputError, match="does not say which kernel"):
        eosgen.load("saft-vr-mie", "water", parameters=files)
    eos = eosgen.load("saft-vr-mie", "water", parameters=files, kernel="mie")
    assert eos.parameters["kappa_ab"] == pytest.approx(496.66)


def test_a_mie_pair_s_own_values_become_corrections(write):
    """The rules give 200 (48/49)^(3/2) K and 15."""
    unlike = f"species1,species2,epsilon,lambda_r\nlarge,small,{180 * (48 / 49) ** 1.5},12\n"
    files = write("SAFTVRMie", "SAFTVRMie", like=MIE_LIKE, unlike=unlike)
    values = eosgen.load("saft-vr-mie", ["small", "large"], parameters=files).parameters
    assert (values["k_ij"][0][1], values["gamma_ij"][0][1]) == pytest.approx((0.1, 0.25))


@pytest.mark.parametrize(("title", "radial", "other"), [("sCPA", "KG", "CS"), ("CPA", "CS", "KG")])
def test_the_title_of_a_cpa_file_gives_its_radial_function(write, title, radial, other):
    files = write("mine", title, like=CPA_LIKE, assoc=CPA_ASSOC)
    eos = eosgen.load("cpa", "methanol", parameters=files, Tc=512.6)
    assert (eos.parameters["a0"], eos.parameters["beta"]) == (0.405, 0.0161)
    assert f"radial = {radial!r}" in str(eos)
    with pytest.raises(eosgen.InputError, match=f"for radial={radial!r}, not {other!r}"):
        eosgen.load("cpa", "methanol", parameters=files, Tc=512.6, radial=other)
    with pytest.raises(eosgen.InputError, match="not both kinds of site"):
        eosgen.load("cpa", "acid", parameters=files, Tc=592)


def test_files_of_two_forms_are_refused_together(write):
    files = write("a", "CPA", like=CPA_LIKE) + write("b", "sCPA", assoc=CPA_ASSOC)
    with pytest.raises(eosgen.InputError, match="do not belong together"):
        eosgen.load("cpa", "methanol", parameters=files, Tc=512.6)


def test_clapeyron_s_dipoles_and_its_sites_a_and_b(write):
    like = "species,segment,sigma,epsilon,dipole,n_a,n_b\nol,2,3,200,0,1,2\none,3,3,230,2.9,0,1\n"
    assoc = "species1,site1,species2,site2,epsilon_assoc,bondvol\n"
    assoc += "ol,a,ol,b,2500,0.03\none,b,ol,a,2000,0.02\n"
    files = write("PCPSAFT", "PCPSAFT", like=like, assoc=assoc)
    values = eosgen.load("pcp-saft", ["ol", "one"], parameters=files).parameters
    assert (values["mu"], values["na"], values["nb"]) == ((0, 2.9), (1, 0), (2, 1))
    assert values["epsilon_k_ab_ij"] == ((0, 2000), (0, 0))


def test_feos_s_mie_sets_belong_to_the_hard_sphere_kernel(tmp_path):
    site = {"na": 1, "nb": 1, "rc_ab": 0.41314, "epsilon_k_ab": 2904.7}
    values = {"m": 1.5283, "sigma": 3.3063, "epsilon_k": 167.72, "lr": 8.6556, "la": 6}
    path = tmp_path / "mie.json"
    record = {"identifier": {"name": "methanol"}, **values, "association_sites": [site]}
    path.write_text(json.dumps([record]))
    assert eosgen.load("saft-vr-mie", parameters=path).parameters == {**values, **site}
    with pytest.raises(eosgen.InputError, match="for kernel='hard-sphere', not 'mie'"):
        eosgen.load("saft-vr-mie", parameters=path, kernel="mie")
