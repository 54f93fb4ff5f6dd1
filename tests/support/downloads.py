"""Archives, and a server on this machine that misbehaves as it is told."""

import hashlib
import io
import tarfile
import threading
import zipfile
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


def sha256(content):
    return hashlib.sha256(content).hexdigest()


def write_archive(path, members):
    """A member is its text, or for a tar archive a link's type and target."""
    path.parent.mkdir(parents=True, exist_ok=True)
    if path.suffix in (".zip", ".whl"):
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, text in members.items():
                archive.writestr(name, text)
        return path
    compression = {".tgz": "gz", ".tar": ""}.get(path.suffix, path.suffix[1:])
    with tarfile.open(path, f"w:{compression}") as archive:
        for name, text in members.items():
            info, content = tarfile.TarInfo(name), b""
            if isinstance(text, tuple):
                info.type, info.linkname = text
            else:
                content = text.encode()
            info.size = len(content)
            archive.addfile(info, io.BytesIO(content))
    return path


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server = self.server
        start = int(self.headers.get("Range", "bytes=0-").removeprefix("bytes=").rstrip("-"))
        server.starts.append(start)
        fault = server.faults.pop(0) if server.faults else {}
        size = len(server.content)
        start = fault.get("start", start)
        status = fault.get("status") or (416 if start >= size else 206 if start else 200)
        body = server.content[start:] if status < 300 else b""
        headers = {"Content-Length": len(body)}
        if status == 206:
            headers["Content-Range"] = f"bytes {start}-{size - 1}/{size}"
        self.send_response(status)
        for name, value in (headers | fault.get("headers", {})).items():
            if value is not None:
                self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body[: fault.get("cut")])
        if fault.get("stall"):
            server.closing.wait(60)

    def log_message(self, *arguments):
        pass


@contextmanager
def serving(content):
    """Each of the server's `faults` spoils one answer. `starts` are the bytes asked for."""
    with ThreadingHTTPServer(("127.0.0.1", 0), _Handler) as server:
        server.content, server.faults, server.starts = content, [], []
        server.closing = threading.Event()
        server.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.005,), daemon=True).start()
        try:
            yield server
        finally:
            server.closing.set()
            server.shutdown()
