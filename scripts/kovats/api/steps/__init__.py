"""Steps that several tools share."""
