"""Fetching the files that a config names by URL or as a wheel."""

import hashlib
import http.client
import logging
import shutil
import subprocess
import sys
import urllib.request
from pathlib import Path

from lrhiero.config.inputs import File
from lrhiero.errors import InputError
from lrhiero.files import atomic_file, scratch_beside

logger = logging.getLogger(__name__)

_TIMEOUT_SECONDS = 60


def fetch(file: File) -> None:
    """Make `file.local` hold the download. Nothing with a wrong checksum gets that name."""
    expected = (file.sha256 or "").lower()
    if not file.is_download or (file.local.is_file() and _sha256(file.local) == expected):
        return
    origin = file.url or str(file.wheel)
    logger.info("Fetching %s", origin)
    with atomic_file(file.local) as partial:
        (_fetch_url if file.url else _fetch_wheel)(origin, partial)
        if (found := _sha256(partial)) != expected:
            raise InputError(f"the download has the SHA-256 {found}, not {expected}", origin)


def _sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _fetch_url(url: str, output: Path) -> None:
    try:
        with (
            urllib.request.urlopen(url, timeout=_TIMEOUT_SECONDS) as response,
            output.open("wb") as file,
        ):
            shutil.copyfileobj(response, file)
    except (OSError, ValueError, http.client.HTTPException) as error:
        raise InputError(f"the download failed: {error}", url) from None


def _fetch_wheel(requirement: str, output: Path) -> None:
    """Source releases are refused, since pip would run their code to learn their name."""
    with scratch_beside(output, "pip") as directory:
        pip = [sys.executable, "-m", "pip", "download", "--quiet", "--no-deps"]
        options = ["--only-binary", ":all:", "--dest", str(directory)]
        done = subprocess.run([*pip, *options, requirement], capture_output=True, text=True)
        if done.returncode:
            last_line = done.stderr.strip().rpartition("\n")[2]
            raise InputError(f"pip could not download it: {last_line}", requirement)
        next(directory.glob("*.whl")).replace(output)
