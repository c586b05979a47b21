import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def outside_data():
    """The folder with cats/ and adwords/, which belong to others and are not in the project."""
    folder = os.environ.get("XOS_AUCTION_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("XOS_AUCTION_DATA does not name the outside data")
    return Path(folder)
