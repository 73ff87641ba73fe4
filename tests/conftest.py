import gc
import os
import shutil
import ssl
import subprocess
from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import settings

import srgm_dashboard  # noqa: F401 - keeps BLAS to one thread, before a test loads NumPy

# isort: split
import pandas as pd

# No test, nor a server that it starts, may touch the user's own keyring.
os.environ["PYTHON_KEYRING_BACKEND"] = "keyring.backends.fail.Keyring"

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")
gc.set_threshold(50_000)


def pytest_collection_finish():
    """What is loaded by now stays to the end, so the garbage collector need not look at it."""
    gc.freeze()


@pytest.fixture(scope="session")
def shared():
    """The folder of reference material beside the checkout, which is not ours to ship."""
    folder = Path(__file__).parents[2] / "shared"
    if not folder.is_dir():
        pytest.skip("the reference folder ../shared is absent")
    return folder


@pytest.fixture(autouse=True)
def private_data_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("SRGM_DATA_DIR", str(tmp_path / "saved"))


def pytest_collection_modifyitems(items):
    for item in items:
        if "browser" in item.fixturenames:
            item.add_marker(pytest.mark.slow)


@pytest.fixture(scope="session")
def real_export(shared):
    """A release of the reference folder as a Jira export, as it stood at the end of a day."""

    def export(name, until):
        bugs = pd.read_csv(shared / "releases" / f"{name}.csv", dtype=str).fillna("")
        bugs = bugs[bugs["created"] <= until]
        columns = {
            "Issue key": [f"BUG-{number}" for number in bugs.index],
            "Issue Type": "Bug",
            "Priority": bugs["severity"],
            "Component/s": bugs["component"],
            "Created": bugs["created"],
            "Resolved": bugs["resolved"].where(bugs["resolved"] <= until, ""),
        }
        return pd.DataFrame(columns).to_csv(index=False).encode()

    return export


@pytest.fixture
def company_tls(tmp_path, monkeypatch):
    """A server's side of TLS on loopback, and the file of its certificate, which nobody trusts."""
    if not shutil.which("openssl"):
        pytest.skip("no openssl")
    command = (
        "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=company"
        " -addext subjectAltName=IP:127.0.0.1 -addext extendedKeyUsage=serverAuth"
        " -keyout key.pem -out company.pem"
    )
    subprocess.run(command.split(), cwd=tmp_path, check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(tmp_path / "company.pem", tmp_path / "key.pem")
    for variable in ("SSL_CERT_FILE", "REQUESTS_CA_BUNDLE"):
        monkeypatch.delenv(variable, raising=False)
    return SimpleNamespace(context=context, file=str(tmp_path / "company.pem"))
