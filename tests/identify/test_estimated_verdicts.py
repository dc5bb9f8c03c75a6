"""Verdicts that rest on an estimate, on the hit list's own index, or on a rung."""

import pytest

from conftest import CHECKOUT, DATA, run_in_new_process

PHASE = ["--phase", "DB-5"]
# An independent build of the model gives this ester 1054, with a scale of 11.
ESTER = "heptan-2-yl acetate"


def test_an_estimate_makes_a_name_plausible_but_never_consistent(kovats):
    result = kovats("verify", kovats.file(f"name,RI\n{ESTER},1050\n{ESTER},1400\n"), *PHASE)
    near, far = result.rows
    assert (near["verdict"], far["verdict"]) == ("plausible", "excluded")
    assert (near["verdict_basis"], near["library_ri"], near["sources"]) == ("estimate", "", "")
    assert f"{near['estimated_low']} to {near['estimated_high']}" in near["reason"]
    assert (near["structure"], near["compound_class"]) == ("CCCCCC(C)OC(C)=O", "ester")
    assert result.messages.startswith("1 plausible, 1 excluded\n")


def test_one_laboratory_does_not_exclude_what_the_estimate_supports(kovats):
    hits = CHECKOUT / "tests" / "cases" / "true-name-excluded-by-one-bad-value" / "hits.csv"
    assert kovats("verify", hits, *PHASE, "--no-estimate")["verdict"].count("excluded") == 2
    assert set(kovats("verify", hits, *PHASE)["verdict"]) == {"consistent", "plausible"}


def test_several_laboratories_are_not_overruled(kovats):
    (row,) = kovats("verify", kovats.file("name,RI\nlimonene,1055\n"), *PHASE).rows
    assert (row["verdict"], row["estimated_ri"]) == ("excluded", "")


def test_the_hit_lists_own_index_is_only_a_further_opinion(kovats):
    hits = kovats.file(
        f"name,RI,Lib. RI\nunobtainium,1200,1205\nunobtainium,1500,1205\n{ESTER},1400,1405\n"
        "limonene,1200,1200\n"
    )
    result = kovats("verify", hits, *PHASE)
    assert result["verdict"] == ["plausible", "doubtful", "doubtful", "excluded"]
    assert result["verdict_basis"] == ["hit list", "hit list", "estimate", "measured"]
    assert all("hit list's own library index" in reason for reason in result["reason"])


def test_a_rung_does_not_confirm_its_own_name(kovats):
    hits = kovats.file(
        "name,retention_index,ri_anchor,ri_left_out\nlimonene,1030,limonene,1031\n"
        "linalool,1100,linalool,1160\ncamphor,1145,camphor,\nnonanal,1104,,\n"
    )
    result = kovats("verify", hits, *PHASE)
    assert result["verdict"] == ["plausible", "doubtful", "not_checked", "consistent"]


def test_classes_contaminants_and_one_key_for_all_names(kovats):
    names = [
        "limonene", "linalool", "eugenol", "n-C25", "pentacosane", "13-MeC27", "9-C23:ene",
        "Cyclotetrasiloxane, octamethyl-", "dibutyl phthalate", ESTER, "2-Heptanol, acetate",
    ]  # fmt: skip
    hits = kovats.file("name\tRI\n" + "".join(f"{name}\t1500\n" for name in names))
    result = kovats("verify", hits, *PHASE)
    assert result["compound_class"][:7] == [
        "monoterpene hydrocarbon", "oxygenated monoterpene", "phenylpropanoid", "n-alkane",
        "n-alkane", "branched alkane", "alkene",
    ]  # fmt: skip
    assert list(filter(None, result["contaminant"])) == ["siloxane", "phthalate"]
    keys = result["compound_key"]
    assert (keys[3], keys[9], len(set(keys))) == (keys[4], keys[10], 9)


def test_a_forgotten_derivative_setting_is_pointed_out(kovats):
    names = ["alanine", "valine", "serine", "glycine", "proline", "leucine"]
    hits = kovats.file("name,RI\n" + "".join(f"{name},1200\n" for name in names))
    assert "--derivative tms" in kovats("verify", hits, *PHASE, "--no-estimate").messages


def test_a_shifted_ladder_is_noticed_and_travels_with_the_table(kovats):
    indexed = kovats("index", DATA / "orange_hits.csv", "--ladder", DATA / "orange_ladder.csv")
    assert set(kovats("verify", indexed, *PHASE)["run_warning"]) == {""}
    rows = zip(indexed["Library/ID"], indexed.numbers("retention_index"), strict=True)
    shifted = kovats.file("name\tRI\n" + "".join(f"{name}\t{ri + 100}\n" for name, ri in rows))
    result = kovats("verify", shifted, *PHASE)
    (warning,) = set(result["run_warning"])
    assert "one carbon too high" in warning
    assert warning in result.messages


@pytest.mark.parametrize("tool", ["verify", "match"])
def test_known_names_need_neither_rdkit_nor_java(kovats, tool):
    hits = kovats.file("name,RI\nlimonene,1030\nlinalool,1100\nC35,3500\n,1200\n")
    script = (
        "import sys; from kovats.cli import main\n"
        "sys.addaudithook(lambda event, _: event == 'subprocess.Popen' and print(event))\n"
        f"code = main(['{tool}', r'{hits}', '--phase', 'DB-5', '-o', 'out'])\n"
        "print(code, {'rdkit', 'scipy'} & set(sys.modules))"
    )
    assert run_in_new_process(kovats.folder, "-c", script).stdout == "0 set()\n"
