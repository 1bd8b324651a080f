"""Installs wheels from the site's own folder."""

import asyncio
import site
from zipfile import BadZipFile, is_zipfile

from js import URL, location
from pyscript import config

from web.runtime.precompiled import source_folders
from web.runtime.updates import UPDATED, is_gone

_installs: dict[str, asyncio.Future[None]] = {}


class DownloadError(Exception):
    """A wheel did not arrive. The message is for the user, and asking again tries again."""


async def install_flowshop() -> None:
    """For a worker. PyScript has fetched our wheel already, along with the page's code."""
    await _install_wheel(f"emfs:{config['wheel']}")
    source_folders["flowshop"] = site.getsitepackages()[0]


def open_flowshop() -> None:
    """For the page's own thread, where to install the wheel would be a fifth of the start."""
    if not is_zipfile(config["wheel"]):
        raise BadZipFile(f"{config['wheel']} is damaged.")
    source_folders["flowshop"] = config["wheel"]


async def require(*names: str) -> None:
    """Makes the named optional packages importable. Each wheel is fetched once."""
    urls = {url for name in names for url in config["optional"][name]}
    for url in urls - _installs.keys():
        _installs[url] = asyncio.ensure_future(_install(url))
    outcomes = await asyncio.gather(
        *(asyncio.shield(_installs[url]) for url in urls), return_exceptions=True
    )
    if failed := [url for url, outcome in zip(urls, outcomes, strict=True) if outcome]:
        if await is_gone(failed[0]):
            raise DownloadError(UPDATED)
        raise DownloadError(
            "The part of the page that reads or writes this kind of file could not be "
            "downloaded. Check your connection and try again, or reload the page."
        )


async def _install(url: str) -> None:
    try:
        await _install_wheel(URL.new(url, location.href).href)
    except Exception:
        del _installs[url]
        raise


async def _install_wheel(url: str) -> None:
    import micropip  # The page starts without it.

    await micropip.install(url, deps=False)
