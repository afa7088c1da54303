"""Makes the tables of `multiparameter` and `gerg-2008` from CoolProp's unpacked source archive.

    pip download --no-deps --no-binary coolprop coolprop==8.1.0 && tar xf coolprop-8.1.0.tar.gz
    pip install pybtex pylatexenc
    python scripts/convert_coolprop.py coolprop-8.1.0

It also adds the substances that eosgen does not know yet. Run `fit_ideal_gases.py` after it.
"""

import csv
import json
import re
import shutil
import sys
from pathlib import Path

import pybtex.database
import pybtex.errors
from gerg_tables import gerg_documents
from pylatexenc.latex2text import LatexNodes2Text

from eosgen.fluids.parameter_files import coolprop
from eosgen.spec import substances, tables

DATA = Path(__file__).parents[1] / "spec" / "data"
MIXTURE_FILES = ("binary_pairs", "departure_functions")
GERG = "Kunz and Wagner, J. Chem. Eng. Data 57 (2012) 3032"
# CoolProp has this one record by a permission that does not pass on to others.
NOT_OURS_TO_COPY = "From REFPROP 9.1 with permission"


def citations(path: Path) -> dict[str, str]:
    pybtex.errors.set_strict_mode(False)
    plain, found = LatexNodes2Text().latex_to_text, {}
    for key, entry in pybtex.database.parse_file(path).entries.items():
        names = [" ".join(p.prelast_names + p.last_names) for p in entry.persons.get("author", ())]
        authors = f"{names[0]} et al." if len(names) > 2 else " and ".join(names)
        fields = entry.fields
        work = fields.get("journal") or fields.get("booktitle") or fields.get("title", "")
        where = [work, fields.get("volume"), f"({fields.get('year', 'no year')})"]
        where.append(re.split("[-:]", fields.get("pages", ""))[0])
        text = f"{authors}, {' '.join(filter(None, where))}"
        found[key] = " ".join(plain(text).split())
    return found


def our_name(record: tables.FluidRecord) -> str:
    """That of the substance with its CAS number, which is the first alias."""
    known = substances.find(record.aliases[0])
    if len(known) == 1:
        return known[0].name
    if re.search(r"[A-Z][a-z]{2}", record.name):
        return re.sub(r"(?<=[a-z])(?<!Cyclo)(?<!Ortho)(?<!Para)(?=[A-Z])", " ", record.name).lower()
    return record.name


def renamed(table: tables.ParameterTable, cite) -> tables.ParameterTable:
    """CoolProp's own name becomes the first alias."""
    names, fluids = {record.aliases[0]: our_name(record) for record in table.fluids}, []
    for record in table.fluids:
        name, curves = names[record.aliases[0]], record.curves
        # An alias must not bring another substance with it, as a formula of isomers would.
        others = {substances.folded(each): each for each in record.aliases[::-1]}
        others = {k: v for k, v in others.items() if k != substances.folded(record.name)}
        own = [a for a in others.values() if all(s.name == name for s in substances.find(a))]
        if tension := curves.surface_tension:
            tension = tension._replace(reference=cite(tension.reference))
        fluids.append(
            record._replace(
                name=name,
                aliases=(record.name, *own),
                reference=cite(record.reference),
                molar_mass=round(record.molar_mass, 10),
                curves=curves._replace(surface_tension=tension),
            )
        )
    pairs = [
        pair._replace(
            fluids=tuple(names[cas] for (cas,) in pair.aliases), reference=cite(pair.reference)
        )
        for pair in table.pairs
        if all(cas in names for (cas,) in pair.aliases) and pair.reference != NOT_OURS_TO_COPY
    ]
    return table._replace(fluids=tuple(fluids), pairs=tuple(pairs))


def save(table: tables.ParameterTable, path: Path) -> None:
    """With one record on each line."""
    document = tables.document(table._replace(model=path.parent.name))
    lists = {key: document.pop(key) for key in ("fluids", "pairs")}
    text = json.dumps(document)[:-1]
    for key, records in lists.items():
        lines = (json.dumps(each, separators=(",", ":"), ensure_ascii=False) for each in records)
        text += f',\n"{key}": [\n' + ",\n".join(lines) + "\n]"
    path.write_text(re.sub(r"(?<=\d)\.0(?=[],}])", "", text) + "}\n", "utf-8")
    print(f"{path.parent.name}: {len(table.fluids)} fluids and {len(table.pairs)} pairs")


def add_substances(table: tables.ParameterTable, cas_numbers: list[str]) -> None:
    """They get no formula, which could make one that is clear today ambiguous."""
    with (DATA / "substances.csv").open("a", encoding="utf-8", newline="") as file:
        for record, cas in zip(table.fluids, cas_numbers, strict=True):
            if not substances.find(record.name):
                synonyms = "|".join(alias for alias in record.aliases[1:] if alias != cas)
                row = [record.name, cas, "", record.molar_mass, synonyms]
                csv.writer(file, lineterminator="\n").writerow(row)


def main(root: Path) -> None:
    paths = sorted((root / "dev" / "fluids").glob("*.json"))
    paths += [root / "dev/mixtures" / f"mixture_{name}.json" for name in MIXTURE_FILES]
    documents = {path.name: json.loads(path.read_bytes()) for path in paths}
    papers = citations(root / "CoolPropBibTeXLibrary.bib")

    def cite(keys: str) -> str:
        return "; ".join(papers.get(key.strip(), key.strip()) for key in keys.split(","))

    theirs = coolprop.join(documents)
    ours = renamed(theirs, cite)
    save(ours, DATA / "multiparameter" / "reference-equations.json")
    gerg = coolprop.join(gerg_documents(root / "src/Backends/GERG", documents))
    save(renamed(gerg, lambda _: GERG), DATA / "gerg-2008" / "kunz2012.json")
    add_substances(ours, [record.aliases[0] for record in theirs.fluids])
    shutil.copyfile(root / "LICENSE", DATA / "multiparameter" / "LICENSE.CoolProp")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
