"""The server's throughput beside the command's, and its memory over many requests."""

import asyncio
import json
import subprocess
import sys
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlencode
from urllib.request import ProxyHandler, build_opener
from xmlrpc.client import dumps, loads

import aiohttp
import psutil

from benchmarks.tables import Row
from benchmarks.timing import Launch, Timing, cpu_clock, time_decoder
from lrhiero.documents import split_sentences
from lrhiero.errors import LrhieroError

_JSON, _FORM, _XML = "application/json", "application/x-www-form-urlencoded", "text/xml"
_SAMPLES = 10


class Request(NamedTuple):
    path: str
    kind: str
    body: bytes
    status: int = 200


class Server(NamedTuple):
    process: int
    address: str
    languages: dict[str, str]

    def request(self, path: str, text: str, **fields: object) -> Request:
        if path == "/RPC2":
            return Request(path, _XML, dumps(({"text": text, **fields},), "translate").encode())
        return Request(path, _JSON, json.dumps({"q": text, **self.languages, **fields}).encode())


@dataclass(frozen=True)
class Trial:
    model: Path
    lines: Sequence[str]
    clients: int
    threads: int
    log: Path

    def throughput(self, pop_limit: int, repeats: int) -> Iterator[Row]:
        """The three take turns, each time in a fresh process, and the least times count."""
        runs: dict[str, list[Timing]] = {"command": [], "/translate": [], "/RPC2": []}
        for _ in range(repeats):
            launch = Launch(self._command("translate", pop_limit), Path())
            runs["command"].append(time_decoder(launch, self.lines, self.log, 1))
            for path in ("/translate", "/RPC2"):
                with self._serving(pop_limit) as server:
                    runs[path].append(self._time(server, path))
        cpu = {name: min(run.cpu_seconds for run in each) for name, each in runs.items()}
        wall = {name: min(run.wall_seconds for run in each) for name, each in runs.items()}
        source, expected = server.languages["source"], runs["command"][0].translations
        whole = [split_sentences(line, source) == [(0, len(line))] for line in self.lines]
        for name, each in runs.items():
            compared = [at for at, is_whole in enumerate(whole) if is_whole or name != "/translate"]
            equal = [all(run.translations[at] == expected[at] for run in each) for at in compared]
            yield {
                "pop_limit": pop_limit,
                "through": name,
                "cpu_seconds": cpu[name],
                "share_by_cpu": cpu["command"] / cpu[name],
                "wall_seconds": wall[name],
                "share_by_wall": wall["command"] / wall[name],
                "most_cores": max(run.cpu_seconds / run.wall_seconds for run in each),
                "compared": len(compared),
                "equal": sum(equal),
            }

    def memory(self, pop_limit: int, requests: int) -> list[Row]:
        rows: list[Row] = []
        with self._serving(pop_limit) as server:
            process, sent = psutil.Process(server.process), 0
            for end in sorted({requests * part // _SAMPLES for part in range(1, _SAMPLES + 1)}):
                self._send(server, (self._mixed(server, number) for number in range(sent, end)))
                sent, resident = end, process.memory_info().rss / 2**20
                row = {"resident_mb": f"{resident:.1f}", "open_files": process.num_fds()}
                rows.append({"requests": sent, **row})
        return rows

    def _mixed(self, server: Server, number: int) -> Request:
        """Each has a new word, so that a cache without a limit would show."""
        word = "".join(chr(ord("a") + int(digit)) for digit in str(number))
        text = f"{word} {self.lines[number // 10 % len(self.lines)]}"
        match number % 10:
            case 0:
                return server.request("/RPC2", text, nbest=2, align=True)
            case 1:
                return server.request("/translate", f"<p>{text}</p>", format="html")
            case 2:
                return server.request("/translate", text, source="auto", alternatives=2)
            case 3:
                return server.request("/page/choices", text)
            case 4:
                return Request("/translate", _JSON, text.encode(), 400)
            case 5:
                return Request(
                    "/translate", _FORM, urlencode({"q": text, **server.languages}).encode()
                )
            case 6:
                return server.request("/complete", text, prefix=f"{word} th")
            case 7:
                return server.request("/translate", text, glossary={word: word[::-1]})
        return server.request("/translate", text)

    def _time(self, server: Server, path: str) -> Timing:
        self._send(server, [server.request(path, self.lines[0].split()[0])])
        requests = [server.request(path, line) for line in self.lines]
        clock = cpu_clock(server.process)
        loaded, started = time.clock_gettime(clock), time.perf_counter()
        bodies = self._send(server, requests)
        cpu, wall = time.clock_gettime(clock) - loaded, time.perf_counter() - started
        return Timing(loaded, cpu, wall, 0, [_translation(path, body).strip() for body in bodies])

    def _send(self, server: Server, requests: Iterable[Request]) -> list[bytes]:
        """Each client has a connection, and sends its next request when it has its answer."""
        numbered, bodies = enumerate(requests), {}

        async def client() -> None:
            async with aiohttp.ClientSession(server.address) as session:
                for number, (path, kind, body, status) in numbered:
                    async with session.post(path, data=body, headers={"Content-Type": kind}) as got:
                        bodies[number] = await got.read()
                    if got.status != status:
                        raise LrhieroError(f"{path} gave {got.status}: {bodies[number].decode()}")

        async def all_clients() -> None:
            await asyncio.gather(*(client() for _ in range(self.clients)))

        asyncio.run(all_clients())
        return [bodies[number] for number in sorted(bodies)]

    def _command(self, name: str, pop_limit: int) -> list[str]:
        options = f"--threads={self.threads}", f"--pop-limit={pop_limit}"
        return [sys.executable, "-m", "lrhiero", name, str(self.model), *options]

    @contextmanager
    def _serving(self, pop_limit: int) -> Iterator[Server]:
        command = [*self._command("serve", pop_limit), "--port=0", f"--queue={self.clients}"]
        with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
            try:
                line = ""
                for line in process.stderr or ():
                    if line.startswith("Listening on "):
                        break
                else:
                    raise LrhieroError(f"the server did not start: {line.strip()}")
                address = line.split()[-1]
                with build_opener(ProxyHandler({})).open(f"{address}/languages") as answer:
                    first, *_ = json.load(answer)
                languages = {"source": first["code"], "target": first["targets"][0]}
                yield Server(process.pid, address, languages)
            finally:
                process.kill()


def _translation(path: str, body: bytes) -> str:
    if path != "/RPC2":
        return json.loads(body)["translatedText"]
    ((answer,), _) = loads(body)
    assert isinstance(answer, dict)
    return answer["text"]
