"""Calls @napi-rs/image, through napi_peer.js."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from picture_scores import Command, run

Function = Literal["pngQuantize", "losslessCompressPng"]


@dataclass(frozen=True)
class Seconds:
    clock: float
    processor: float


def napi_command(prefix: Path, function: Function, files: Iterable[tuple[Path, Path]],
                 runs: int = 1) -> Command:
    """`files` are pairs of an input and its output."""
    return ["node", Path(__file__).with_suffix(".js"), prefix, function, str(runs),
            *(path for pair in files for path in pair)]


def seconds_inside_node(command: Command) -> list[Seconds]:
    """What each run of a `napi_command` took."""
    return [Seconds(*map(float, line.split())) for line in run(command).splitlines()]
