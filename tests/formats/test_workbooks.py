"""Workbooks are read as their user sees them."""

import datetime
import io

import openpyxl
import pytest
import xlwt


def book_of(*rows, corner=(1, 1)):
    book = openpyxl.Workbook()
    for down, row in enumerate(rows, corner[0]):
        for across, value in enumerate(row, corner[1]):
            book.active.cell(down, across, value)
    return book, book.active


def saved(kovats, book):
    book.save(stream := io.BytesIO())
    return kovats.file(stream.getvalue())


def test_a_merged_cell_holds_for_each_of_its_rows_but_an_area_counts_once(kovats):
    book, sheet = book_of(
        ["Sample", "Name", "RT", "Area"],
        [7, "p-cymene", 6.5, 10],
        [None, "limonene"],
        ["oil B", "limonene", 6.6, 60],
        [None, "linalool", 8.7, 40],
        corner=(3, 2),
    )
    for cells in ("B4:B5", "D4:D5", "E4:E5", "B6:B7"):
        sheet.merge_cells(cells)
    result = kovats("import", saved(kovats, book))
    assert result["Sample"] == ["7", "7", "oil B", "oil B"]
    assert (result["RT"], result["Area"]) == (["6.5", "6.5", "6.6", "8.7"], ["10", "", "60", "40"])


def test_merged_headers(kovats):
    book, sheet = book_of(["Name", "RT", "Area"], [None, "min", "oil A", "oil B"], ["a", 5, 1, 2])
    sheet.merge_cells("A1:A2")
    sheet.merge_cells("C1:D1")
    assert kovats("import", saved(kovats, book)).cells == [
        ["Name", "RT", "Area oil A", "Area oil B", "rt", "rt_unit"],
        ["a", "5", "1", "2", "5", "min"],
    ]


@pytest.mark.parametrize(
    ("number_format", "stored", "shown"),
    [("0%", 0.95, "95%"), ("0.0%", 0.029, "2.9%"), ('0.0"%"', 95, "95"), ("0.0\\%", 95, "95")],
)
def test_percentages_are_read_as_shown(kovats, number_format, stored, shown):
    book, sheet = book_of(["RT", "Area %"], [6.6, stored], corner=(2, 2))
    sheet["C3"].number_format = number_format
    result = kovats("import", saved(kovats, book))
    assert (result["Area %"], "warning" in result.messages) == ([shown], False)


def test_fractions_in_an_old_workbook_are_reported(kovats):
    book = xlwt.Workbook()
    sheet = book.add_sheet("oil")
    for number, row in enumerate([("RT", "Area %"), (4.3, 0.05), (6.6, 0.95)]):
        sheet.write(number, 0, row[0])
        sheet.write(number, 1, row[1], xlwt.easyxf(num_format_str="0%"))
    assert "adds up to 1.00" in kovats("import", saved(kovats, book)).messages


@pytest.mark.parametrize("state", ["hidden", "veryHidden"])
def test_a_hidden_sheet_is_read_only_by_name(kovats, state):
    book, _ = book_of(["RT"], [6.617])
    old = book.create_sheet("old")
    old["A1"], old["A2"], old.sheet_state = "RT", 7.9, state
    path = saved(kovats, book)
    result = kovats("import", path)
    assert (result["rt"], "hidden sheets (old)" in result.messages) == (["6.617"], True)
    assert kovats("import", path, "--sheet", "old")["rt"] == ["7.9"]


def test_hidden_rows_and_columns_are_kept_and_reported(kovats):
    book, sheet = book_of(["RT", "Area"], [1.2, 900], [6.6, 10])
    sheet.row_dimensions[2].hidden = sheet.column_dimensions["B"].hidden = True
    result = kovats("import", saved(kovats, book))
    assert result["Area"] == ["900", "10"]
    assert "1 hidden row of sheet 'Sheet' too (2)" in result.messages
    assert "1 hidden column of sheet 'Sheet' too ('Area')" in result.messages


@pytest.mark.parametrize("number_format", ["[h]:mm:ss", "h:mm"])
def test_minutes_typed_as_a_clock(kovats, number_format):
    book, sheet = book_of(["RT (min)"], [datetime.time(6, 37)], [(25 * 60 + 3) / (24 * 60)])
    sheet["A3"].number_format = number_format
    result = kovats("import", saved(kovats, book))
    assert result.numbers("rt") == pytest.approx([6 + 37 / 60, 25.05])


def test_an_unknown_ladder_sheet_names_its_own_setting(kovats):
    path = saved(kovats, book_of(["C", "RT"], [10, 4], [11, 8])[0])
    assert "--ladder-sheet" in kovats.refuses(
        "index", path, "--ladder", path, "--ladder-sheet", "x"
    )


def test_an_export_in_sections_that_was_saved_as_a_workbook(kovats):
    book, _ = book_of(
        ["[Header]"],
        ["[MC Peak Table]"],
        ["Peak#", "Ret.Time", "Area", "Name"],
        [1, 7.6, 100],
        ["[MS Similarity Search Results for Spectrum Process Table]"],
        ["Spectrum#", "Hit #", "Name", "Retention Index"],
        [1, 1, "Limonene", 1018],
    )
    assert kovats("import", saved(kovats, book)).cells[1:] == [
        ["1", "7.6", "100", "Limonene", "1018", "7.6", "min"]
    ]
