"""SIPp and baresip, as callers and as call-takers. baresip binds its audio to every address, so
this must run in a network namespace that has only loopback. The ports can then be fixed."""
import asyncio
import glob
import json
import os
import re
import socket
import struct
import subprocess
import textwrap
from asyncio.subprocess import DEVNULL

from gateway import ROOT, Gateway, run, run_cases
from phone import Phone, amplitude, until

HERE = os.path.dirname(os.path.abspath(__file__))


async def sipp(port, *options):
    status, output = await run("sipp", "-i", "127.0.0.1", "-mi", "127.0.0.1", "-ci", "127.0.0.1",
                               "-bind_local", "-nostdin", "-aa", "-timeout", "90s",
                               "-timeout_error", "-p", str(port), "-mp", str(port + 2), *options)
    assert status == 0, output[-2000:]


async def test_sipp_calls_sipp():
    async def by(transport, parameter, port):
        positions = [("police-a", f"sip:desk@127.0.0.1:{port}{parameter}")] * 2
        async with Gateway(positions=positions) as gateway:
            await asyncio.gather(sipp(port, "-sn", "uas", "-m", "2", "-t", transport),
                                 sipp(port + 100, "-sn", "uac", "-s", "911", "-m", "2", "-d", "500",
                                      "-t", transport, gateway.address))
        assert gateway.column("outcome") == ["answered"] * 2
    await asyncio.gather(by("u1", "", 6000), by("t1", ";transport=tcp", 7000))


async def test_sipp_transfers_with_captured_keys():
    fire_desk = await Phone.open()
    positions = [("police-a", "sip:desk@127.0.0.1:8000"), ("fire-x", fire_desk)]
    async with Gateway(positions=positions) as gateway:
        police = asyncio.create_task(sipp(8000, "-sf", f"{HERE}/transfer.xml", "-m", "1"))
        await (await Phone.open()).dial(gateway, "2055551234")
        await fire_desk.answers()
    await police


class Baresip:
    """Has the settings of the manual's recipe, with files in place of the sound card."""

    def __init__(self, name, hertz, control_port):
        self.folder, self.control_port, self.events = f"phones/{name}", control_port, []
        voice = f"{self.folder}/voice.wav"
        subprocess.run(["sox", "-n", "-r", "8000", "-b", "16", voice, "synth", "180",
                        "sine", str(hertz), "vol", "0.2"], check=True)
        with open(f"{self.folder}/config") as file:
            settings = re.sub(r".*(alsa|stdio).*\n", "", file.read())
        with open(f"{self.folder}/config", "w") as file:
            file.write(f"{settings}audio_source aufile,{voice}\naudio_player aubridge,{name}\n"
                       "audio_alert aubridge,bell\nmodule aufile.so\nmodule aubridge.so\n"
                       f"module sndfile.so\nsnd_path {self.folder}\nmodule_app ctrl_tcp.so\n"
                       f"ctrl_tcp_listen 127.0.0.1:{control_port}\n")

    async def __aenter__(self):
        def connect():
            try:
                return socket.create_connection(("127.0.0.1", self.control_port))
            except ConnectionRefusedError:
                return None
        self.process = await asyncio.create_subprocess_exec(
            "baresip", "-f", self.folder, stdin=DEVNULL, stdout=DEVNULL, stderr=DEVNULL)
        reader, self.writer = await asyncio.open_connection(sock=await until(connect, "baresip"))
        self.reading = asyncio.create_task(self.read(reader))
        return self

    async def __aexit__(self, *_):
        self.reading.cancel()
        self.process.kill()
        await self.process.wait()

    async def read(self, reader):
        while True:
            length = int((await reader.readuntil(b":"))[:-1])
            self.events.append(json.loads((await reader.readexactly(length + 1))[:-1]))

    def command(self, command, parameters=""):
        text = json.dumps({"command": command, "params": parameters})
        self.writer.write(f"{len(text)}:{text},".encode())

    async def event(self, kind):
        """Takes the first event of that kind."""
        event = (await until(lambda: [each for each in self.events if each.get("type") == kind],
                             f"{kind} at {self.folder}"))[0]
        self.events.remove(event)
        return event

    async def hears(self, *wanted, among):
        def is_heard():
            recordings = sorted(glob.glob(f"{self.folder}/*-dec.wav"), key=os.path.getmtime)
            if not recordings or os.path.getsize(recordings[-1]) < 2000:
                return False
            with open(recordings[-1], "rb") as file:
                file.seek(-1600, os.SEEK_END)
                samples = struct.unpack("<800h", file.read(1600))
            return {hertz for hertz in among if amplitude(samples, hertz) > 1000} == set(wanted)
        await until(is_heard, f"{wanted} at {self.folder}")


def make_softphones():
    with open(f"{ROOT}/docs/live.md") as file:
        recipe = textwrap.dedent(re.search(r"```sh\n(.*?) *```", file.read(), re.DOTALL)[1])
    recipe = recipe.replace("desk:5070", "desk:5070 fire:5074 crashing:5076")
    subprocess.run(["sh", "-ec", recipe], check=True)


async def test_a_softphone_that_is_restarted_loses_its_call():
    softphone = Baresip("crashing", 600, 4004)
    async with Gateway("--probe-after", "3s") as gateway:
        async with softphone:
            softphone.command("dial", f"sip:tandem@{gateway.address}")
            await softphone.event("CALL_ESTABLISHED")
        async with softphone:
            await gateway.says("has vanished")


async def test_sipp_keeps_a_call_in_which_it_sends_no_audio():
    async with Gateway("--probe-after", "1s") as gateway:
        await sipp(9000, "-sn", "uac", "-s", "tandem", "-m", "1", "-d", "4000", gateway.address)
        await gateway.says("hung up")


async def test_the_manuals_recipe_with_a_third_softphone():
    voices = (600, 1000, 1450)
    positions = [("police-a", "sip:desk@127.0.0.1:5070"), ("fire-x", "sip:fire@127.0.0.1:5074")]
    async with (Gateway(sip="127.0.0.1:5060", positions=positions) as gateway,
                Baresip("2055551234", 600, 4001) as caller, Baresip("desk", 1000, 4002) as desk,
                Baresip("fire", 1450, 4003) as fire):
        caller.command("dial", "sip:tandem@127.0.0.1:5060")
        assert (await desk.event("CALL_INCOMING"))["peeruri"].startswith("sip:2055551234@")
        await caller.hears(440, 480, among=(440, 480))
        desk.command("accept")
        await desk.hears(600, among=voices)
        desk.command("sndcode", "*11")
        await fire.event("CALL_INCOMING")
        fire.command("accept")
        await caller.hears(1000, 1450, among=voices)
        await desk.hears(600, 1450, among=voices)
        await fire.hears(600, 1000, among=voices)
        desk.command("sndcode", "#")
        await fire.event("CALL_CLOSED")

        desk.command("transfer", "sip:fire-x@127.0.0.1")
        await fire.event("CALL_INCOMING")
        fire.command("accept")
        await desk.event("CALL_CLOSED")
        await caller.hears(1450, among=voices)
        fire.command("hangup")
        await caller.event("CALL_CLOSED")
    assert gateway.column("transferred_to") == ["fire-x"]


if __name__ == "__main__":
    make_softphones()
    run_cases(globals(), needs_own_network=True)
