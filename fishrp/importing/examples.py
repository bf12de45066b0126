"""Copies a bundled stock's data files, as an assessment to try `init` on."""

import shutil
from pathlib import Path

from fishrp.errors import InputError, OutputError, suggest
from fishrp.stock.bundled import bundled_stocks
from fishrp.stock.load import load_stock


def copy_data_files(name: str) -> list[Path]:
    """Puts them in a new folder that is named after the stock."""
    stock_files = {other: path for other, path in bundled_stocks().items() if path.is_file()}
    if name not in stock_files:
        raise InputError(f"{name} is not a single bundled stock. {suggest(name, stock_files)}")
    contents = load_stock(stock_files[name]).files.contents
    folder = Path(name)
    copies = {folder / path.name: data for path, data in contents.items() if path != stock_files[name]}
    if not copies:
        raise InputError(f"{name} has all its numbers in its stock file, and so no data files. Try icelandic-cod.")
    try:
        folder.mkdir()
    except FileExistsError:
        raise InputError(f"{folder} exists, and is never overwritten. Move it, or work in another folder.") from None
    except OSError as error:
        raise OutputError(f"{folder} could not be made: {error.strerror}. Work in another folder.") from None
    try:
        for path, data in copies.items():
            path.write_bytes(data)
    except OSError as error:
        shutil.rmtree(folder, ignore_errors=True)
        raise OutputError(f"{folder} could not be filled: {error.strerror}. Work in another folder.") from None
    return sorted(copies)
