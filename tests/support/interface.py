"""Lists the public interface: Python's names, the command's options and the exported C.

Run it to add what is new to tests/data/interface.txt, from which nothing is ever removed.
"""

import enum
import importlib
import inspect
import re

import typer
from paths import ROOT

from eosgen.cli.main import application
from eosgen.export import parts, prefix
from eosgen.native import sources

RECORD = ROOT / "tests" / "data" / "interface.txt"
MODULES = (
    *("eosgen", "eosgen.spec", "eosgen.verify", "eosgen.fitting", "eosgen.plot"),
    *("eosgen.reference", "eosgen.optimizers"),
    *(f"eosgen.spec.terms.{name}" for name in ("association", "hard_spheres", "square_well")),
    "eosgen.spec.terms.polynomials",
    *(f"eosgen.spec.models.{name}" for name in ("hr_saft", "pcsaft", "saft_vr")),
)
# Of these classes the constructor is public. Users only receive the others.
CONSTRUCTED = ("IdealGas", "VaporPressures", "ReferenceFluid", "Point")
PRIVATE_IN_C = re.compile(
    r"CURVE_NODES|eos_(ideal_model|model_head)|EOS_IDEAL_(MODEL|PARAMETERS)"
    r"|struct eos_(ideal_gas|component_scales|coexistence_curve|fluid|mixture) "
)


def listing():
    return [*_python(), *_command(), *_c()]


def recorded():
    return RECORD.read_text("utf-8").splitlines()


def keeps(present, old):
    """Whether a line of today's serves all that was written for a recorded one."""
    if old.startswith("$"):
        return old.split()[:3] == present.split()[:3] and set(old.split()) <= set(present.split())
    if old.startswith("C: enum"):
        return present.startswith(old.removesuffix(" };") + ", ")
    old, present = (re.sub(r", \*\*\w+\)$", ")", line) for line in (old, present))
    if old.startswith("eosgen") and old.endswith(")") and present.startswith(old[:-1]):
        added = present.removeprefix(old[:-1])[:-1]
        optional = r"(, )?(\*|\w+=(\(.*?\)|[^,]+))"
        return bool(re.fullmatch(rf"({optional})+", added)) and (old[-2] == "(" or added[0] == ",")
    return False


def _python():
    for module in map(importlib.import_module, MODULES):
        for name in sorted(module.__all__):
            value, path = getattr(module, name), f"{module.__name__}.{name}"
            if inspect.isclass(value):
                yield from _class(path, value)
            else:
                yield path + (_signature(value) if inspect.isfunction(value) else "")


def _class(path, cls):
    declares = path.startswith("eosgen.spec") and cls.__module__.startswith("eosgen")
    if issubclass(cls, BaseException | enum.Enum):
        yield f"{path} < {', '.join(base.__name__ for base in cls.__bases__)}"
    elif declares or cls.__name__ in CONSTRUCTED:
        yield path + _signature(cls)
    else:
        yield path
    if issubclass(cls, enum.Enum):
        yield from (f"{path}.{member.name} = {member.value}" for member in cls)
    # An expression of the language offers what SymPy's do, and nothing more.
    elif not hasattr(cls, "free_symbols"):
        ours = [each for each in cls.__mro__ if each.__module__.startswith("eosgen")]
        names = {name for each in ours for name in (*vars(each), *inspect.get_annotations(each))}
        for name in sorted(name for name in names if not name.startswith("_")):
            member = getattr(cls, name, None)
            yield f"{path}.{name}{_signature(member) if inspect.isroutine(member) else ''}"


def _signature(function):
    def bare(parameter):
        plain = type(parameter.default) in (str, int, bool, float, tuple, type(None))
        default = parameter.default if plain or parameter.default is parameter.empty else ...
        return parameter.replace(annotation=parameter.empty, default=default)

    given = inspect.signature(function).parameters.values()
    text = str(inspect.Signature([bare(each) for each in given if each.name != "self"]))
    return text.replace("Ellipsis", "...")


def _command():
    for name, command in sorted(typer.main.get_command(application()).commands.items()):
        flags = sorted(flag for each in command.params for flag in each.opts if flag[0] == "-")
        yield " ".join(["$ eosgen", name, *flags])


def _c():
    """The declarations of each header that an export may hold, as `export.joining` finds them."""
    roots = {file for n in (1, 2) for files in parts.choose((), n).values() for file in files}
    headers = [name[:-1] + "h" for name in ("export/parameters.c", *sorted(roots))]
    code = prefix.code_only(sources.amalgamate(headers, {"model.h": ""}))
    macros = re.findall(r"^#define \w+ \w+$", code, re.M)
    code = " ".join(re.sub(r"(?m)^#.*", "", code).split())
    declared = (*macros, *re.findall(r"(?:{(?:[^{}]|{.*?})*}|[^;{])+;", code))
    yield from (f"C: {each.strip()}" for each in declared if not PRIVATE_IN_C.search(each))


if __name__ == "__main__":
    known = recorded()
    with RECORD.open("a", encoding="utf-8") as record:
        record.writelines(f"{line}\n" for line in listing() if line not in known)
