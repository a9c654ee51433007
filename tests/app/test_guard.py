"""The real server, on loopback, answers only its own page."""

import http.client
import socket

import pytest
from typer.testing import CliRunner

from rotula.cli import app

SOCKET = "/_nicegui_ws/socket.io/?EIO=4&transport="
UPGRADE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "MDEyMzQ1Njc4OWFiY2RlZg==",
}
STRANGERS = ["http://other.example", "null", "http://127.0.0.1:1", "http://127.0.0.1:{port}.other.example"]


def ask(server, path="/", method="GET", **headers):
    connection = http.client.HTTPConnection("127.0.0.1", server.port, timeout=60)
    sent = {name.replace("_", "-"): value.format(port=server.port) for name, value in headers.items()}
    connection.request(method, path, headers=sent)
    response = connection.getresponse()
    response.body = b"" if response.status == 101 else response.read()
    connection.close()
    return response


def test_it_listens_on_loopback_alone():
    pytest.importorskip("nicegui")
    from rotula.app.server import listen

    with listen(0) as listener:
        assert listener.getsockname()[0] == "127.0.0.1"


def test_its_own_page_is_answered_and_may_fetch_nothing_from_elsewhere(server):
    response = ask(server, Host="localhost:{port}", Origin="http://localhost:{port}")
    assert response.status == 200
    assert response.headers["Content-Security-Policy"].startswith("default-src 'self' data: blob: 'unsafe")
    assert "frame-ancestors 'self'" in response.headers["Content-Security-Policy"]
    assert ask(server, SOCKET + "websocket", Origin="http://127.0.0.1:{port}", **UPGRADE).status == 101


@pytest.mark.parametrize("host", ["other.example:{port}", "127.0.0.1", "localhost.other.example:{port}", ""])
def test_another_host_is_refused(server, host):
    assert ask(server, Host=host).status == 403
    assert ask(server, SOCKET + "websocket", Host=host, Origin=f"http://{host}", **UPGRADE).status == 403


@pytest.mark.parametrize("origin", STRANGERS)
def test_another_origin_is_refused(server, origin):
    assert ask(server, Origin=origin).status == 403
    assert ask(server, SOCKET + "polling", Origin=origin).status == 403
    assert ask(server, SOCKET + "websocket", Origin=origin, **UPGRADE).status == 403
    assert ask(server, "/_nicegui/client/a/upload/1", "POST", Origin=origin).status == 403


def test_what_can_write_must_name_its_origin(server):
    assert ask(server, SOCKET + "websocket", **UPGRADE).status == 403
    assert ask(server, SOCKET + "polling", "POST").status == 403


def test_a_link_on_another_site_leads_only_to_the_start_page(server):
    assert ask(server, "/", Sec_Fetch_Site="cross-site").status == 200
    assert ask(server, "/edit?file=a.toml", Sec_Fetch_Site="cross-site").status == 403


def test_a_huge_upload_is_refused_before_it_is_read(server):
    assert ask(server, "/", "POST", Origin="http://127.0.0.1:{port}", Content_Length="9000000000").status == 413


@pytest.mark.parametrize("path", ["/edit?file=../kept.toml", "/edit?file=%2e%2e%2fkept.toml", "/edit?file=out.toml"])
def test_an_address_cannot_lead_out_of_the_folder(server, path):
    outside, link = server.folder.parent / "kept.toml", server.folder / "out.toml"
    outside.write_text('name = "not-for-the-page"\n')
    link.symlink_to(outside)
    body = ask(server, path).body
    link.unlink()
    assert b"not-for-the-page" not in body
    assert b"within the folder" in body


def test_the_command_refuses_a_file_outside_and_a_port_in_use(tmp_path, monkeypatch):
    pytest.importorskip("nicegui")
    (tmp_path / "job").mkdir()
    (tmp_path / "a.toml").touch()
    monkeypatch.chdir(tmp_path / "job")
    for name, words in (("../a.toml", "within the folder"), ("b.toml", "no such file")):
        refused = CliRunner().invoke(app, ["app", name, "--no-browser"])
        assert refused.exit_code == 2
        assert words in refused.output
    with socket.create_server(("127.0.0.1", 0)) as taken:
        refused = CliRunner().invoke(app, ["app", "--port", str(taken.getsockname()[1]), "--no-browser"])
    assert refused.exit_code == 3
    assert "--port" in refused.output


def test_without_its_extra_the_command_says_how_to_install_it(monkeypatch):
    monkeypatch.setattr("rotula.cli.browser.find_spec", lambda name: None)
    refused = CliRunner().invoke(app, ["app"])
    assert refused.exit_code == 3
    assert "[app]" in refused.output
