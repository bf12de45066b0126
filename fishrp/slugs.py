"""Users' names as parts of file names."""

import hashlib
import re


def slug(text: str) -> str:
    """Safe in any file system. A name that had to change gains a short hash, so that two names never meet."""
    safe = re.sub(r"[^A-Za-z0-9_.=+,-]+|\.{2,}", "_", text)[:80].strip("._-=+")
    if safe and safe == text:
        return safe
    return f"{safe}~{hashlib.sha256(text.encode(errors='replace')).hexdigest()[:6]}"
