"""Symbolic links, which Windows grants only to some users, and which Wine only pretends to make."""

import contextlib
import tempfile
from pathlib import Path

import pytest


def try_to_link(link, target, **options):
    with contextlib.suppress(OSError):
        Path(link).symlink_to(target, **options)
    return Path(link).is_symlink()


with tempfile.TemporaryDirectory() as _folder:
    _HAS_LINKS = try_to_link(Path(_folder, "link"), "target")

needs_links = pytest.mark.xfail(not _HAS_LINKS, reason="this system makes no symbolic links", strict=True)
