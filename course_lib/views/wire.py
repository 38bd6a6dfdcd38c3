"""Send data with many arrays as one text and one buffer, since each part has its price."""

import json
from typing import Any

import numpy as np


def to_wire(value: Any) -> dict[str, Any]:
    """Each bytes object becomes {"$bytes": [start, length]}; `player/channel.js` undoes that."""
    buffer = bytearray()
    starts: dict[bytes, int] = {}  # equal arrays are sent once

    def plain(item: Any) -> Any:
        if isinstance(item, np.ndarray | np.generic):
            return item.tolist()
        if not isinstance(item, bytes):
            raise TypeError(f"a {type(item).__name__} can't be sent to the browser")
        if item not in starts:
            starts[item] = len(buffer)
            buffer.extend(item)
        return {"$bytes": [starts[item], len(item)]}

    text = json.dumps(value, default=plain)
    if "NaN" in text or "Infinity" in text:  # a browser's JSON has neither, so they become null
        text = json.dumps(json.loads(text, parse_constant=lambda _: None))
    return {"json": text, "buffer": bytes(buffer)}
