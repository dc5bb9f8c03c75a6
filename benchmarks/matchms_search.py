"""The peer's side of the spectral search: matchms_search.py QUERIES LIBRARY OUTPUT."""

import sys
from pathlib import Path

import numpy as np
from matchms import Spectrum, set_matchms_logger_level
from matchms.importing import load_from_msp
from matchms.similarity import BinnedEmbeddingSimilarity

set_matchms_logger_level("ERROR")
queries, library = (
    list(load_from_msp(path, metadata_harmonization=False)) for path in sys.argv[1:3]
)
names = [spectrum.get("compound_name") or spectrum.get("name") for spectrum in library]


class Weighted(BinnedEmbeddingSimilarity):  # type: ignore[misc]
    """The weights of kovats, so that the scores can be compared."""

    def compute_embeddings(self, spectra: list[Spectrum]) -> np.ndarray:
        binned = super().compute_embeddings(spectra)
        return np.asarray(binned * np.arange(binned.shape[1]))


scorer = Weighted(max_mz=501, intensity_power=0.5)
scores = scorer.pairwise_similarity_fn(
    scorer.compute_embeddings(queries), scorer.compute_embeddings(library)
)
lines = (f"{names[row.argmax()]}\t{row.max():.4f}\n" for row in scores)
Path(sys.argv[3]).write_text("candidate\tspectral_score\n" + "".join(lines))
