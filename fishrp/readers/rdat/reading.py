"""Tells ASAP's .rdat from BAM's."""

from fishrp.readers.grid import NoSuchStock
from fishrp.readers.rdat.asap import read_asap
from fishrp.readers.rdat.bam import read_bam
from fishrp.readers.rdat.parts import Parts
from fishrp.readers.rdat.syntax import parse_rdat
from fishrp.readers.whole_model.output import ModelOutput


def read_rdat(text: str, source: str) -> ModelOutput:
    parts = Parts(parse_rdat(text, source), source)
    program = parts.text("info$program") or parts.text("metadata$model")
    if program == "ASAP3":
        return read_asap(parts)
    if {"a.series", "t.series", "sel.age"} <= set(parts.root.names):
        return read_bam(parts)
    writer = f"was written by {program[:40]}" if program else "does not say which model wrote it"
    raise NoSuchStock(f"{source} {writer}, and fishrp reads ASAP 3 and BAM. Export its tables by age as CSV.")
