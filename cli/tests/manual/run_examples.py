"""Runs the manual's shell examples in the current folder, which make-fixtures has filled."""

import os
import re
import subprocess
from collections.abc import Iterator
from pathlib import Path

import pages

SHELL = re.compile(r"(^|[|&] )(rsrc|sox|ffmpeg|jq|parallel) ", re.M)
LEFT_OUT = re.compile(r"^(make|sudo|ssh|sbatch) .*\n?", re.M)
SLURM_TASK = {"SLURM_ARRAY_TASK_ID": "1", "SLURM_CPUS_PER_TASK": "1"}
# Later examples read the filters, lists and logs that earlier ones made.
KEPT_SUFFIXES = {".filter", ".jsonl", ""}


def all_examples() -> Iterator[tuple[str, list[str]]]:
    for command in pages.commands():
        yield f"rsrc {command} --help", pages.help_examples(pages.help_of(command))
    for page in pages.MAN_PAGES:
        yield page.name, pages.man_examples(page.read_text())
    for page in pages.DOCUMENTS:
        yield page.name, pages.markdown_examples(page.read_text())


def files() -> set[Path]:
    return {path for path in Path().rglob("*") if path.is_file()}


def main() -> None:
    fixtures = files()
    done: set[str] = set()
    faults = []
    for place, examples in all_examples():
        for example in examples:
            script = LEFT_OUT.sub("", example).strip()
            if script in done or not SHELL.search(script):
                continue
            done.add(script)
            result = subprocess.run(["bash", "-e", "-o", "pipefail", "-c", script], check=False,
                                    env=os.environ | SLURM_TASK, capture_output=True, text=True,
                                    errors="replace")
            if result.returncode != 0:
                faults.append(f"{place}: status {result.returncode} from\n{script}\n{result.stderr}")
            for made in files() - fixtures:
                if made.suffix not in KEPT_SUFFIXES:
                    made.unlink()
        for made in files() - fixtures:
            made.unlink()
    pages.finish(len(done), faults)


main()
