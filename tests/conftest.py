import gc
import os

# No test leaves an index in the cache of whoever runs it.
os.environ["SHEDCHECK_CACHE"] = ""


def pytest_collection_finish():
    """The cases and procedures live until the end, so the collector need not go through them again and again."""
    gc.collect()
    gc.freeze()
    gc.set_threshold(20_000)
