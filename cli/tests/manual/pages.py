"""Where the manual is, and the examples that each of its three forms holds."""

import os
import re
import subprocess
import sys
import textwrap
from pathlib import Path

TOP = Path(os.environ["TOP"])
MAN_PAGES = sorted(TOP.glob("man/*.[1-9]"))
DOCUMENTS = [TOP / "README.md", *sorted(TOP.glob("docs/*.md"))]


def help_of(*command: str) -> str:
    return subprocess.check_output(["rsrc", *command, "--help"], text=True)


def commands() -> list[str]:
    listing = help_of().split("\n\n")[1]
    return re.findall(r"^  (\w+) ", listing, re.M)


def is_whole_command(phrase: str) -> bool:
    """Running text also names a command or a mode, and writes placeholders in capitals."""
    words = phrase.split()
    has_placeholder = any(re.fullmatch(r"[A-Z]+(\.\w+)?|\.\.\.", word) for word in words)
    return "rsrc" in words and len(words) >= 4 and not has_placeholder


def man_examples(source: str) -> list[str]:
    displays = re.findall(r"^\.Bd -literal[^\n]*\n(.*?)^\.Ed", source, re.M | re.S)
    lines = re.findall(r"^\.Dl (.*)", source, re.M)
    phrases = filter(is_whole_command, re.findall(r"^\.Ql (rsrc .*?)(?: [.,])?$", source, re.M))
    return [text.replace(r"\&", "").replace(r"\-", "-").replace(r"\e", "\\")
            for text in [*displays, *lines, *phrases]]


def markdown_examples(source: str) -> list[str]:
    fence = re.compile(r"^```\w*\n(.*?)^```", re.M | re.S)
    fenced = fence.findall(source)
    source = fence.sub("", source)
    indented = re.findall(r"(?<=\n\n)(?:    .*\n)+", source)
    phrases = [" ".join(phrase.split()) for phrase in re.findall(r"`([^`]+)`", source)]
    # A table that translates another tool's arguments leaves out the word rsrc.
    translated = re.findall(r"\| `(-[^`]* out\.wav)` \|$", source, re.M)
    return [*fenced, *map(textwrap.dedent, indented), *filter(is_whole_command, phrases),
            *(f"rsrc {arguments}" for arguments in translated)]


def help_examples(text: str) -> list[str]:
    last_paragraph = text.split("\n\n")[-1]
    return [textwrap.dedent(last_paragraph.removeprefix("Examples:\n"))]


def finish(checked: int, faults: list[str]) -> None:
    if faults:
        sys.exit("\n".join(faults))
    print(checked)
