"""Which structures are one compound to a column."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from rdkit import Chem

from kovats.structures.identity import relation, skeleton_and_form

MENTHOL = "CC(C)[C@@H]1CC[C@@H](C)C[C@H]1O"
NEOMENTHOL = "CC(C)[C@@H]1CC[C@@H](C)C[C@@H]1O"
BORNEOL = "CC1(C)[C@@H]2CC[C@@]1(C)[C@@H](O)C2"
ISOBORNEOL = "CC1(C)[C@@H]2CC[C@@]1(C)[C@H](O)C2"
PAIRS = [
    (MENTHOL, "CC(C)[C@H]1CC[C@H](C)C[C@@H]1O", "same"),
    (MENTHOL, NEOMENTHOL, "different"),
    (MENTHOL, "CC(C)C1CCC(C)CC1O", "open"),
    (MENTHOL, "CC(C)[C@@H]1CC[C@@H](C)CC1O", "open"),
    (MENTHOL, "CC(C)[C@@H]1CC[C@H](C)CC1O", "different"),
    (BORNEOL, ISOBORNEOL, "different"),
    (BORNEOL, "CC1(C)C2CCC1(C)C(O)C2", "open"),
    # Limonene, camphor, pinene and carene have mirror images but no diastereomers.
    ("C=C(C)C1CC=C(C)CC1", "C=C(C)[C@H]1CC=C(C)CC1", "same"),
    ("CC1(C)C2CCC1(C)C(=O)C2", "CC1(C)[C@@H]2CC[C@@]1(C)C(=O)C2", "same"),
    ("CC1=CCC2CC1C2(C)C", "CC1=CC[C@H]2C[C@@H]1C2(C)C", "same"),
    ("CC1=CCC2C(C1)C2(C)C", "CC1=CC[C@@H]2[C@H](C1)C2(C)C", "same"),
    ("C1CCC2CCCCC2C1", "C1CCC2CCCCC2C1", "open"),
    ("CC/C=C/CCO", r"CC/C=C\CCO", "different"),
    ("CC/C=C/CCO", "CCC=CCCO", "open"),
    ("Oc1ccccn1", "O=c1cccc[nH]1", "same"),
    ("ClC(Cl)Cl", "[2H]C(Cl)(Cl)Cl", "different"),
    ("CCCO", "CC(C)O", "different"),
    ("", "", "different"),
]


@pytest.mark.parametrize(("first", "second", "expected"), PAIRS)
def test_relation(first, second, expected):
    assert relation(first, second) == relation(second, first) == expected


def test_diastereomers_share_only_the_skeleton():
    (skeleton, form), (other_skeleton, other_form) = map(skeleton_and_form, (MENTHOL, NEOMENTHOL))
    assert skeleton == other_skeleton
    assert form != other_form


@settings(derandomize=True, deadline=None, max_examples=60)
@given(st.sampled_from([smiles for pair in PAIRS[:-1] for smiles in pair[:2]]), st.integers(1, 999))
def test_keys_ignore_the_order_of_atoms_and_the_mirror(smiles, seed):
    (shuffled,) = Chem.MolToRandomSmilesVect(Chem.MolFromSmiles(smiles), 1, randomSeed=seed)
    mirrored = shuffled.replace("@", "@@").replace("@@@@", "@")
    assert skeleton_and_form(mirrored) == skeleton_and_form(smiles)
