import os
import signal
import socket
import subprocess
import sys

import pytest
from support.servers import Server, serving
from support.stored_model import MODEL

from lrhiero.cli.app import main
from lrhiero.config.search import SearchSettings
from lrhiero.model.store import assemble_model


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGINT])
def test_it_listens_on_the_loopback_address_until_it_is_stopped(stop):
    command = [sys.executable, "-m", "lrhiero", "serve", MODEL, "--port", "0"]
    environment = os.environ | {"LRHIERO_API_KEY": "key"}
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, env=environment) as process:
        try:
            assert process.stderr.readline() == f"de-en: {MODEL}\n"
            server = Server(process.stderr.readline().removeprefix("Listening on ").strip())
            assert server.address.startswith("http://127.0.0.1:")
            assert server.translate("Der Hund", api_key="key") == {"translatedText": "The dog"}
            assert server.post("/detect", {"q": "Hund", "api_key": "other"}).status == 403
            process.send_signal(stop)
            assert process.stderr.read() == "Finishing open requests. Ctrl-C stops at once\n"
            assert process.wait() == 0
        finally:
            process.kill()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "name a model folder"),
        (["nothing"], "nothing"),
        ([MODEL, MODEL], "both translate de-en"),
        ([MODEL, "--glossary", "no-terms.tsv"], "no-terms.tsv"),
        ([MODEL, "--glossary", "cs-en=terms.tsv"], "is for no served pair. They are de-en"),
        ([MODEL, "--threads", "0"], "--threads must be from 1"),
        ([MODEL, "--queue", "-1"], "--queue must be 0 or more"),
        ([MODEL, "--char-limit", "0"], "--char-limit must be 1 or more"),
        ([MODEL, "--port", "70000"], "--port must be from 0 to 65535"),
        ([MODEL, "--api-key", ""], "the API key is empty"),
        ([MODEL, "--allow-origin", "example.org"], "--allow-origin takes"),
        ([MODEL], "it is in use. Choose another with --port"),
    ],
)
def test_what_cannot_be_served_gets_a_message(arguments, message, capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = [] if "--port" in arguments else ["--port", taken.getsockname()[1]]
        assert main(list(map(str, ["serve", *arguments, *port]))) == 1
    assert message in capsys.readouterr().err


def test_a_model_without_languages_is_served_too(tmp_path):
    model = tmp_path / "de-en=model"
    assemble_model(model, grammar=MODEL / "grammar", lm=MODEL / "lm.kenlm", search=SearchSettings())
    with serving(model, f"de-en={model}") as server:
        codes = [language["code"] for language in server.get("/languages").body]
        assert codes == ["src", "tgt", "de", "en"]
        for languages in (
            {},
            {"source": "src", "target": "tgt"},
            {"source": "auto", "target": "tgt"},
        ):
            assert server.translate("der hund", **languages)["translatedText"] == "the dog"


def test_the_server_library_is_loaded_only_to_serve():
    script = (
        "import sys; from lrhiero.cli.app import main; main(['serve', '-h']); print(*sys.modules)"
    )
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout
    assert "lrhiero.cli.serve" in loaded and "aiohttp" not in loaded
