import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "bench"))


def pytest_configure(config):
    config.addinivalue_line("markers", "peers: needs clasp and the packages in bench/requirements-opb.txt")
