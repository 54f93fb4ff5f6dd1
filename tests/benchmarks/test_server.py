import csv

from support.stored_model import MODEL
from support.texts import lines_of, write

from benchmarks.cli import app


def test_the_server_is_compared_with_the_command_and_its_memory_followed(tmp_path):
    text = write(tmp_path / "text", "Der Hund schläft.", "Die Katze frisst. Der Bär schläft.")
    options = f"--model {MODEL} --text {text} --output {tmp_path} --pop-limits 5 --repeats 1"
    app(["server", *options.split(), "--requests", "20"])

    throughput, memory = (
        list(csv.DictReader(lines_of(tmp_path / f"server-{name}.tsv"), delimiter="\t"))
        for name in ("throughput", "memory")
    )
    assert [(row["through"], row["compared"], row["equal"]) for row in throughput] == [
        ("command", "2", "2"),
        ("/translate", "1", "1"),
        ("/RPC2", "2", "2"),
    ]
    assert [int(row["requests"]) for row in memory] == list(range(2, 21, 2))
