"""An exported copy of a model, perhaps edited by hand, built as its user builds it."""

from __future__ import annotations

import functools
import os
import re
import shlex
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from eosgen.eos import EquationOfState, internals
from eosgen.errors import InputError
from eosgen.export import prefix
from eosgen.export.banner import Banner, read_exports
from eosgen.native.compiler import find_compiler
from eosgen.verify.probe import SOLVER_KERNELS, Probe, probe_source
from eosgen.verify.solvers import Solvers, solvers_source
from eosgen.verify.subjects import Subject


def exports_of(model: str, folder: str | os.PathLike[str]) -> list[Banner]:
    """The exports in `folder` of the model with this name."""
    if not Path(folder).is_dir():
        raise InputError(f"{os.fspath(folder)} is not a folder")
    banners = read_exports(folder)
    if matching := [banner for banner in banners if banner.model == model]:
        return matching
    held = ", ".join(sorted({banner.model for banner in banners}))
    raise InputError(f"{os.fspath(folder)} holds no export of {model}, only of {held}")


def exported_subjects(
    eos: EquationOfState, folder: str | os.PathLike[str]
) -> tuple[list[Subject], list[str]]:
    """Every kernel of each export that fits `eos`, on both paths; and notes on those exports."""
    banners = exports_of(eos.name, folder)
    form = (eos.n_components, dict(eos.options))
    fitting = [banner for banner in banners if (banner.components, banner.options) == form]
    if not fitting:
        held = " and ".join(_form(banner.components, banner.options) for banner in banners)
        raise InputError(f"{os.fspath(folder)} holds {eos.name} for {held}, not for {_form(*form)}")
    subjects = [each for banner in fitting for each in _subjects(eos, Path(folder), banner)]
    notes = [
        f"{banner.prefix}.c was generated from another version of the declaration."
        for banner in fitting
        if banner.declaration != eos.model.digest
    ]
    return subjects, notes


def _form(components: int, options: object) -> str:
    fluid = "a pure fluid" if components == 1 else f"{components} components"
    return f"{fluid} with {options}" if options else fluid


def _subjects(eos: EquationOfState, folder: Path, banner: Banner) -> Iterator[Subject]:
    name = prefix.choose(banner.prefix, banner.model)
    source = folder / f"{name}.c"
    if not source.is_file():
        raise InputError(f"{source} is missing")
    code = prefix.code_only(source.read_text("utf-8", errors="replace"))
    kernels = [
        kernel for kernel in SOLVER_KERNELS if re.search(rf"\b{name}_{kernel}_kernel =", code)
    ]
    solving = solvers_source(banner.parts)
    text = prefix.rename(probe_source(kernels) + solving, name)
    built = [_build(eos, source, text)]
    if built[0][0].parameters != len(internals(eos).compiled.vector):
        raise InputError(
            f"{source} takes other parameters than {eos.name} does now; export it again"
        )
    if built[0][0].lanes > 1:
        lanes = f"{name.upper()}_LANES"
        built.append(_build(eos, source, text, (f"-U{lanes}", f"-D{lanes}=1")))
    functions = {"batch": "derivatives_batch", "single": "derivatives"}
    for probe, solvers in built:
        path = "vector" if probe.lanes > 1 else "scalar"
        for function in (*functions, *kernels):
            yield Subject(
                f"{name}_{functions.get(function, function)} ({path})",
                functools.partial(probe.evaluate, function),
                vectorised=probe.lanes > 1 and function != "single",
                takes_limits=function in functions,
                solvers=solvers if solving and function == "batch" else None,
            )


def _build(
    eos: EquationOfState, source: Path, probe: str, extra: Sequence[str] = ()
) -> tuple[Probe, Solvers]:
    """With `CFLAGS` alone if that is set. Nothing is cached, as any included file may change."""
    compiler = find_compiler()
    own = shlex.split(os.environ.get("CFLAGS", ""), posix=os.name != "nt")
    flags = ["-fPIC", *own] if own else compiler.flags
    compiler = compiler._replace(flags=(*flags, *extra, "-I", str(source.parent.absolute())))
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as private:
        unit = Path(private) / "eosgen-probe.c"
        unit.write_text(f'#include "{source.name}"\n{probe}', "utf-8")
        library = unit.with_suffix(".dll" if os.name == "nt" else ".so")
        compiler.build([unit], library)
        return Probe(library), Solvers(library, internals(eos).compiled.vector)
