"""Fill in each built-in compound's class and kind of contaminant.

They are stored so that `verify` need not load RDKit for a library compound. Run this after a
change to the compounds or to the rules: PYTHONPATH=scripts python dev/describe_library.py
"""

from kovats.formats.builtin import builtin_folder
from kovats.structures.classes import class_from_formula, compound_class
from kovats.structures.contaminants import contaminant


def _parent_name(compound: dict[str, str]) -> str:
    return compound["name"].partition(", ")[0]


def described(table: str) -> str:
    """The text of compounds.tsv with both columns worked out afresh."""
    header, *rows = (line.split("\t") for line in table.splitlines())
    compounds = [dict(zip(header, row, strict=True)) for row in rows]
    parents = {_parent_name(one): one["parent_smiles"] for one in compounds if one["parent_smiles"]}
    for compound in compounds:
        name, smiles = compound["name"], compound["smiles"]
        # A derivative takes its parent's class, which is sure even where its own structure is not.
        structure = parents.get(_parent_name(compound), "") if compound["derivative"] else smiles
        compound["compound_class"] = (
            compound_class(structure)
            if structure
            else class_from_formula(name, compound["formula"])
        )
        compound["contaminant"] = contaminant(name, smiles)
    return "".join("\t".join(row) + "\n" for row in (header, *map(dict.values, compounds)))


if __name__ == "__main__":
    path = builtin_folder() / "compounds.tsv"
    path.write_text(described(path.read_text(encoding="utf-8")), encoding="utf-8", newline="\n")
