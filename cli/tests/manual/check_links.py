"""Follows the links between documents, and the references to rsrc's own man pages."""

import re
from pathlib import Path

import pages

OWN_PAGE = r"((?:lib)?rsrc[\w-]*)"


def targets(page: Path) -> list[Path]:
    source = page.read_text()
    manuals = re.findall(rf"^\.Xr {OWN_PAGE} (\d)", source, re.M)
    manuals += re.findall(rf"\b{OWN_PAGE}\((\d)\)", source)
    return [*(pages.TOP / "man" / f"{name}.{section}" for name, section in manuals),
            *(pages.TOP / path for path in re.findall(r"^\.Pa (docs/\S+)", source, re.M)),
            *(page.parent / path for path in re.findall(r"\]\(([\w./-]+)[#)]", source))]


links = [(page, target) for page in pages.MAN_PAGES + pages.DOCUMENTS for target in targets(page)]
pages.finish(len(links), [f"{page.name}: there is no {target}" for page, target in links
                          if not target.exists()])
