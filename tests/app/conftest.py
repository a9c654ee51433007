from types import SimpleNamespace

import browsers
import pytest
from app_driver import SCREEN, User, serving


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    """One for each module, since it keeps the language and units that a test chooses."""
    browsers.require("nicegui")
    folder = tmp_path_factory.mktemp("app") / "job"
    folder.mkdir()
    with serving(folder) as process:
        yield SimpleNamespace(folder=folder, process=process, address=process.address, port=process.port)
        assert "Traceback" not in process.said(), process.said()
    assert process.returncode == 0


@pytest.fixture(scope="module")
def context():
    with browsers.chromium() as browser:
        yield browser.new_context(viewport=SCREEN, locale="es-EC")


@pytest.fixture
def visit(server, context):
    """Opens a tab, at a file that is first written if its text is given."""
    users = []

    def open_tab(name="", text=None):
        if text is not None:
            (server.folder / name).write_text(text, encoding="utf-8")
        users.append(User(context, f"{server.address}/edit?file={name}" if name else server.address))
        return users[-1]

    yield open_tab
    for user in users:
        user.page.close()
    assert [complaint for user in users for complaint in user.complaints] == []
