"""Ladder files that must not give a wrong index without a word."""

import io

import numpy as np
import pytest
import xlsxwriter

from kovats import api
from simulation import elution_times

ALKANES = {"Octane": 3.1, "Nonane": 4.7, "Decane": 6.9, "Undecane": 9.3, "Dodecane": 11.9}
LADDER = "Name,RT (min)\n" + "".join(f"{name},{time}\n" for name, time in ALKANES.items())
PEAKS = "Name,RT (min)\nu1,6.9\nu2,8.1\nu3,3.9\n"
INDICES = [1000, 1050, 850]
PNG = b"\x89PNG"


@pytest.mark.parametrize("cell", ["5l0", "ca. 4.70", "4.7.0", "-4.7", "see notes"])
def test_an_unreadable_time_is_named(kovats, cell):
    result = kovats(
        "index", kovats.file(PEAKS), "--ladder", kovats.file(LADDER.replace("4.7", cell))
    )
    assert f"the rung C9 is left out, as its time '{cell}'" in result.messages


@pytest.mark.parametrize("cell", ["", "n.d.", "NA", "-", "0", "-1", "#N/A"])
def test_a_rung_may_be_marked_as_not_seen(kovats, cell):
    result = kovats(
        "index", kovats.file(PEAKS), "--ladder", kovats.file(LADDER.replace("4.7", cell))
    )
    assert "is left out" not in result.messages
    assert result["ri_rungs"][2] == "C8-C10"


@pytest.mark.parametrize("in_seconds_too", [False, True])
def test_a_sheet_of_results_is_not_the_ladder(kovats, in_seconds_too):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        results, alkanes = book.add_worksheet("Results"), book.add_worksheet("Hydrocarbons")
        for row, cells in enumerate(
            [("RT (min)", "KI"), (5.43, 933.2), (7.6, 1029.2), (9, 1087.5)]
        ):
            results.write_row(row, 0, cells)
        rows = [("Name", "Current RT in minutes", "Seconds")]
        rows += [(name, time, 60 * time) for name, time in ALKANES.items()]
        for row, cells in enumerate(rows):
            alkanes.write_row(row, 0, cells[: 2 + in_seconds_too])
    result = kovats("index", kovats.file(PEAKS), "--ladder", kovats.file(content.getvalue()))
    assert result.numbers("retention_index") == INDICES
    assert set(result["ri_scale"]) == {"alkane"}


@pytest.mark.parametrize(
    "ladder",
    [
        "Name,RT,KI\nOctane,3.1,\nNonane,4.7,\nDecane,6.9,\nUndecane,9.3,\na,5.43,933\nb,7.6,1029\n",
        "Name,RT,KI\nOctane,3.1,933.2\nNonane,4.7,990.9\nDecane,6.9,1085.4\nUndecane,9.3,\n",
    ],
)
def test_a_samples_indices_below_or_beside_the_ladder_are_not_rungs(kovats, ladder):
    result = kovats("index", kovats.file(PEAKS), "--ladder", kovats.file(ladder))
    assert result.numbers("retention_index") == INDICES


def test_results_given_as_the_ladder_are_questioned(kovats):
    results = kovats.file("RT,KI\n3.5,825.1\n7.6,1029.2\n9,1087.5\n")
    assert "a sample's results" in kovats("index", kovats.file(PEAKS), "--ladder", results).messages


NOISE = [4.31, 4.529, 4.988, 5.207, 5.441, 5.603, 5.801, 6.036, 6.248, 6.48, 6.649]


def among_noise(label):
    rows = [(time, "") for time in NOISE]
    rows += [(time, label.format(9 + n)) for n, time in enumerate([4.7, 6.9, 9.3, 11.9])]
    return "Compound,mean_RT\n" + "".join(f"{name},{time}\n" for time, name in sorted(rows))


