"""Puts 100 calls with audio through `e911sim live` on one core, and then 1,900 short ones."""
import asyncio
import os
import pathlib
import re
import sys
import time

sys.path.insert(0, str(pathlib.Path(__file__).parent.parent / "live"))
from gateway import Gateway  # noqa: E402
from phone import FRAME, PCMU, RATE, Phone, until  # noqa: E402

CALLS, SECONDS, BATCHES = 100, 30, 20
SPACING = 0.01  # between calls: these telephones never send a message again, so none may be lost
FRAMES = SECONDS * RATE // FRAME
OFFICE = {"office.incoming.101.trunks": CALLS, "office.psaps.police-a.trunks": CALLS,
          "office.service_circuits": "{}"}


def numbered_frame(number):
    """These bytes come through G.711 unchanged, and differ from silence."""
    return bytes((0x80 + number // 64, 0x80 + number % 64)).ljust(FRAME, b"\xc0")


async def connect_all(gateway, phone, desk):
    callers = []
    for i in range(CALLS):
        callers.append(await phone.dial(gateway, 2055550000 + i))
        await asyncio.sleep(SPACING)
    takers = [await desk.answers() for _ in callers]
    assert {await caller.status() for caller in callers} == {200}
    return callers, takers


async def hang_up_all(gateway, callers, takers):
    for caller in callers:
        await caller.hang_up()
    await asyncio.gather(*(taker.gets("BYE") for taker in takers))
    for call in callers + takers:
        call.audio.socket.transport.close()
    await asyncio.sleep(1.5)  # for the trunks' guard time


async def talk(callers, takers):
    """Returns the delay of each frame that came through whole. The telephones send in ten groups,
    2 ms apart, so that they meet the gateway's beat at every phase."""
    by_number = {taker.shown(): taker for taker in takers}
    pairs = [(caller.audio, by_number[str(2055550000 + i)].audio)
             for i, caller in enumerate(callers)]
    pairs += [(listener, speaker) for speaker, listener in pairs]
    payloads = {numbered_frame(number): number for number in range(FRAMES)}
    delays = []

    def listen(sent):
        def on_packet(data, _):
            if payloads.get(data[12:]) in sent:
                delays.append(time.monotonic() - sent.pop(payloads[data[12:]]))
        return on_packet
    sent = [{} for _ in pairs]
    for (_, listener), times in zip(pairs, sent):
        listener.socket.on_datagram = listen(times)
    began = time.monotonic()
    for payload, number in payloads.items():
        for group in range(10):
            await asyncio.sleep(began + (number + group / 10) * FRAME / RATE - time.monotonic())
            for (speaker, _), times in zip(pairs[group::10], sent[group::10]):
                times[number] = time.monotonic()
                speaker.send(PCMU, payload, number * FRAME)
    await asyncio.sleep(1)
    return sorted(delays)


def cpu_seconds(pid):
    fields = pathlib.Path(f"/proc/{pid}/stat").read_text().split()
    return (int(fields[13]) + int(fields[14])) / os.sysconf("SC_CLK_TCK")


def resident_mib(pid):
    return int(pathlib.Path(f"/proc/{pid}/status").read_text().split("VmRSS:")[1].split()[0]) / 1024


async def count_idle_trunks(gateway):
    gateway.output = ""
    gateway.type("status")
    await until(lambda: ". idle" in gateway.output, "the status")
    marks = "".join(word for word in gateway.output.split(". idle")[0].split()
                    if re.fullmatch("[.BHMX]+", word))
    return f"{marks.count('.')} of {len(marks)}"


async def main():
    phone, desk = await Phone.open(), await Phone.open()
    async with Gateway(positions=[("police-a", desk)] * CALLS, **OFFICE) as gateway:
        pid = gateway.process.pid
        cores = sorted(os.sched_getaffinity(0))
        os.sched_setaffinity(pid, cores[:1])
        os.sched_setaffinity(0, cores[1:] or cores)
        callers, takers = await connect_all(gateway, phone, desk)
        cpu = cpu_seconds(pid)
        delays = await talk(callers, takers)
        share = (cpu_seconds(pid) - cpu) / (SECONDS + 1)
        print(f"  {CALLS} calls for {SECONDS} s: {2 * CALLS * FRAMES - len(delays)} of "
              f"{2 * CALLS * FRAMES} packets lost, with {share:.0%} of one core")
        print(f"  delay: median {1000 * delays[len(delays) // 2]:.0f} ms, 99.9% within "
              f"{1000 * delays[len(delays) * 999 // 1000]:.0f} ms, "
              f"longest {1000 * delays[-1]:.0f} ms")
        await hang_up_all(gateway, callers, takers)
        for batch in range(2, BATCHES + 1):
            await hang_up_all(gateway, *await connect_all(gateway, phone, desk))
            if batch % 5 == 0:
                print(f"  after {batch * CALLS} calls: {await count_idle_trunks(gateway)} trunks "
                      f"idle, {len(os.listdir(f'/proc/{pid}/fd'))} open files, "
                      f"{resident_mib(pid):.1f} MiB")
    print(f"  {gateway.column('outcome').count('answered')} were answered, and the trace replays")


asyncio.run(main())
