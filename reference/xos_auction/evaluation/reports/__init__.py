"""An evaluation as JSON, as a sheet and as a picture."""
