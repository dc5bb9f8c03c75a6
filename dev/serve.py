"""Serve Galaxy with the tools, the workflows and the tutorial's files. Histories are kept."""

import argparse
import signal
from contextlib import suppress

from examples import TUTORIAL, TUTORIAL_FILES, import_workflows, wait_for_history
from local_galaxy import local_galaxy

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--port", type=int, required=True)
with (
    suppress(KeyboardInterrupt),
    local_galaxy("served", parser.parse_args().port, keep=True) as galaxy,
):
    api = galaxy.api
    if not api.histories.get_histories(name=TUTORIAL):
        print("Loading the workflows and the tutorial's files.", flush=True)
        import_workflows(api)
        history = api.histories.create_history(TUTORIAL)["id"]
        for path in TUTORIAL_FILES:
            api.tools.upload_file(str(path), history)
        wait_for_history(api, history)
    history = api.histories.get_histories(name=TUTORIAL)[0]["id"]
    print(f"Open {galaxy.page_of(history)}\nCtrl-C stops Galaxy.", flush=True)
    signal.pause()
