"""ANDI/AIA netCDF: the peak table and the detector trace."""

import io
from typing import Any

import numpy as np

from kovats.errors import InputError
from kovats.formats.table import Table
from kovats.formats.text import headers


def is_andi(data: bytes) -> bool:
    return data.startswith((b"CDF\x01", b"CDF\x02"))


def read_andi(data: bytes, label: str) -> tuple[Table | None, Table | None]:
    """The peak table and the trace; a file may lack either."""
    from scipy.io import netcdf_file

    try:
        with netcdf_file(io.BytesIO(data), mmap=False) as file:
            variables = {name: variable.data for name, variable in file.variables.items()}
            stated = getattr(file, "retention_unit", b"").decode("latin-1")
            # The standard's unit is the second.
            unit = headers.unit_in(stated) or "s"
            return _peaks(variables, unit, label), _trace(variables, unit, label)
    except (ValueError, TypeError, IndexError, KeyError, OverflowError, MemoryError) as error:
        raise InputError(
            f"{label}: is a truncated or damaged ANDI file; export it again"
        ) from error


def _texts(values: Any) -> list[str]:
    if values.dtype.kind == "S":
        return [row.tobytes().split(b"\0")[0].decode("latin-1").strip() for row in values]
    return [str(value) for value in values]  # the shortest digits of a 32-bit number


def _peaks(variables: dict[str, Any], unit: str, label: str) -> Table | None:
    count = len(variables.get("peak_retention_time", ()))
    if count == 0:
        return None
    columns = {
        name: _texts(values)
        for name, values in variables.items()
        if name.startswith(("peak_", "retention_index")) and values.shape[:1] == (count,)
    }
    table = Table.of(label, columns)
    table.units["peak_retention_time"] = unit
    table.usual_decimal_mark = "."
    return table


def _trace(variables: dict[str, Any], unit: str, label: str) -> Table | None:
    if "total_intensity" in variables:
        signal, times, unit = variables["total_intensity"], variables["scan_acquisition_time"], "s"
    elif "raw_data_retention" in variables:
        signal, times = variables["ordinate_values"], variables["raw_data_retention"]
    elif "ordinate_values" in variables:
        signal = variables["ordinate_values"]
        delay = max(0.0, float(variables.get("actual_delay_time", 0.0)))
        times = delay + float(variables["actual_sampling_interval"]) * np.arange(len(signal))
    else:
        return None
    table = Table.of(label, {"time": _texts(np.round(times, 6)), "intensity": _texts(signal)})
    table.units["time"] = unit
    return table
