import os
import sys
import tempfile

os.environ["OPENBLAS_NUM_THREADS"] = "1"


def main(wanted: list[str]) -> int:
    from benchmarks.groups import GROUPS, STOCK

    print(f"The assessment is {STOCK.stem}.")
    missed = 0
    for name in wanted or GROUPS:
        with tempfile.TemporaryDirectory() as folder:
            os.chdir(folder)
            for line in GROUPS[name]():
                target = "" if line.target is None else f"{'>=' if line.at_least else '<='} {line.target:g}"
                print(
                    f"{name:10}{line.what:68}{line.value:8.3g} {line.unit:6}{target:9}{'' if line.met else 'MISSED'}",
                    flush=True,
                )
                missed += not line.met
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
