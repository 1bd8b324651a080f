"""The order in which a browser is looked for. Nothing is really installed."""

from contextlib import nullcontext

import pytest

from tools import chromium, debian, firefox
from tools.project import BuildError


def on_debian(monkeypatch, user):
    commands = []
    monkeypatch.setattr(debian, "run", lambda *command, failure: commands.append(command))
    monkeypatch.setattr(debian.shutil, "which", lambda name: name if name == "apt-get" else None)
    monkeypatch.setattr(debian.sys, "platform", "linux")
    monkeypatch.setattr(debian.os, "geteuid", lambda: user, raising=False)
    return commands


def provide(monkeypatch, *, found=None, downloads=False, user=0):
    commands = on_debian(monkeypatch, user)
    monkeypatch.setattr(chromium, "sync_playwright", nullcontext)
    monkeypatch.setattr(chromium, "_find", lambda playwright: found)
    monkeypatch.setattr(chromium, "_download", lambda: commands.append(["download"]) or downloads)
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


def test_root_on_debian_gets_firefox_too(monkeypatch):
    commands = on_debian(monkeypatch, user=0)
    firefox.provide_firefox()
    assert {"apt-get", "install", "firefox-esr"} < set(commands[-1])


def test_only_continuous_integration_must_have_firefox(monkeypatch, capsys):
    on_debian(monkeypatch, user=1000)
    monkeypatch.delenv("CI", raising=False)
    firefox.provide_firefox()
    assert "will be skipped" in capsys.readouterr().out
    monkeypatch.setenv("CI", "true")
    with pytest.raises(BuildError, match="need Firefox"):
        firefox.provide_firefox()
