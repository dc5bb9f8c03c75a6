"""A name is compared with its own compound's value, and a measured index with nothing else."""

import pytest

from conftest import CHECKOUT

CASES = CHECKOUT / "tests" / "cases"
PHASE = ["--phase", "DB-5"]
TMS = [*PHASE, "--derivative", "tms"]


def test_an_alkane_is_exact_on_every_phase(kovats):
    hits = CASES / "alkanes-not-checked" / "hits.csv"
    for phase in ("DB-Wax", "DB-17"):
        result = kovats("verify", hits, "--phase", phase)
        assert result["verdict"] == [*["consistent"] * 3, "excluded", "consistent", "excluded"]
        assert result.numbers("library_ri") == [1000, 1200, 1400, 1600, 1800, 3000]


def test_a_stated_diastereomer_is_never_checked_as_another(kovats):
    result = kovats("verify", CASES / "stereo-name-taken-for-another-isomer" / "hits.csv", *PHASE)
    assert result["checked_as"] == ["Limonene", "Linalool", "", "β-Caryophyllene", "", ""]
    assert [result["verdict"][row] for row in (2, 4, 5)].count("consistent") == 0


def test_a_key_without_stereochemistry_does_not_lend_another_isomers_value(kovats):
    library = kovats.file(
        "name,InChIKey,SMILES,RI\n"
        "menthol,NOOLISFMXDJSKH-KXUCPTDWSA-N,C[C@@H]1CC[C@@H](C(C)C)[C@H](O)C1,1172\n"
    )
    hits = kovats.file("name,InChIKey,RI\nneoisomenthol,NOOLISFMXDJSKH-UHFFFAOYSA-N,1172\n")
    (row,) = kovats("verify", hits, *PHASE, "--library", library).rows
    assert (row["library_ri"], row["checked_as"]) == ("", "")


def test_a_structure_finds_its_entry_and_its_mirror_image_but_not_its_isomer(kovats):
    library = kovats.file("name,SMILES,RI\nours,C[C@H](O)[C@H](C)Cl,800\n")
    hits = kovats.file(
        "SMILES,RI\nC[C@H](O)[C@H](C)Cl,800\nC[C@@H](O)[C@@H](C)Cl,800\nC[C@@H](O)[C@H](C)Cl,800\n"
    )
    result = kovats("verify", hits, *PHASE, "--library", library, "--no-estimate")
    assert result["verdict"] == ["consistent", "consistent", "not_in_library"]
    assert result["verdict_basis"][0] == "own standard"


def test_a_silylated_sample_is_not_compared_with_the_plain_compound(kovats):
    hits = CASES / "tms-checked-against-another-form" / "hits.csv"
    result = kovats("verify", hits, *TMS, "--no-estimate")
    assert result["verdict"] == [*["consistent"] * 2, *["not_in_library"] * 3, "consistent"]


def test_only_the_stated_derivative_counts(kovats):
    library = kovats.file(
        'name,RI\n"madeupine, 2TBDMS",1500\n"madeupose, 5TMS MeOX",1900\n'
        '"madeupic acid, nTMS",1400\nmethyl decanoate,1325\n'
    )
    hits = kovats.file(
        'name,RI\nmadeupine,1500\n"madeupose, 5TMS",1900\n"madeupic acid, 2TMS",1400\n'
        "madeupose,1900\nmethyl decanoate,1325\n"
    )
    result = kovats("verify", hits, *TMS, "--library", library)
    assert result["verdict"] == [*["not_in_library"] * 3, "consistent", "consistent"]


def test_systematic_names_of_derivatives_are_found(kovats):
    result = kovats("verify", CASES / "tms-systematic-names-not-found" / "hits.csv", *TMS)
    assert result["verdict"] == ["consistent"] * 5


def test_cas_numbers_without_their_zeros(kovats):
    result = kovats("verify", CASES / "usual-notation-not-read" / "hits.csv", *PHASE)
    assert result["checked_as"][:2] == ["Furfural", "Dodecanoic acid"]


@pytest.mark.parametrize("tool", ["verify", "match"])
@pytest.mark.parametrize(("phase", "column"), [("DB-5", "RI DB-5"), ("Innowax", "RI Wax")])
def test_the_index_of_the_runs_own_phase_is_taken(kovats, tool, phase, column):
    result = kovats(tool, CASES / "index-column-of-the-other-phase" / "two.csv", "--phase", phase)
    assert f"indices from column '{column}'" in result.messages


@pytest.mark.parametrize("header", ["RI Wax", "RI lit.", "NIST RI", "Library RI", "KI (Adams)"])
def test_no_other_index_stands_in_for_the_measured_one(kovats, header):
    hits = kovats.file(f"name,{header}\nlimonene,1030\n")
    assert "not measured ones" in kovats.refuses("verify", hits, *PHASE)


def test_two_measured_indices_that_differ_need_a_choice(kovats):
    hits = kovats.file("name,RI 1,RI 2\nlimonene,1030,1200\n")
    assert "--ri-column" in kovats.refuses("verify", hits, *PHASE)


def test_a_hit_sheets_index_is_not_checked_as_measured(kovats):
    book = CASES / "literature-index-checked-as-the-measured-one" / "a.xlsx"
    verdicts = kovats("verify", book, *PHASE, "--no-offset")["verdict"]
    assert verdicts[:6] == [*["consistent"] * 4, "excluded", "consistent"]
    assert set(verdicts[6:]) <= {"not_checked"}
