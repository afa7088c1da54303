"""The exported C, under the compilers, flags and languages that embedders have."""

import re
import shutil
from pathlib import Path

import numpy as np
import pytest
from paths import ROOT
from toolchain import C99, CXX17, attempt, generate, run, run_c, tool

import eosgen
from eosgen.export.prefix import code_only

PROGRAMS = Path(__file__).with_name("programs")
PREFIXES = ("co2", "blend")
SANITIZERS = ["-fsanitize=address,undefined,float-cast-overflow", "-fno-sanitize-recover=all"]
BLEND = ("peng-robinson", "--fluid=methane", "--fluid=butane", "--set=k_ij=0.02")
CO2 = ("pcsaft", "--fluid=CO2")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """A pure fluid and a mixture, with all their parts."""
    folder = tmp_path_factory.mktemp("exported")
    generate(folder, *CO2, "--fluid=water", "--pure", "--prefix=co2", "--fortran", "--order=4")
    return generate(folder, *BLEND, "--prefix=blend", "--fortran", "--order=3")


@pytest.fixture(scope="module")
def objects(folder):
    """As an embedder would build them. Some of GCC's warnings need the optimiser."""
    run(*tool("gcc"), *C99, "-O2", "-march=native", "-c", "co2.c", "blend.c", cwd=folder)
    return [folder / "co2.o", folder / "blend.o"]


@pytest.fixture(scope="module")
def python():
    co2 = eosgen.load("pcsaft", "CO2")
    blend = eosgen.load("peng-robinson", ["methane", "butane"], k_ij=0.02)
    x, flash = [0.3, 0.7], co2.flash(rho=9000.0, u=-9000.0)
    return {
        "Ar11": co2.derivatives(310.0, 9000.0).Ar11,
        "cp": co2.state(T=320.0, p=9e6).cp,
        "Tc": co2.critical_point().T,
        "p_sat": co2.saturation(T=280.0).p,
        "T_flash": flash.T,
        "w_flash": flash.w,
        "tension": co2.surface_tension(280.0, 0.1),
        "p_bubble": blend.bubble_point(x, T=300.0).p,
        "T_dew": blend.dew_point(x, p=1e6).T,
        "vapor": blend.flash(x, T=300.0, p=2e6).fractions[0],
        "Tc_blend": blend.critical_point(x).T,
    }


def numbers(text):
    return {name: float(value) for name, value in map(str.split, text.splitlines())}


@pytest.mark.parametrize("prefix", PREFIXES)
def test_the_optimised_build_passes_its_self_test(folder, objects, prefix):
    assert "checks passed" in run_c(folder, f"{prefix}_selftest.c", *objects)


@pytest.mark.parametrize(
    ("compiler", "prefix", "lanes"),
    [("clang", "co2", 2), ("gcc", "co2", 1), ("clang", "blend", 2)],
)
def test_the_self_test_is_clean_under_the_sanitizers(folder, compiler, prefix, lanes):
    flags = [*SANITIZERS, f"-D{prefix.upper()}_LANES={lanes}"]
    said = run_c(folder, f"{prefix}.c", f"{prefix}_selftest.c", flags=flags, compiler=compiler)
    assert "checks passed" in said


@pytest.mark.parametrize(
    ("old", "new"),
    [("169.21", "169.210001"), ("8.31446261815324", "8.314462")],
    ids=["parameter", "gas constant"],
)
def test_the_self_test_notices_a_slightly_wrong_number(folder, tmp_path, old, new):
    for path in folder.glob("co2*.[ch]"):
        shutil.copy(path, tmp_path)
    text = (tmp_path / "co2.c").read_text()
    assert old in code_only(text)
    (tmp_path / "co2.c").write_text(text.replace(old, new))
    run(*tool("gcc"), "-DCO2_LANES=1", "co2.c", "co2_selftest.c", "-lm", "-otest", cwd=tmp_path)
    result = attempt(tmp_path / "test")
    assert result.returncode == 1
    assert "checks FAILED" in result.stdout


def test_fast_math_is_refused(folder):
    result = attempt(*tool("gcc"), "-ffast-math", "-fsyntax-only", folder / "co2.c")
    assert result.returncode
    assert "without -ffast-math" in result.stderr


