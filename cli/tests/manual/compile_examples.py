"""Compiles each C example of the man pages against the public headers."""

import subprocess

import pages

COMPILE = ["cc", "-std=c11", "-Wall", "-Wextra", "-Werror", "-fsyntax-only", "-x", "c", "-",
           f"-I{pages.TOP}/lib/include", f"-I{pages.TOP}/filters/include"]

examples = [(page, example) for page in pages.MAN_PAGES
            for example in pages.man_examples(page.read_text()) if example.startswith("#include")]
pages.finish(len(examples), [
    f"{page.name}: the example does not compile" for page, example in examples
    if subprocess.run(COMPILE, input=example, text=True, check=False).returncode != 0
])
