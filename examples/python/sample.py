"""A little of what one token of lookahead cannot decide."""

import re


def describe(command: str, *, width: int = 20) -> str:
    match = re.fullmatch(r"(\w+)(?: (\d+))?", command)
    match (match and match.groups()):
        case ("go", str(steps)) if (count := int(steps)) > 0:
            return f"{count=:>{width}} steps"
        case (verb, *_):
            return f"{verb!r} {'!' * 3}"
    return "nothing"


with (open(__file__) as source, open("/dev/null", "w") as sink):
    print(*[describe(line) for line in source if line], file=sink)
