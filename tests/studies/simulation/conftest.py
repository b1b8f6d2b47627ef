from concurrent.futures import ThreadPoolExecutor

import pytest

from taxigui import Runner


@pytest.fixture(scope="package")
def runner():
    with ThreadPoolExecutor(1) as executor:
        yield Runner(executor=executor)
