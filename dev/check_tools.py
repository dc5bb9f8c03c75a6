"""Run the tool, data manager and workflow tests on the unpacked Tool Shed archive."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from examples import WORKFLOWS
from local_galaxy import TOOLS, local_galaxy
from processes import CHECKOUT

with local_galaxy("tested") as galaxy, ThreadPoolExecutor() as pool:
    repository = galaxy.state / "repository"
    tools = [repository / "tools" / f"{name}.xml" for name in TOOLS]
    suites = {
        "tools": [*tools, repository / "data_manager" / "install_library.xml"],
        "workflows": [*WORKFLOWS, *sorted(CHECKOUT.glob("tests/stored/*/workflows/*.ga"))],
    }
    list(pool.map(galaxy.planemo_test, suites, suites.values()))
    installed = {
        fields[0]: fields[2]
        for fields in galaxy.api.tool_data.show_data_table("kovats_libraries")["fields"]
    }
    if "kovats-1" not in Path(installed["terpenes"]).read_text():
        raise SystemExit("The data manager did not install its library.")
