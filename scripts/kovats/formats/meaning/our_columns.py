"""The columns that our tools write, which are known by name in any later table."""

import re

import polars as pl

from kovats.retention.parameters import NEEDS

_COUNTS = "carbon_number peak rank library_labs consensus_labs number"
_DECIMALS = """rt holdup_time adjusted_rt retention_factor holdup_se retention_index ri_uncertainty
    ri_drift injection_order library_ri library_sd delta_ri probability spectral_score
    not_in_library_probability ri_offset predicted_rt window_start window_end target_ri ri sd count
    temperature_c consensus_ri consensus_sd estimated_ri estimated_low estimated_high ri_left_out
    qc_rsd"""
# Parameters carry their unit, and the report's columns their sample, group or phase.
_WITH_SUFFIX = re.compile(
    rf"(?:{'|'.join(NEEDS)})(?:_(?:min|s|ms|h|ml|ml_per_g))?|\w+_distance_mm|(?:area_percent|amount"
    r"|mean|sd|mean_amount|sd_amount|retention_index|library_ri|estimated_ri|qc_rsd) .*"
)
_TYPES = dict.fromkeys(_COUNTS.split(), pl.Int64()) | dict.fromkeys(_DECIMALS.split(), pl.Float64())
# Text columns with which a tool's part of a table can begin.
_LEADING_TEXTS = {"verdict", "structure", "rt_unit", "decimal_mark"}


def number_type(header: str) -> pl.DataType | None:
    return _TYPES.get(header, pl.Float64() if _WITH_SUFFIX.fullmatch(header) else None)


def begins_our_columns(header: str) -> bool:
    """Whether the user's columns end before this one. A second run renames ours to *_input."""
    name = re.sub(r"(?:_input)+$", "", header)
    return name in _LEADING_TEXTS or number_type(name) is not None
