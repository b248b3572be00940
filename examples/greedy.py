"""An allocator of your own, in any language: colours the most used variables first.

quadc compare programs --alloc "color,optimal,exec:python3 examples/greedy.py"
"""

import json
import sys
from collections import defaultdict
from typing import Any


def allocate(function: dict[str, Any]) -> dict[str, int | str]:
    usage: dict[str, float] = defaultdict(float)
    conflicts: dict[str, set[str]] = defaultdict(set)
    for block in function["blocks"]:
        together = [block["live_in"]]
        for op in block["ops"]:
            # A result needs its register even if nothing reads it.
            written = [op["def"]] if op["def"] else []
            together.append(op["live_after"] + written)
            for name in op["uses"] + written:
                usage[name] += op["frequency"]
        for names in together:
            for name in names:
                conflicts[name].update(names)

    places: dict[str, int | str] = {}
    for name in sorted(usage, key=lambda name: -usage[name]):
        taken = {places.get(other) for other in conflicts[name]}
        free = [register for register in range(1, function["k"] + 1) if register not in taken]
        places[name] = free[0] if free else "memory"
    return places


if __name__ == "__main__":
    json.dump({"registers": allocate(json.load(sys.stdin))}, sys.stdout)
