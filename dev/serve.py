"""Serve Galaxy with the tools, the workflows and an example history. Histories are kept."""

import argparse
import signal
from contextlib import suppress

from examples import WORKFLOWS, ExampleHistory, import_workflows
from local_galaxy import local_galaxy

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--port", type=int, required=True)
with (
    suppress(KeyboardInterrupt),
    local_galaxy("served", parser.parse_args().port, keep=True) as galaxy,
):
    if not galaxy.api.workflows.get_workflows():
        print("Loading the workflows and the example.", flush=True)
        ids = import_workflows(galaxy.api)
        history = ExampleHistory(galaxy.api, "Example: sweet orange oil")
        for workflow in WORKFLOWS:
            history.inputs_of(workflow)
        programmed = next(workflow for workflow in WORKFLOWS if workflow.stem == "programmed")
        history.run(programmed, ids[programmed.stem])
    print(f"Galaxy is at {galaxy.url}; Ctrl-C stops it.", flush=True)
    signal.pause()
