"""Run every workflow, move the history to a fresh Galaxy, rerun each job and compare the bytes."""

from typing import Any

from examples import WORKFLOWS, ExampleHistory, import_workflows, wait_for_history, wait_until
from local_galaxy import local_galaxy
from processes import WORK

ARCHIVE, NAME = WORK / "history.tar.gz", "Every workflow"


def export_history() -> None:
    with local_galaxy("exporting") as galaxy:
        ids, history = import_workflows(galaxy.api), ExampleHistory(galaxy.api, NAME)
        for workflow in WORKFLOWS:
            history.run(workflow, ids[workflow.stem])
        export = galaxy.api.histories.export_history(
            history.id, include_hidden=True, wait=True, maxwait=600
        )
        with ARCHIVE.open("wb") as stream:
            galaxy.api.histories.download_history(history.id, export, stream)


def rerun(api: Any, history: str, job: dict[str, Any]) -> list[tuple[str, str, str]]:
    """Press "Run job again". Returns each output's name, old dataset and new dataset."""
    form = api.jobs._get(url=f"{api.url}/jobs/{job['id']}/build_for_rerun")
    started = api.tools.run_tool(
        history, job["tool_id"], form["state_inputs"], input_format="21.01"
    )
    old = api.jobs.show_job(job["id"])["outputs"]
    return [
        (f"{job['tool_id']} {new['output_name']}", old[new["output_name"]]["id"], new["id"])
        for new in started["outputs"]
    ]


def main() -> None:
    export_history()
    with local_galaxy("importing") as galaxy:
        api = galaxy.api
        api.histories.import_history(file_path=str(ARCHIVE))
        wait_until(
            lambda: any(
                job["state"] == "ok" and "IMPORT" in job["tool_id"] for job in api.jobs.get_jobs()
            ),
            "the import",
        )
        history = next(one["id"] for one in api.histories.get_histories() if NAME in one["name"])
        jobs = [
            job
            for job in api.jobs.get_jobs(history_id=history)
            if job["tool_id"].startswith("kovats_")
        ]
        outputs = [output for job in jobs for output in rerun(api, history, job)]
        wait_for_history(api, history)
        download = api.datasets.download_dataset
        changed = [name for name, old, new in outputs if download(old) != download(new)]
        print(
            f"{len(outputs) - len(changed)} of {len(outputs)} outputs of {len(jobs)} jobs are "
            "the same bytes."
        )
        if changed or not outputs:
            raise SystemExit(f"Changed: {', '.join(changed)}")


if __name__ == "__main__":
    main()