def test_regrouped_sums_are_refused_or_harmless(folder):
    flag = "-funsafe-math-optimizations"
    assert f"without {flag}" in attempt(*tool("gcc"), flag, "-E", folder / "co2.c").stderr
    small = generate(folder / "small", *CO2, "--prefix=co2", "--only=derivatives")
    flags = ["-O2", "-march=native", flag]
    assert "checks passed" in run_c(small, "co2.c", "co2_selftest.c", flags=flags, compiler="clang")


@pytest.mark.parametrize("prefix", PREFIXES)
def test_tcc(folder, prefix):
    run(*tool("tcc"), f"{prefix}.c", f"{prefix}_selftest.c", "-lm", "-o", "tiny", cwd=folder)
    assert "checks passed" in run(folder / "tiny")


def test_a_flow_solver_with_traps_kilograms_and_its_own_workspace(folder, objects):
    co2 = eosgen.load("pcsaft", "CO2")
    blend = eosgen.load("peng-robinson", ["methane", "butane"], k_ij=0.02)
    M, masses = co2.ideal_gas[0].molar_mass, np.array([g.molar_mass for g in blend.ideal_gas])
    cp = co2.state(T=320, p=9e6).mass.cp
    wet, dense = (co2.flash(rho=rho / M, u=-2e5 * M) for rho in (400, 900))
    moles = [0.3, 0.7] / masses
    split = blend.flash(moles / moles.sum(), rho=100 * moles.sum(), u=-2.5e5 / moles.sum())
    assert (wet.n_phases, dense.n_phases, split.n_phases) == (2, 1, 2)
    expected = {
        "Ar13": co2.derivatives(310, 9000, order=4).Ar13,
        "cp": cp,
        "dh_dT": cp,
        "T_wet": wet.T,
        "w2_wet": wet.w**2,
        "w2_dense": dense.w**2,
        "Ar21": blend.derivatives(300, 9000, [0.3, 0.7], order=3).Ar21,
        "drho_dh": blend.state(T=400, p=1e6, x=[0.6, 0.4]).partial("rho", "h", "p"),
        "mass_x": 0.6 * masses[0] / (masses @ [0.6, 0.4]),
        "dp_drho": blend.flash([0.3, 0.7], T=300, p=2e6).partial("p", "rho", "u"),
        "T_blend": split.T,
        "w2_blend": split.w**2,
        "feed": 0.3,
        "u": -2.5e5,
    }
    said = run_c(folder, PROGRAMS / "flow_solver.c", *objects, flags=["-fsanitize=address"])
    assert numbers(said) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("compiler", ["g++", "clang++"])
def test_it_is_also_cxx(folder, compiler):
    run(*tool(compiler), *CXX17, "-march=native", "-fsyntax-only", *folder.glob("*.c"))


def test_two_models_in_one_program_agree_with_python(folder, objects, python):
    got = numbers(run_c(folder, PROGRAMS / "two_models.c", *objects))
    assert got == pytest.approx(python, rel=1e-12)


def test_two_models_in_one_translation_unit(folder, tmp_path):
    (tmp_path / "both.c").write_text('#include "co2.c"\n#include "blend.c"\n')
    run(*tool("gcc"), *C99, "-fsyntax-only", f"-I{folder}", tmp_path / "both.c")


def test_many_threads_share_one_fluid(folder, objects):
    assert run_c(folder, PROGRAMS / "threads.c", objects[0], flags=["-pthread"]) == "16 agree\n"


def test_parameters_are_set_by_name(folder, objects):
    values = {"Tc": [190, 370], "pc": [4.6e6, 4.2e6], "omega": [0.01, 0.15], "k_ij": 0.05}
    expected = eosgen.load("peng-robinson", **values).derivatives(300, 9000, [0.3, 0.7]).Ar01
    got = float(run_c(folder, PROGRAMS / "parameters.c", objects[1]))
    assert got == pytest.approx(expected, rel=1e-13)


def test_fortran_agrees_with_python(folder, objects, python):
    sources = ["co2.f90", "blend.f90", PROGRAMS / "caller.f90", *objects]
    flags = ["-std=f2018", "-pedantic", "-Wall", "-Wextra", "-Werror"]
    flags += ["-ffpe-trap=invalid,zero,overflow"]
    run(*tool("gfortran"), *flags, *sources, "-o", "caller", cwd=folder)
    names = ("Ar11", "tension", "w_flash", "cp", "T_flash", "p_bubble", "vapor")
    expected = {name: python[name] for name in names}
    expected["Ar22"] = eosgen.load("pcsaft", "CO2").derivatives(310, 9000, order=4).Ar22
    assert numbers(run(folder / "caller")) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("prefix", PREFIXES)
