"""The management section: reference points that managers have chosen."""

from fishrp.stock.schema.base import Positive, Section


class Management(Section):
    """Reference points that managers have chosen; `brp` shows the stock against them."""

    source: str = ""
    MBAL: Positive | None = None
    Bbuf: Positive | None = None
    Btarget: Positive | None = None
    Fbuf: Positive | None = None
    Ftarget: Positive | None = None
