"""Serve Galaxy with the tools, the workflows and an example history. Histories are kept."""

import argparse
import signal
from contextlib import suppress

from examples import WORKFLOWS, ExampleHistory, import_workflows
from local_galaxy import local_galaxy

EXAMPLE = "Example: sweet orange oil"

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--port", type=int, required=True)
with (
    suppress(KeyboardInterrupt),
    local_galaxy("served", parser.parse_args().port, keep=True) as galaxy,
):
    if not galaxy.api.workflows.get_workflows():
        print("Loading the workflows and the example.", flush=True)
        ids = import_workflows(galaxy.api)
        history = ExampleHistory(galaxy.api, EXAMPLE)
        for workflow in WORKFLOWS:
            history.inputs_of(workflow)
        programmed = next(workflow for workflow in WORKFLOWS if workflow.stem == "programmed")
        history.run(programmed, ids[programmed.stem])
    # A new browser would start in an empty history.
    shown = galaxy.api.histories.get_histories(name=EXAMPLE)
    page = f"/history/switch_to_history?hist_id={shown[0]['id']}" if shown else ""
    print(f"Open {galaxy.url}{page}\nCtrl-C stops Galaxy.", flush=True)
    signal.pause()
