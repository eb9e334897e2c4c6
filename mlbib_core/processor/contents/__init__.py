"""Which works each list holds."""
