"""The numeric columns that our tools write, which are known by name in any later table."""

import re

import polars as pl

from kovats.retention.parameters import NEEDS

_COUNTS = "carbon_number peak rank library_labs consensus_labs number"
_DECIMALS = """rt holdup_time adjusted_rt retention_factor holdup_se retention_index ri_uncertainty
    ri_drift injection_order library_ri library_sd delta_ri probability spectral_score
    not_in_library_probability ri_offset predicted_rt window_start window_end target_ri ri sd count
    temperature_c consensus_ri consensus_sd estimated_ri estimated_low estimated_high ri_left_out"""
# Parameters carry their unit, and the report's columns their sample.
_WITH_SUFFIX = re.compile(
    rf"(?:{'|'.join(NEEDS)})(?:_(?:min|s|ms|h|ml|ml_per_g))?|\w+_distance_mm|area_percent .*"
)
_TYPES = dict.fromkeys(_COUNTS.split(), pl.Int64()) | dict.fromkeys(_DECIMALS.split(), pl.Float64())


def number_type(header: str) -> pl.DataType | None:
    return _TYPES.get(header, pl.Float64() if _WITH_SUFFIX.fullmatch(header) else None)
