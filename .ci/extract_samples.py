"""Turns the cpp blocks of Markdown pages into source files, as docs/contributing.md describes."""

import argparse
import re
import sys
from dataclasses import dataclass
from pathlib import Path

FENCED_BLOCK = re.compile(r"^ *```(?:cpp|c\+\+) *\n(.*?)^ *```", re.MULTILINE | re.DOTALL)
OPENING_FENCE = re.compile(r"^ *```(?:cpp|c\+\+)", re.MULTILINE)
INCLUDE = re.compile(r"^ *#include.*$", re.MULTILINE)


@dataclass(frozen=True)
class Sample:
    page: Path
    line: int
    code: str

    def is_program(self) -> bool:
        return "int main(" in self.code

    def location(self) -> str:
        """Makes the compiler report errors at their place in the page."""
        return f'#line {self.line} "{self.page}"\n'


def read_samples(page: Path) -> list[Sample]:
    text = page.read_text(encoding="utf-8")
    samples = [
        Sample(page, text.count("\n", 0, block.start(1)) + 1, block.group(1))
        for block in FENCED_BLOCK.finditer(text)
    ]
    if len(samples) != len(OPENING_FENCE.findall(text)):
        sys.exit(f"{page}: a cpp block is not closed, or has text after its opening fence")
    return samples


def page_function(number: int, fragments: list[Sample]) -> str:
    """Each fragment opens a scope inside the last, so it can reuse or redeclare earlier names."""
    body = "".join("{\n" + each.location() + INCLUDE.sub("", each.code) for each in fragments)
    return f"void page_{number}() {{\n{body}{'}' * len(fragments)}}}\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("output", type=Path, help="folder for the source files")
    parser.add_argument("pages", type=Path, nargs="*")
    arguments = parser.parse_args()
    arguments.output.mkdir(parents=True, exist_ok=True)

    includes = ["#include <sample_context.hpp>"]
    functions: list[str] = []
    count = 0
    for number, page in enumerate(arguments.pages):
        samples = read_samples(page)
        count += len(samples)
        for program in filter(Sample.is_program, samples):
            path = arguments.output / f"program_{number}_{program.line}.cpp"
            path.write_text(program.location() + program.code, encoding="utf-8")
        fragments = [sample for sample in samples if not sample.is_program()]
        includes += [line for each in fragments for line in INCLUDE.findall(each.code)]
        functions.append(page_function(number, fragments))
    (arguments.output / "fragments.cpp").write_text(
        "\n".join(includes + functions), encoding="utf-8"
    )
    print(f"{count} samples in {len(arguments.pages)} pages")


if __name__ == "__main__":
    main()
