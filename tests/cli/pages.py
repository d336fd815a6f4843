"""The fenced blocks of the manual's pages, so that tests run what readers copy."""

import re

from support import ROOT


def blocks(page):
    """Each block of a page under docs/, as (language, text)."""
    text = (ROOT / "docs" / page).read_text("utf-8")
    return re.findall(r"^```(\w+)\n(.*?)^```$", text, re.MULTILINE | re.DOTALL)
