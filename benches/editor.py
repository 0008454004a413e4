"""Types into the language server, and times its answers."""

import json
import subprocess
import time
from pathlib import Path

METHODS = ("completion", "hover", "definition", "documentSymbol", "formatting")


class Editor:
    def __init__(self, carpc: Path) -> None:
        self.server = subprocess.Popen(
            [carpc, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE
        )

    def tell(self, method: str, params: object, **more: int) -> None:
        assert self.server.stdin
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.server.stdin.flush()

    def ask(self, method: str, params: object) -> None:
        assert self.server.stdout
        self.tell(method, params, id=1)
        while True:
            length = int(self.server.stdout.readline().split(b":")[1])
            self.server.stdout.readline()
            message = json.loads(self.server.stdout.read(length))
            if "error" in message:
                raise RuntimeError(f"{method}: {message['error']}")
            if "id" in message:
                return


def slowest_answer(carpc: Path, design: Path) -> float:
    """The most seconds from an edit to the answer to a request, with one request on each line."""
    editor, text, slowest = Editor(carpc), design.read_text(), 0.0
    name = {"uri": design.resolve().as_uri()}
    editor.ask("initialize", {"capabilities": {}})
    editor.tell("initialized", {})
    opened = {**name, "languageId": "carpentry", "version": 0, "text": text}
    editor.tell("textDocument/didOpen", {"textDocument": opened})
    for number, line in enumerate(text.splitlines()):
        edit = {
            "textDocument": {**name, "version": number + 1},
            "contentChanges": [{"text": f"{text}// {number}\n"}],
        }
        place = {"textDocument": name, "position": {"line": number, "character": len(line) // 2}}
        start = time.perf_counter()
        editor.tell("textDocument/didChange", edit)
        editor.ask(f"textDocument/{METHODS[number % len(METHODS)]}", place)
        slowest = max(slowest, time.perf_counter() - start)
    editor.ask("shutdown", None)
    editor.tell("exit", None)
    editor.server.communicate()
    return slowest
