"""The order in which a browser is looked for. Nothing is really installed."""

from contextlib import nullcontext

import pytest

from tools import chromium
from tools.project import BuildError


def provide(monkeypatch, *, found=None, downloads=False, user=0):
    commands = []
    monkeypatch.setattr(chromium, "sync_playwright", nullcontext)
    monkeypatch.setattr(chromium, "_find", lambda playwright: found)
    monkeypatch.setattr(chromium, "_download", lambda: commands.append(["download"]) or downloads)
    monkeypatch.setattr(chromium, "run", lambda *command, failure: commands.append(command))
    monkeypatch.setattr(chromium.shutil, "which", lambda name: name)
    monkeypatch.setattr(chromium.sys, "platform", "linux")
    monkeypatch.setattr(chromium.os, "geteuid", lambda: user, raising=False)
    chromium.provide_chromium()
    return commands


def test_a_browser_at_hand_is_used(monkeypatch):
    assert provide(monkeypatch, found="chromium") == []


def test_playwright_s_own_comes_before_the_system_s(monkeypatch):
    assert provide(monkeypatch, downloads=True) == [["download"]]


def test_root_on_debian_falls_back_on_the_package(monkeypatch):
    assert {"apt-get", "install", "chromium"} < set(provide(monkeypatch)[-1])


def test_anyone_else_is_told_what_to_install(monkeypatch):
    with pytest.raises(BuildError, match="sudo apt-get install chromium"):
        provide(monkeypatch, user=1000)
