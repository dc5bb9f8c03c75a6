"""Name to structure, compound classes and the estimated index. RDKit loads only where needed."""
