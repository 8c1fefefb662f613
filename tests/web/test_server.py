"""The command, and the server's guards and limits."""

import http.client
import json
import re
import signal
import socket
import subprocess
import sys
import threading
from contextlib import closing
from urllib.parse import urlsplit

import pytest
import uvicorn
from browsing import SERVE

from nctdist._cli import main
from nctdist._web import server as web
from nctdist._web.api import MAX_FILE

CALL = {"Content-Type": "application/x-nctdist"}


def fetch(server, path="/", body=None, **headers):
    connection = http.client.HTTPConnection(urlsplit(server).netloc, timeout=30)
    try:
        connection.request("GET" if body is None else "POST", path, body, headers)
        with connection.getresponse() as response:
            return response.status, response.headers, response.read().decode()
    finally:
        connection.close()


def test_it_prints_one_line_and_stops_quietly():
    with subprocess.Popen([*SERVE, "0"], stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        try:
            address = process.stdout.readline()
            assert re.fullmatch(r"http://127\.0\.0\.1:\d+/\n", address)
            assert fetch(address.strip())[0] == 200
        finally:
            process.send_signal(signal.SIGTERM if sys.platform == "win32" else signal.SIGINT)
        assert process.communicate(timeout=30) == ("", "")


def test_it_listens_on_the_loopback_and_opens_the_browser(monkeypatch, capsys):
    found, opened = [], threading.Event()
    monkeypatch.setattr(uvicorn.Server, "run", lambda self, sockets: found.append(sockets[0].getsockname()))
    monkeypatch.setattr("webbrowser.open", lambda address: (found.append(address), opened.set()))
    monkeypatch.setattr(web, "_prepare", lambda: None)
    assert main(["serve", "--port", "0"]) == 0
    assert opened.wait(30)
    address = capsys.readouterr().out.strip()
    assert set(found) == {address, ("127.0.0.1", urlsplit(address).port)}


def test_a_port_in_use(server, capsys):
    assert main(["serve", "--port", str(port := urlsplit(server).port)]) == 1
    assert f"port {port} is in use; choose another with --port" in capsys.readouterr().err


def test_a_missing_extra(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "uvicorn", None)
    assert main(["serve"]) == 1
    assert 'pip install ".[web]"' in capsys.readouterr().err


def test_other_sites_are_refused(server):
    own, call = server.rstrip("/"), '{"address": "/"}'
    assert fetch(server, "/api", call, Origin=own, **CALL)[0] == 200
    assert fetch(server, Host=f"localhost:{urlsplit(server).port}")[0] == 200
    for host in ("example.test", "127.0.0.1.example.test", "localhost:80@example.test", ""):
        assert fetch(server, Host=host)[0] == 403
    for origin in ("http://example.test", "null", "http://127.0.0.1:1", own + ".example.test"):
        assert fetch(server, "/api", call, Origin=origin, **CALL)[0] == 403
    assert fetch(server, "/api", call, **{"Content-Type": "text/plain"})[0] == 415


@pytest.mark.parametrize("path", ["/", "/power", "/static/page.js", "/static/icon.svg", "/nothing", "/static/no"])
def test_every_response_has_the_policy(server, path):
    policy = fetch(server, path)[1]["Content-Security-Policy"]
    assert policy.startswith("default-src 'none'")
    assert not re.search(r"unsafe|http|\*", policy)


@pytest.mark.parametrize("path", ["/static/../server.py", "/static/..%2Fserver.py", "/samples/..%2Fguide.md"])
def test_only_its_own_files_are_served(server, path):
    assert fetch(server, path)[0] == 404


def test_bad_calls(server):
    status, _, text = fetch(server, "/api", b"", **CALL, **{"Content-Length": str(2 * MAX_FILE)})
    assert (status, "100 MiB" in text) == (413, True)
    assert [fetch(server, "/api", body, **CALL)[0] for body in ("", "[1]", "[" * 10**5)] == [400] * 3
    for odd in (
        {"state": 1},
        {"address": 1},
        {"edits": [{"set": 1}]},
        {"edits": 1},
        {"preview": {"a": 1}},
        {"save": "a"},
    ):
        assert fetch(server, "/api", json.dumps({"address": "/two-means"} | odd), **CALL)[0] == 400


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send Ctrl-C to one process")
def test_ctrl_c_stops_it_though_an_upload_has_stalled():
    with subprocess.Popen([*SERVE, "0"], stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        try:
            address = process.stdout.readline().strip()
            with closing(http.client.HTTPConnection(urlsplit(address).netloc, timeout=30)) as stalled:
                stalled.request("POST", "/api", b"{", CALL | {"Content-Length": "1000"})
                assert fetch(address)[0] == 200
                process.send_signal(signal.SIGINT)
                assert process.communicate(timeout=30) == ("", "")
        finally:
            process.kill()


def test_an_address_with_a_last_slash_leads_to_one_without(server):
    status, headers, _ = fetch(server, "/sample_size/?d=0.5")
    assert (status, headers["Location"]) == (307, "/sample-size?d=0.5")
    assert fetch(server, "//example.test/")[0] == 404


def test_closing_the_connection_cancels_the_work(monkeypatch):
    cancelled = threading.Event()

    def endless(request, content, send):
        try:
            send({"progress": {}})
            while not cancelled.wait(0.01):
                send({})
        finally:
            cancelled.set()

    monkeypatch.setattr(web, "respond", endless)
    running = uvicorn.Server(uvicorn.Config(web.application(), log_config=None, lifespan="off", ws="none"))
    with socket.create_server(("127.0.0.1", 0)) as listener:
        connection = http.client.HTTPConnection(*listener.getsockname(), timeout=30)
        (thread := threading.Thread(target=running.run, args=[[listener]])).start()
        try:
            connection.request("POST", "/api", '{"address": "/"}', CALL)
            with connection.getresponse() as response:
                assert b"progress" in response.readline()
            assert not cancelled.is_set()
            connection.close()
            assert cancelled.wait(30)
        finally:
            cancelled.set()
            running.should_exit = True
            thread.join()
