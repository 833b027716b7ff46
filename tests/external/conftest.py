"""These tests need the shared folder, a browser, Java, LibreOffice or a LIMS. They run in CI and never skip."""

import pytest
from outside import served

pytest.register_assert_rewrite("browser")


@pytest.fixture(scope="session")
def service():
    with served() as running:
        yield running
