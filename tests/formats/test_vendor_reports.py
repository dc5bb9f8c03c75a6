"""Exports that are no plain table."""

import pytest

HEADER = "[Header]\nData File Name\tC:\\d\\oil.qgd\n\n"
PEAKS = """[MC Peak Table]
# of Peaks\t3
Peak#\tRet.Time\tArea\tName\tRet. Index
1\t7.6\t1200\t\t1029
2\t9.3\t1200\t\t1100
3\t10.47\t1200\t{}\t1145

"""
HITS = """[MS Similarity Search Results for Spectrum Process Table]
# of Spectra\t3
Spectrum#\tHit #\tSI\tCAS #\tName\tMol.Weight\tRetention Index
1\t1\t95\t138 - 86 - 3\tLimonene $$ Dipentene $$\t136\t1018
2\t1\t93\t78 - 70 - 6\tLinalool $$\t154\t0
3\t1\t81\t138 - 86 - 3\tLimonene $$ Dipentene $$\t136\t1018
3\t2\t80\t76 - 22 - 2\tCamphor $$\t152\t1121
"""
BOXED = """\
┌────────────┬───────┐
│Sample Name │oil_   │
│            │{}      │
└────────────┴───────┘
┌───────┬───┬────────┬──────────┐
│    RT │Ty │   Area │     Name │
│ [min] │pe │        │          │
├───────┼───┼────────┼──────────┤
│ 5.430 │BB │  1200. │   alpha- │
│       │   │   5000 │   Pinene │
├───────┼───┼────────┼──────────┤
│   14. │BB │    36. │   Bornyl │
│   110 │   │   2500 │  acetate │
├───────┼───┼────────┼──────────┤
│       │Sum│  1236. │          │
│       │   │   7500 │          │
└───────┴───┴────────┴──────────┘
┌──────────────────┬────────────┐
│2024-10-20        │Page 1 of 1 │
└──────────────────┴────────────┘
"""


@pytest.mark.parametrize("title", ["MS Quantitative Results", "Compound Results(Ch1)"])
def test_shimadzu_compound_results_as_a_ladder(kovats, title):
    rows = "1\tOctane \t3.100\t8000\t3.130\n2\tNonane \t4.700\t8000\t4.730\n"
    rows += "3\tDecane\t6.900\t8000\t6.930\n"
    text = f"{HEADER}[{title}]\n# of IDs\t3\nID#\tName\tRet.Time\tArea\tStd.Ret.Time\n{rows}"
    result = kovats("ladder", kovats.file(text))
    assert (result["carbon_number"], result.numbers("rt")) == (["8", "9", "10"], [3.1, 4.7, 6.9])


def test_shimadzu_hits_are_checked_against_the_measured_index(kovats):
    path = kovats.file(HEADER + PEAKS.format("") + HITS)
    table = kovats("import", path)
    assert (table["Library RI"], table["Library RI 2"]) == (["1018", "", "1018"], ["", "", "1121"])
    assert table["CAS #"] == ["138-86-3", "78-70-6", "138-86-3"]
    result = kovats("verify", path, "--phase", "DB-5", "--no-offset")
    assert result["verdict"] == ["consistent", "consistent", "excluded"]
    assert "camphor" in " ".join(result.cells[3][len(table.cells[0]) :]).lower()


@pytest.mark.parametrize(
    ("name", "cas", "others"),
    [("camphor", "76-22-2", ["Limonene"]), ("Isopulegol", "", ["Limonene", "Camphor"])],
)
def test_a_peaks_own_name_never_gets_another_hits_cas_number(kovats, name, cas, others):
    row = kovats("import", kovats.file(HEADER + PEAKS.format(name) + HITS)).rows[2]
    assert (row["Name"], row["CAS #"]) == (name, cas)
    assert [cell for key, cell in row.items() if key.startswith("Name ")] == others


def test_spectra_that_are_not_numbered_like_the_peaks(kovats):
    spectra = "[Spectrum Process Table]\nSpectrum#\tRet.Time\n1\t2.0\n2\t7.601\n3\t10.47\n\n"
    result = kovats("import", kovats.file(HEADER + PEAKS.format("") + spectra + HITS))
    assert result["Name"] == ["Linalool", "", "Limonene"]
    result = kovats(
        "import", kovats.file(HEADER + PEAKS.format("") + HITS.replace("\n3\t", "\n4\t"))
    )
    assert (result["Name"], "no hit is used" in result.messages) == (["", "", ""], True)


@pytest.mark.parametrize("encoding", ["utf-8", "cp437", "gbk", "cp932", "cp949"])
def test_a_boxed_report(kovats, encoding):
    path = kovats.file(BOXED.format("A") + BOXED.format("B"), encoding=encoding)
    result = kovats("import", path)
    assert result.cells[0][:5] == ["RT [min]", "Type", "Area", "Name", "sample"]
    assert result["Name"] == ["alpha-Pinene", "Bornyl acetate"] * 2
    assert result["sample"] == ["oil_A", "oil_A", "oil_B", "oil_B"]
    assert (result.numbers("rt")[:2], result.numbers("Area")[:2]) == (
        [5.43, 14.11],
        [1200.5, 36.25],
    )


def test_a_box_without_lines_between_its_rows(kovats):
    text = "┌────┬─┐\n│ RT │A│\n├────┼─┤\n│5.43│1│\n│6.70│2│\n└────┴─┘\n"
    assert kovats("import", kovats.file(text)).numbers("rt") == [5.43, 6.7]


def test_chemstation_traces(kovats):
    run = (
        '"Path","File","Date Acquired","Sample","Misc"\n'
        '"C:\\data\\","{0}.D"," 1 Feb 2024","{0}"," "\n'
        '"TIC: {0}.D\\data.ms"\n5.000,41000.000\n5.003,41130.000\n'
    )
    result = kovats("import", kovats.file(run.format("a").replace('ms"', 'ms"  ')))
    assert result.cells[1:] == [
        ["5.000", "41000.000", "5", "min"],
        ["5.003", "41130.000", "5.003", "min"],
    ]
    both = kovats("import", kovats.file(run.format("a") + run.format("b")), "--sheet", "b.D")
    assert both["signal"] == ["TIC: b.D\\data.ms"] * 2
