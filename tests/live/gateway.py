"""Starts `e911sim live`, and runs a file's cases side by side, since each takes real time."""
import asyncio
import csv
import os
import re
import socket
import sys
import tempfile
import traceback
from asyncio.subprocess import PIPE, STDOUT

from phone import until

ROOT = os.path.abspath(os.path.join(os.path.dirname(__file__), "..", ".."))
TWO_TOWNS = f"{ROOT}/data/scenarios/two-towns.yaml"


async def run(*command):
    """Returns the exit status and all the output."""
    process = await asyncio.create_subprocess_exec(*command, stdout=PIPE, stderr=STDOUT)
    output = (await process.communicate())[0].decode(errors="replace")
    return process.returncode, output


class Gateway:
    """Every run must end cleanly, and its trace must replay. `calls` then has its call records."""

    def __init__(self, *options, scenario=TWO_TOWNS, sip="127.0.0.1:0", positions=(), **settings):
        self.folder = tempfile.mkdtemp(dir=".")
        self.command = ["e911sim", "live", scenario, "--sip", sip, *options,
                        "--calls", f"{self.folder}/calls.csv",
                        "--trace", f"{self.folder}/run.trace"]
        for psap, phone in positions:
            self.command += ["--position", f"{psap}={getattr(phone, 'uri', phone)}"]
        for key, value in {"calls": "[]", **settings}.items():
            self.command += ["--set", f"{key}={value}"]
        self.output = ""

    async def __aenter__(self):
        self.process = await asyncio.create_subprocess_exec(*self.command, stdin=PIPE, stdout=PIPE,
                                                            stderr=STDOUT)
        self.reader = asyncio.create_task(self.read())
        await until(lambda: "\nready\n" in self.output or self.reader.done(), "the gateway")
        assert not self.reader.done(), self.output
        self.address = re.search(r"call sip:tandem@(\S+)", self.output)[1]
        host, port = self.address.rsplit(":", 1)
        self.peer = (host.strip("[]"), int(port))
        return self

    async def read(self):
        async for line in self.process.stdout:
            self.output += line.decode()

    def type(self, line):
        self.process.stdin.write(f"{line}\n".encode())

    async def says(self, text, times=1):
        """The console folds its lines, so spaces and line ends count alike."""
        await until(lambda: " ".join(self.output.split()).count(text) >= times, repr(text))

    async def __aexit__(self, kind, failure, _):
        if self.process.returncode is None:
            self.process.terminate()
        await self.reader
        if failure:
            failure.add_note(self.output[-3000:])
            return
        assert await self.process.wait() == 0, self.output
        status, output = await run("e911sim", "replay", "--audit", f"{self.folder}/run.trace")
        assert status == 0, output
        with open(f"{self.folder}/calls.csv") as file:
            self.calls = list(csv.DictReader(file))
        with open(f"{self.folder}/run.trace") as file:
            self.trace = file.read()

    def column(self, name):
        return [row[name] for row in self.calls]


def run_cases(names, needs_own_network=False):
    """Runs each function whose name begins with test_, or those that the arguments pick."""
    if needs_own_network and [name for _, name in socket.if_nameindex()] != ["lo"]:
        sys.exit("this needs a network that has only loopback; see tests/live/live.c")

    async def run_case(name):
        try:
            await names[name]()
            return True
        except Exception:
            print(f"{name} failed:\n{traceback.format_exc(limit=-3)}", file=sys.stderr)
            return False

    async def run_all():
        return await asyncio.gather(*(run_case(name) for name in list(names)
                                      if name.startswith("test_") and
                                      all(word in name for word in sys.argv[1:])))
    results = asyncio.run(run_all())
    sys.exit(0 if results and all(results) else 1)
