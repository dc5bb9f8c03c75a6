"""Which values of a table may enter a library."""

import numpy as np
import pytest

from kovats.formats.meaning.literature_table import Defaults, values_in
from kovats.formats.reader import read_table
from kovats.formats.source import Source
from kovats.formats.table import Table


@pytest.mark.parametrize(
    ("columns", "names", "indices"),
    [
        ({"Name": ["Limonene", "Myrcene", ""], "RI": ["1029", "", ""]}, 2, [1029, None]),
        ({"Name": ["Limonene", "Myrcene"]}, 2, [None, None]),
        ({"SMILES": ["CCCO"]}, 1, [None]),
    ],
)
def test_suspects_without_an_index_are_kept_on_request(columns, names, indices):
    table = Table.of("suspects", columns)
    values = values_in(table, np.zeros(len(table), bool), Defaults("DB-5", keep_unindexed=True), "")
    assert (values["name"].n_unique(), values["ri"].to_list()) == (names, indices)


@pytest.mark.parametrize(
    "header",
    ["estimated_ri", "library_ri", "Library RI", "ri_left_out", "RI (pred.)", "Predicted RI DB-5"],
)
def test_an_estimate_is_no_measured_index(kovats, header):
    alone = kovats.file(f"Name,{header}\nLimonene,1040\n")
    assert "has no retention indices" in kovats.refuses("library", alone, "--phase", "DB-5")
    beside = kovats.file(f"Name,{header},RI lit\nLimonene,1040,1029\n")
    assert kovats("library", beside, "--phase", "DB-5").numbers("ri") == [1029]


def test_an_index_that_came_from_a_library_does_not_go_back(kovats):
    path = kovats.file(
        "name,retention_index,ri_reference,ri_anchor\n"
        "Limonene,1029,literature indices of 5 compounds,Limonene\n"
        "Myrcene,990,literature indices of 5 compounds,\n"
        "Linalool,1099,inferred from 12 names,\n"
    )
    assert kovats("library", path, "--phase", "DB-5")["name"] == ["Myrcene"]


@pytest.mark.parametrize(
    ("text", "structure"),
    [
        ("Name: a\nSMILES: CO\nNum Peaks: 1\n31 9\n", "CO"),
        (
            "Name: a\nSMILES: N/A\nINCHI: InChI=1S/CH4/h1H4\nNum Peaks: 1\n16 9\n",
            "InChI=1S/CH4/h1H4",
        ),
        ('Name: a\nComments: "InChI=1S/CH4/h1H4"\nNum Peaks: 1\n16 9\n', "InChI=1S/CH4/h1H4"),
        ("ACCESSION: A\nCH$NAME: a\nCH$SMILES: CO\nPK$PEAK: m/z\n  31 9 999\n//\n", "CO"),
    ],
)
def test_a_record_passes_its_structure_on(text, structure):
    table = read_table(Source(None, "records", text.encode()))
    assert values_in(table, np.ones(1, bool), Defaults(), "")["smiles"].to_list() == [structure]
