"""joblib's Dask backend, on the scheduler that the user names."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from fishrp.errors import FishrpError, InputError

_SECONDS_TO_CONNECT = 10
_SECONDS_FOR_A_WORKER = 600


@contextmanager
def dask_backend(address: str) -> Iterator[None]:
    from joblib import parallel_config

    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "--scheduler needs fishrp's 'cluster' extra. Install it with: pip install 'dask[distributed]'"
        ) from None
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    try:
        client = Client(address, timeout=_SECONDS_TO_CONNECT)
    except ValueError as error:
        raise InputError(f"--scheduler {address} is not an address ({error}). Write it as tcp://HOST:PORT.") from None
    except OSError:
        raise FishrpError(f"No Dask scheduler answers at {address}. Start one, or check the address.") from None
    with client, parallel_config(backend="dask", client=client, wait_for_workers_timeout=_SECONDS_FOR_A_WORKER):
        yield
