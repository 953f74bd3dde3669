"""Check that an installed program starts its page, with the templates, static files and samples packed in.

python .ci/serves_page.py PATH_TO_INCLINING
"""

import json
import subprocess
import sys
import tempfile
import urllib.request

direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
with tempfile.TemporaryDirectory() as folder:
    command = [sys.argv[1], "page", folder, "--port", "0", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            address = server.stdout.readline().strip()

            def expect(path: str, text: str, body: bytes | None = None) -> bytes:
                request = urllib.request.Request(address + path, body, {"Content-Type": "application/json"})
                with direct.open(request, timeout=120) as response:
                    data = response.read()
                if text.encode() not in data:
                    sys.exit(f"/{path} lacks {text!r}")
                return data

            expect("", "Новый опыт")
            for name, text in (
                ("page.js", "morph"),
                ("morph.js", "export"),
                ("page.css", ":root"),
                ("icon.svg", "<svg"),
            ):
                expect(f"static/{name}", text)
            trial = json.loads(expect("open", "query", b'{"sample": "project-305.toml"}'))["query"]
            expect(f"?{trial}&step=shifts", "Контрольный график")
            expect(f"?{trial}&step=result", "Опыт принят")
            expect(f"download?{trial}&what=protocol.pdf", "%PDF")
        finally:
            server.kill()
