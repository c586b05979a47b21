"""The source of the vectors and schemas that ship. `python -m authoring` writes them."""