def test_fortran_lays_out_every_structure_as_c_does(folder, objects, tmp_path, prefix):
    names = re.findall(r"^} (\w+);", (folder / f"{prefix}.h").read_text(), re.MULTILINE)
    assert len(names) > 5
    sizes = "".join(f'printf("%zu\\n", sizeof({name}));' for name in names)
    (tmp_path / "c.c").write_text(
        f'#include <stdio.h>\n#include "{prefix}.h"\nint main(void) {{{sizes}}}\n'
    )
    lines = ["use iso_c_binding", f"use {prefix}"]
    lines += [f"type({name}) :: v{k}" for k, name in enumerate(names)]
    lines += [f"print *, c_sizeof(v{k})" for k in range(len(names))]
    (tmp_path / "f.f90").write_text("\n".join([*lines, "end\n"]))
    run(*tool("gfortran"), folder / f"{prefix}.f90", "f.f90", *objects, "-of", cwd=tmp_path)
    assert run(tmp_path / "f").split() == run_c(tmp_path, "c.c", flags=[f"-I{folder}"]).split()


@pytest.mark.parametrize("prefix", PREFIXES)
def test_the_object_exports_its_header_needs_only_libm_and_has_no_state(folder, objects, prefix):
    lines = run(*tool("nm"), "-f", "sysv", folder / f"{prefix}.o").splitlines()
    symbols = [line.replace(" ", "").split("|") for line in lines if "|" in line]
    header = (folder / f"{prefix}.h").read_text()
    exported = {name for name, _, kind, *_ in symbols if kind.isupper() and kind != "U"}
    assert exported == set(re.findall(rf"\b({prefix}_\w+)[(\[]", code_only(header)))

    needed = {name for name, _, kind, *_ in symbols if kind == "U"}
    libm = r"a?(sin|cos|tan)h?|sincos|exp(2|m1)?|log(1p|10|2)?|pow|sqrt|cbrt|hypot"
    libm += "|f(min|max)|floor|ceil|nextafter|fe(holdexcept|setenv|setround)"
    allowed = rf"{libm}|mem(cpy|set|move)|strcmp|__stack_chk_fail|_GLOBAL_OFFSET_TABLE_"
    assert [name for name in needed if not re.fullmatch(allowed, name)] == []
    writable = re.compile(r"\.(t?bss|t?data(?!\.rel\.ro))|\*COM\*")
    assert [name for name, *_, section in symbols if writable.match(section)] == []


@pytest.mark.parametrize("prefix", PREFIXES)
def test_every_macro_has_the_prefix_and_every_function_a_comment(folder, prefix):
    header, source = ((folder / f"{prefix}.{suffix}").read_text() for suffix in "hc")
    macros = re.findall(r"#\s*define (\w+)", header + source)
    assert [name for name in macros if not name.startswith(f"{prefix.upper()}_")] == []
    assert not re.search(r"eos_", header + source, re.IGNORECASE)
    assert re.findall(r"(?<!\*/\n)^int (\w+)(?<!_in)\(", header, re.MULTILINE) == []


TARGETS = ["aarch64-linux-gnu", "x86_64-windows-gnu"]


def cross_compiler(folder, target):
    flags = [*C99, "-fno-sanitize=all", "-g0", f"-I{folder}", "-target", target]
    # The warning is about an argument that zig adds itself.
    return [*tool("zig"), "cc", *flags, "-Wno-unused-command-line-argument"]


@pytest.mark.parametrize(
    ("target", "start"), [*zip(TARGETS, [b"\x7fELF", b"\x64\x86"], strict=True)]
)
def test_cross_compilation(folder, tmp_path, target, start):
    run(*cross_compiler(folder, target), "-c", folder / "co2.c", "-o", tmp_path / "co2.o")
    assert (tmp_path / "co2.o").read_bytes().startswith(start)


@pytest.fixture(scope="module")
def wine(tmp_path_factory):
    home = f"WINEPREFIX={tmp_path_factory.mktemp('wine')}"
    yield ["env", home, "WINEDEBUG=-all", *tool("wine")]
    attempt("env", home, "wineserver", "--kill")


