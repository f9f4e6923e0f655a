"""Put an error in the form that the page shows on the thing at fault."""

import re
from typing import Any

from lpslab.errors import InputError, LpslabError
from lpslab.io.error_lines import ERROR_KEY

Event = dict[str, Any]  # Its "event" says which kind it is, as in the page's types.d.ts.

_LINE = re.compile(r"\((?:at )?line (\d+)(?:, column \d+)?\)")


def fault(error: Exception) -> dict[str, Any]:
    """The library's words, with the line, the entry and the key that they are about, if any."""
    if not isinstance(error, LpslabError):
        return {"message": f"a fault in lpslab ({type(error).__name__}: {error})"}
    found: dict[str, Any] = {"message": str(error)}
    if isinstance(error, InputError):
        if line := _LINE.search(error.message):
            found["line"] = int(line[1])
        if at := ERROR_KEY.match(error.key):
            key = at["inner"].split(".")[1] if at["inner"] else None
            found |= {"entry": f"{at['table']}/{int(at['entry'] or 1) - 1}", "key": key}
    return found
