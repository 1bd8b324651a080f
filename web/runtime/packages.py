"""Installs wheels from the site's own folder."""

import asyncio
import marshal
import site
from pathlib import Path

from js import URL, location
from pyscript import config

import web
from web.runtime.generated import GENERATED, reuse
from web.runtime.precompiled import BYTECODE, use_bytecode

_installs: dict[str, asyncio.Future[None]] = {}


class DownloadError(Exception):
    """A wheel did not arrive. The message is for the user, and asking again tries again."""


async def install_flowshop() -> None:
    """PyScript has fetched our wheel already, along with the page's code."""
    bundle, site_packages = Path(web.__file__).parents[1], Path(site.getsitepackages()[0])
    reuse(*marshal.loads((bundle / GENERATED).read_bytes()))
    await _install_wheel(f"emfs:{config['wheel']}")
    use_bytecode(bundle / BYTECODE, {"flowshop": site_packages, "web": bundle})


async def require(*names: str) -> None:
    """Makes the named optional packages importable. Each wheel is fetched once."""
    urls = {url for name in names for url in config["optional"][name]}
    for url in urls - _installs.keys():
        _installs[url] = asyncio.ensure_future(_install(url))
    outcomes = await asyncio.gather(
        *(asyncio.shield(_installs[url]) for url in urls), return_exceptions=True
    )
    if any(outcomes):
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
    import micropip  # Only now, so that it too finds its generated code ready.

    await micropip.install(url, deps=False)