@pytest.mark.slow
@pytest.mark.parametrize("target", [*TARGETS, "wasm32-wasi", "mingw"])
def test_the_self_test_passes_on_other_machines(folder, tmp_path, target, request):
    """The first run takes minutes, as zig builds the target's C library."""
    if target == "mingw":  # whose stack is not aligned for wide vectors
        compiler = [*tool("x86_64-w64-mingw32-gcc"), *C99, "-O1", "-march=native"]
    else:
        compiler = cross_compiler(folder, target)
    if target == "wasm32-wasi":
        runner = [*tool("node"), "--experimental-wasi-unstable-preview1", PROGRAMS / "wasi.mjs"]
    elif "linux" in target:
        runner = [*tool("qemu-aarch64"), "-L", "/usr/aarch64-linux-gnu"]
    else:
        runner = request.getfixturevalue("wine")
    for prefix in PREFIXES:
        program = tmp_path / f"{prefix}.exe"
        run(*compiler, f"{prefix}.c", f"{prefix}_selftest.c", "-lm", "-o", program, cwd=folder)
        assert "checks passed" in run(*runner, program)


@pytest.mark.parametrize(
    ("model", "part"),
    [(CO2, part) for part in ("derivatives", "state", "saturation", "flash", "surface")]
    + [(BLEND, part) for part in ("derivatives", "state", "saturation", "flash", "diagrams")],
    ids=lambda value: value if isinstance(value, str) else value[0],
)
def test_each_part_stands_alone_and_is_smaller(folder, tmp_path, model, part):
    prefix = "co2" if model is CO2 else "blend"
    generate(tmp_path, *model, "--prefix", prefix, "--only", part)
    flags = [f"-D{prefix.upper()}_LANES=1"]
    assert "checks passed" in run_c(tmp_path, f"{prefix}.c", f"{prefix}_selftest.c", flags=flags)
    assert (tmp_path / f"{prefix}.c").stat().st_size < (folder / f"{prefix}.c").stat().st_size
    declared = re.findall(r"^int \w+\(", (tmp_path / f"{prefix}.h").read_text(), re.MULTILINE)
    defined = re.findall(
        r"^int \w+(?<!_body)\(", (tmp_path / f"{prefix}.c").read_text(), re.MULTILINE
    )
    assert sorted(declared) == sorted(defined)


def test_the_program_in_the_manual(folder, objects, tmp_path):
    page = (ROOT / "docs/embedding.md").read_text()
    (tmp_path / "main.c").write_text(re.findall(r"```c\n(.*?)```", page, re.DOTALL)[0])
    said = run_c(tmp_path, "main.c", objects[0], flags=[f"-I{folder}"])
    assert said.startswith(f"T = {eosgen.load('pcsaft', 'CO2').flash(rho=9e3, u=-8e3).T:g} K")


@pytest.mark.parametrize(
    ("part", "functions"),
    [
        ("saturation", "bubble_t stability"),
        ("flash", "flash flash_t_p stability"),
        (
            "diagrams",
            "isobar azeotrope_t three_phases_p state_t_p excess dew_p flash_t_p stability",
        ),
    ],
)
def test_a_part_of_a_mixture_brings_what_it_always_has(tmp_path, part, functions):
    header = (
        generate(tmp_path, *BLEND, "--prefix=blend", f"--only={part}") / "blend.h"
    ).read_text()
    assert [name for name in functions.split() if f"blend_mixture_{name}(" not in header] == []
    run(*tool("gcc"), *C99, "-fsyntax-only", tmp_path / "blend.c")


@pytest.mark.filterwarnings("ignore:the ideal-gas heat capacity")
def test_three_phases_in_c(folder, objects):
    eos = eosgen.load("peng-robinson", ["methane", "butane"], k_ij=0.15)
    point, got = (
        eos.three_phase_point(T=170),
        numbers(run_c(folder, PROGRAMS / "phases.c", objects[1])),
    )
    flash = eos.flash([0.6, 0.4], T=170, vapor_fraction=0.1, max_phases=3)
    expected = {
        "p": point.p,
        "x": point.phases[1].x[0],
        "phases": 3,
        "cv": flash.cv,
        "flash_p": point.p,
    }
    assert got == pytest.approx(expected, rel=1e-9)
