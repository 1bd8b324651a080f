"""Installs a browser from Debian's packages, where the tests run as root on a bare machine."""

import os
import shutil
import sys

from tools.project import run


def can_install() -> bool:
    return sys.platform == "linux" and os.geteuid() == 0 and bool(shutil.which("apt-get"))


def install(*packages: str, failure: str) -> None:
    print(f"Installing Debian's {packages[0]}", flush=True)
    apt = ("env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq", "-o=Dpkg::Use-Pty=0")
    run(*apt, "update", failure=failure)
    run(*apt, "install", "--no-install-recommends", *packages, failure=failure)
