"""The manual's pages: their fenced blocks, so that tests run what readers copy, and their links."""

import re

from support import ROOT


def blocks(page):
    """Each block of a page under docs/, as (language, text)."""
    text = (ROOT / "docs" / page).read_text("utf-8")
    return re.findall(r"^```(\w+)\n(.*?)^```$", text, re.MULTILINE | re.DOTALL)


def prose(page):
    return re.sub(r"^ *```.*?^ *```$", "", page.read_text("utf-8"), flags=re.MULTILINE | re.DOTALL)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def dead_links(folder):
    """The links in its README.md and docs/ to a file or heading that is not there."""
    dead = []
    for page in [folder / "README.md", *sorted((folder / "docs").glob("*.md"))]:
        for link in re.findall(r"\]\((?!\w+:)([^)\s]*)\)", re.sub(r"`[^`]*`", "", prose(page))):
            path, _, anchor = link.partition("#")
            target = page.parent / path if path else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                dead.append(f"{page.name}: {link}")
    return dead