def test_names_beat_evenly_spaced_noise(kovats):
    result = kovats("ladder", kovats.file(among_noise("C{}_ane_NA")), "--anchor", "C9=4.70")
    assert result["carbon_number"] == ["9", "10", "11", "12"]
    assert result.numbers("rt") == [4.7, 6.9, 9.3, 11.9]


def test_evenly_spaced_noise_is_no_ladder(kovats):
    run = kovats.file(among_noise("x{}x"))
    assert "no ladder stands out" in kovats.refuses("ladder", run, "--anchor", "C9=4.70")


@pytest.mark.parametrize("seed", range(5))
def test_a_blank_run_is_no_ladder(kovats, seed):
    random = np.random.default_rng(seed)
    times, areas = np.sort(random.uniform(3, 30, 30)).round(3), random.uniform(500, 1000, 30)
    run = kovats.file("RT,Area\n" + "".join(map("{},{:.0f}\n".format, times, areas)))
    kovats.refuses("ladder", run, "--anchor", f"C12={times[np.argmax(areas)]}")


def test_seconds_under_a_header_in_minutes(kovats):
    ladder = kovats.file("Carbon number,RT(min)\n9,240\n10,360\n11,510\n12,672\n")
    arguments = ["index", kovats.file("id,RT(min)\na,5.0\nb,7.25\n"), "--ladder", ladder]
    assert "minutes and seconds mixed" in kovats.refuses(*arguments, "--extrapolate")
    assert kovats(*arguments, "--ladder-unit", "s").numbers("retention_index") == [950, 1050]
    assert set(kovats(*arguments, "--ladder-unit", "min")["ri_status"]) == {"before_ladder"}


def test_far_extrapolation_is_not_called_slight(kovats):
    peaks = kovats.file("RT\n13.2\n24.9\n")
    result = kovats("index", peaks, "--ladder", kovats.file(LADDER), "--extrapolate")
    assert result.numbers("retention_index") == [1250, 1700]
    assert ["far outside" in cell for cell in result["ri_warning"]] == [False, True]
    assert "1 peak far outside the ladder" in result.messages


WIDE = """date,Filename,8,9,10,11
2024-02-01,alk_01.qgd,3.0,4.6,6.8,9.2
2024-03-05,alk_02.qgd,3.1,4.7,6.9,9.3
2024-03-05,alk_03.qgd,3.2,NA,7.0,9.4
"""


@pytest.mark.parametrize("table", [WIDE, WIDE.replace("02.q", "01.q").replace("03.q", "01.q")])
def test_each_row_of_a_wide_table_is_one_ladder(kovats, table):
    message = kovats.refuses("index", kovats.file(PEAKS), "--ladder", kovats.file(table))
    assert "there are 3 ladders" in message


def test_one_row_of_a_wide_table_can_be_chosen(kovats):
    ladder = ["--ladder", kovats.file(WIDE), "--ladder-sheet", "alk_02"]
    assert kovats("index", kovats.file(PEAKS), *ladder).numbers("retention_index") == INDICES


TIMES = elution_times(np.arange(8, 31), [(0, 50), (2, 50), (30, 330)], 1.2).round(3)
RUN = "RT,Area\n1.3,900000\n" + "".join(f"{time},1000\n" for time in TIMES)


def test_without_an_anchor_the_series_is_still_drawn(kovats):
    plot = kovats.folder / "series.png"
    message = kovats.refuses("ladder", kovats.file(RUN), "--plot", plot)
    assert message.startswith("error: no anchor: look at the plot")
    assert plot.read_bytes().startswith(PNG)
    with pytest.raises(api.InputError) as caught:
        api.ladder(kovats.file(RUN))
    assert caught.value.plot == plot.read_bytes()


def test_the_headline_is_the_result(kovats):
    result = kovats("ladder", kovats.file(RUN), "--anchor", f"C8={TIMES[0]}")
    assert result.messages.startswith("C8 to C30: 23 rungs, none suspect\n")
