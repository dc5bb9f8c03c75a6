"""What a Galaxy form passes outside the command line: free text and dataset names.

Galaxy mangles text that goes on a command line, and unmangled it would reach the shell.
"""

import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from kovats.formats.source import Source

FORM_OPTION = "--galaxy-form"
_TEXT_FIELDS = {
    *"sheet rt_column ladder_rt_column ri_column name_column marker standard".split(),
    *"ladder_sheet phase anchor source title sample_names".split(),
}


@dataclass
class Form:
    text_options: list[str] = field(default_factory=list)
    # Each dataset's name in the history or collection, by its path.
    labels: dict[str, str] = field(default_factory=dict)

    @classmethod
    def named_in(cls, argv: Sequence[str]) -> "Form":
        form = cls()
        if FORM_OPTION in argv[:-1]:
            form._collect("", json.loads(Path(argv[argv.index(FORM_OPTION) + 1]).read_bytes()))
        return form

    def labelled(self, value: object) -> object:
        """A setting's value, with each file in it called by its name in Galaxy."""
        if isinstance(value, list):
            return list(map(self.labelled, value))
        if isinstance(value, Source) and str(value.path) in self.labels:
            return Source(value.path, self.labels[str(value.path)])
        return value

    def _collect(self, key: str, value: object) -> None:
        if isinstance(value, dict) and "source_path" in value:
            self.labels[value["source_path"]] = value["element_identifier"]
        elif isinstance(value, dict):
            for name, inner in value.items():
                self._collect(name, inner)
        elif isinstance(value, list):
            for inner in value:
                self._collect(key, inner)
        elif key in _TEXT_FIELDS and isinstance(value, str) and value.strip():
            self.text_options.append(f"--{key.replace('_', '-')}={value}")


def report_datatype(output: str, datatype: str) -> None:
    Path("galaxy.json").write_text(json.dumps({output: {"ext": datatype}}))
