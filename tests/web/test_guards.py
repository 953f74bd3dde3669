"""No one else gets in, and nothing outside the working folder is read or written."""

import io
import json
import shutil
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from pages import Served, Tab

from inclining.readers import limits
from inclining.web.app import LARGEST_REQUEST
from inclining.web.store.folder import safe_stem

SAMPLE = Path(__file__).parents[2] / "samples" / "launch.toml"
SECRET = "name;mass;x;y;z\nSECRET;1;0;0;1\n"
SCRIPT = '<img src=x onerror="window.ran=1">"\'</textarea><script>window.ran=1</script>'


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    (folder := tmp_path_factory.mktemp("guards") / "work").mkdir()
    shutil.copy(SAMPLE, folder / "a.toml")
    (folder.parent / "outside.toml").write_text('[vessel]\nname = "SECRET"\n')
    served = Served(folder)
    yield served
    served.kill()


def ask(server, path, body=None, token=None, **headers):
    connection = HTTPConnection("127.0.0.1", server.port, timeout=90)
    prefix = urlsplit(server.address).path if token is None else token
    headers = {name.replace("_", "-"): value for name, value in headers.items()}
    connection.request("GET" if body is None else "POST", prefix + path, body, headers)
    response = connection.getresponse()
    response.text = response.read().decode(errors="replace")
    connection.close()
    return response


def test_it_listens_on_loopback_only(tmp_path):
    from inclining.web.server import _listen

    with _listen(0) as listener:
        assert listener.getsockname()[0] == "127.0.0.1"


@pytest.mark.parametrize("path", ["", "static/page.js", "sketch", "download?trial=a.toml&what=trial.toml"])
def test_every_request_needs_the_token(server, path):
    token = urlsplit(server.address).path
    assert len(token) > 30
    assert ask(server, path).status == 200
    for wrong in ("/", f"{token[:-2]}/", f"{token[:-1]}x/", "/%D1%8F/"):
        assert ask(server, path, token=wrong).status == 403


def test_foreign_hosts_and_origins_are_refused_even_with_the_token(server):
    own, body = f"127.0.0.1:{server.port}", json.dumps({"name": "Intruder"})
    for headers in (
        {"Host": f"site.invalid:{server.port}"},
        {"Host": "127.0.0.1"},
        {"Origin": "http://site.invalid"},
        {"Origin": "null"},
        {"Origin": f"http://{own}0"},
    ):
        assert ask(server, "open", body, **headers).status == 403
    assert not (server.folder / "Intruder.toml").exists()
    assert ask(server, "open", body, Origin=f"http://{own}").status == 200


def test_an_oversized_request_is_refused_unread(server):
    assert ask(server, "upload", b"", Content_Length=str(LARGEST_REQUEST + 1)).status == 413


@pytest.mark.parametrize(
    "name", ["../outside.toml", "..%5Coutside.toml", "{parent}/outside.toml", "link.toml"]
)
def test_no_trial_outside_the_folder_is_opened(server, name):
    if name == "link.toml":
        try:
            (server.folder / name).symlink_to(server.folder.parent / "outside.toml")
        except OSError:
            pytest.skip("this system does not let the tests make links")
    name, before = (
        name.format(parent=server.folder.parent.as_posix()),
        (server.folder.parent / "outside.toml").read_text(),
    )
    edit = json.dumps({"version": "", "edits": [{"op": "text", "text": "x = 1"}]})
    assert "SECRET" not in ask(server, f"?trial={name}").text
    assert ask(server, f"download?trial={name}&what=trial.toml").status == 422
    assert ask(server, f"edit?trial={name}", edit).status == 422
    assert (server.folder.parent / "outside.toml").read_text() == before
    assert ask(server, "static/../app.py").status == 404


def test_no_table_log_or_rule_set_outside_the_folder_is_read(tmp_path):
    (folder := tmp_path / "work").mkdir()
    shutil.copy(SAMPLE, folder / "a.toml")
    for place in (tmp_path, folder):
        (place / "loads.csv").write_text(SECRET)
    tab = Tab(folder, "a.toml")
    tab.type("loads.csv", "loads", "missing", "file")
    assert "SECRET" in tab.screen("result", part="protocol")
    for name in ("../loads.csv", str(tmp_path / "loads.csv")):
        tab.type(name, "loads", "missing", "file")
        assert "SECRET" not in tab.screen("result", part="protocol")
        assert "outside" in tab.screen("loads")
        tab.send({"op": "setting", "name": "log", "text": name})
        assert "outside the working folder" in tab.screen("shifts", part="log")
    tab.send(
        {"op": "remove", "place": ["loads", "missing"]},
        {"op": "setting", "name": "rules", "text": "../r.toml"},
    )
    assert "outside the working folder" in tab.screen("result")


def test_uploads_stay_in_the_folder_within_the_limits_and_replace_nothing(tmp_path):
    shutil.copy(SAMPLE, tmp_path / "a.toml")
    client = Tab(tmp_path, "a.toml").client

    def upload(name, data):
        return client.post("/upload", data={"file": (io.BytesIO(data), name)}).json

    assert upload("../../a.toml", b"format = 1")["names"] == ["a (2).toml"]
    assert upload("a.toml", SAMPLE.read_bytes())["names"] == ["a (3).toml"]
    assert "5 MB" in upload("big.toml", b"#" * (limits.TEXT_BYTES + 1))["message"].replace("\xa0", " ")
    assert "does not read" in upload("run.py", b"pass")["message"]
    assert {path.name for path in tmp_path.glob("[!.]*")} == {"a.toml", "a (2).toml", "a (3).toml"}


@pytest.mark.parametrize(
    ("text", "stem"),
    [("../a\\b:c", "a b c"), ("CON", "_CON"), ("x\r\nSet-Cookie: y", "x Set-Cookie y"), ("...", "trial")],
)
def test_a_vessels_name_makes_a_harmless_file_name(text, stem):
    assert safe_stem(text) == stem


def test_the_browser_runs_no_script_but_the_pages_own(tab, server):
    response = tab.goto(f"{server.address}?trial=a.toml&lang=en")
    policy = response.headers["content-security-policy"]
    assert "default-src 'none'; script-src 'self'; style-src 'self'" in policy
    tab.get_by_label("Vessel's name").fill(SCRIPT)
    for link in ("#step-result", "#tab-2", "#file"):
        tab.click(link)
        tab.wait_for_selector("body:not([aria-busy])")
        assert SCRIPT in tab.inner_text("#file")
        assert not tab.locator("main img, main script").count()
    assert not tab.errors
    tab.evaluate(
        "document.body.append(Object.assign(document.createElement('script'), {text: 'window.ran = 1'}))"
    )
    assert tab.evaluate("window.ran") is None
    assert tab.errors.pop()  # the browser's report of that refusal


def test_a_browser_without_the_token_is_told_how_to_go_on(tab, server):
    assert tab.goto(f"http://127.0.0.1:{server.port}/?trial=a.toml").status == 403
    assert "Откройте адрес" in tab.inner_text("body")


def test_a_file_too_large_to_send_is_named_as_such(tab, server, tmp_path):
    with (huge := tmp_path / "hull.stl").open("wb") as file:
        file.truncate(LARGEST_REQUEST + 1)
    tab.goto(f"{server.address}?lang=en")
    tab.set_input_files("#trial-upload", huge)
    tab.get_by_text("exceed the limit of 200 MB").wait_for()
    assert not tab.inner_text("#trouble")
