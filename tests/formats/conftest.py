from pathlib import Path

import pytest


@pytest.fixture
def saved(tmp_path, monkeypatch):
    """Save text or bytes in a scratch folder, which becomes the current one."""
    monkeypatch.chdir(tmp_path)

    def save(content, name="input"):
        Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return name

    return save
