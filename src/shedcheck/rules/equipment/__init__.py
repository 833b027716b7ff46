"""The laboratory's equipment: instruments, the analyser and the enclosure's calibration."""
