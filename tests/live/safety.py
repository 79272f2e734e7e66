"""What `e911sim live` must never do. Every address here is on loopback, where 127.0.0.2 and its
neighbours stand for other machines, and a socket of the test's own catches what is sent there.
A damaged message may name any port, so this must run in a network namespace of its own."""
import asyncio
import random
import struct

from calls import connect
from gateway import Gateway, run_cases
from phone import Phone, Socket, until

NUMBER = "2055551234"


async def test_nothing_is_sent_to_an_address_that_a_message_names():
    trap = await Socket.open("127.0.0.2")
    desk, phone = await Phone.open(reply=None), await Phone.open()
    elsewhere = f"sip:911@{trap.address}"
    route = f"Record-Route: <sip:{trap.address};lr>\r\n"
    async with Gateway(positions=[("police-a", desk)]) as gateway:
        phone.uri = elsewhere
        caller = await phone.dial(gateway, NUMBER, headers=route)
        first = await desk.rings()
        first.contact = elsewhere
        first.respond(first.invite, 302)
        taker = await desk.rings()
        taker.contact = elsewhere
        taker.respond(taker.invite, 200, taker.audio.sdp(), route)
        await taker.gets("ACK")
        # A second answer, as if from a telephone that a proxy had also rung.
        taker.local, local = taker.local + "x", taker.local
        taker.respond(taker.invite, 200, taker.audio.sdp(), route)
        taker.local = local
        assert await taker.refer(elsewhere) == 404
        assert await taker.refer(f"sip:2055550100@{trap.address}") == 200  # a simulated line
        await caller.hang_up()
        await taker.hang_up()
        last = await phone.dial(gateway, "2055562345", headers=route)
        assert await last.status() == 200
    await last.gets("BYE")
    assert trap.received == []


async def test_a_response_goes_back_to_the_host_that_asked():
    phone = await Socket.open()
    trap = await Socket.open("127.0.0.2", phone.port)
    async with Gateway() as gateway:
        count = 0
        for via in (f"Via: SIP/2.0/UDP {trap.address}",
                    f"v: SIP/2.0/UDP {phone.address};maddr={trap.host}",
                    f"Via: SIP/2.0/UDP {phone.address};received={trap.host};MADDR={trap.host}"):
            for version, last_line in (("2.0", "l: 0"), ("7.0", "l: 0"), ("2.0", "l: 99999999")):
                count += 1
                phone.send(f"OPTIONS sip:x SIP/{version}\r\n{via};branch=z9hG4bK{count}\r\n"
                           f"From: <sip:a@b>;tag=1\r\nTo: <sip:x>\r\nCall-ID: {count}\r\n"
                           f"CSeq: 1 OPTIONS\r\n{last_line}\r\n\r\n".encode(), gateway.peer)
        await until(lambda: len(phone.received) + len(trap.received) == count, "the responses")
    assert trap.received == []


async def test_audio_goes_to_another_host_only_if_that_is_allowed():
    async def call(*options):
        async with Gateway(*options) as gateway:
            caller = await (await Phone.open()).prepare(gateway, NUMBER)
            other = await Socket.open("127.0.0.3", caller.audio.socket.port)
            caller.offered = True
            caller.send("INVITE", body=caller.audio.sdp().replace("127.0.0.1", other.host))
            await until(lambda: len(caller.audio.frames) + len(other.received) > 20, "audio")
            was_told = "--allow-audio" in gateway.output
            return bool(caller.audio.frames), bool(other.received), was_told
    assert await asyncio.gather(call(), call("--allow-audio", "127.0.0.2/31")) == [
        (True, False, True), (False, True, False)]


async def test_only_the_listed_addresses_may_call():
    async with Gateway("--allow", "127.0.0.4", "--allow", "127.0.1.0/24") as gateway:
        for host, status in (("127.0.0.1", 403), ("127.0.0.5", 403),
                             ("127.0.0.4", 100), ("127.0.1.9", 100)):
            call = await (await Phone.open(host=host)).dial(gateway, NUMBER)
            assert await call.status(lowest=100) == status
    assert len(gateway.calls) == 2


async def test_a_stranger_can_neither_speak_in_a_call_nor_end_it():
    desk, stranger = await Phone.open(), await Phone.open(host="127.0.0.6")
    async with Gateway(positions=[("police-a", desk)]) as gateway:
        caller, taker = await connect(gateway, desk)
        forged = await stranger.prepare(gateway, NUMBER)
        forged.audio.far = taker.audio.far
        forged.audio.speak(1450)
        await forged.audio.press("*11")
        stranger.calls[caller.id] = forged
        forged.id, forged.local, forged.remote = caller.id, caller.local, caller.remote
        forged.cseq = caller.cseq
        assert (await forged.ask("BYE")).status == 403
        caller.audio.speak(600)
        await taker.audio.hears(600)
        await caller.audio.hears(among=(1450,))
        taker.audio.speak(1000)
        await caller.audio.hears(1000, among=(1450,))
    assert "dtmf" not in gateway.trace


async def test_a_telephone_that_has_missed_its_bye_is_not_heard_in_the_next_call():
    desk = await Phone.open()
    async with Gateway("--audio-ports", "2000-2003", positions=[("police-a", desk)]) as gateway:
        old, taker = await connect(gateway, desk)
        old.audio.speak(600)
        await taker.audio.hears(600)
        await taker.hang_up()
        await old.gets("BYE")
        new, taker = await connect(gateway, desk)
        assert new.audio.far == old.audio.far
        for _ in range(5):
            await taker.audio.hears()
        assert {frame for _, frame in taker.audio.frames} == {b"\xff" * 160}  # silence


async def test_a_telephone_that_nobody_answers_does_not_keep_the_call():
    first, second = await Phone.open(), await Phone.open()
    async with Gateway(positions=[("police-a", first), ("police-a", second)]) as gateway:
        await connect(gateway, second)
        await (await first.rings()).gets("CANCEL")
        await gateway.says("rings with no answer")


def damage(data, chance):
    data = bytearray(data)
    for _ in range(chance.randint(1, 4)):
        at = chance.randrange(len(data))
        data[at:at + chance.choice((0, 1, 1, 30))] = chance.choice(
            (b"", b"\0", b"\r\n", b";", b",", b"<", b"%", b'"', b"/", b"9" * 30,
             chance.randbytes(3)))
    return bytes(data[:chance.choice((None, None, None, chance.randrange(len(data) + 1)))])


async def test_malformed_messages_and_packets_do_no_harm_to_a_call():
    desk, vandal, chance = await Phone.open(), await Phone.open(), random.Random(1)
    async with Gateway(positions=[("police-b", desk)]) as gateway:
        caller, taker = await connect(gateway, desk, "2055562345")
        for sdp in ("v=0\r\nm=image 4000 udptl /\r\n", "v=0\r\nm=\r\n", "nonsense",
                    "v=0\r\nc=IN IP4 127.0.0.1\r\nm=audio 70000 RTP/AVP 0\r\n",
                    "v=0\r\nc=IN IP4 127.0.0.1\r\nm=audio 4000 RTP/SAVP 0\r\n"):
            assert await (await vandal.dial(gateway, NUMBER, body=lambda _: sdp)).status() == 488
        demanding = await vandal.dial(gateway, NUMBER, headers="Require: 100rel\r\n")
        assert await demanding.status() == 420

        # These come from a host of their own, so no response can stray to another case's socket.
        sink, sent = await Socket.open("127.0.0.7"), []
        vandal.send = lambda head, body, to: sent.append(
            f"{head}Content-Length: {len(body)}\r\n\r\n{body}".encode())
        sample = await vandal.prepare(gateway, NUMBER)
        sample.send("INVITE", "X: y\r\n" * 10000, sample.audio.sdp())
        sink.send(sent[-1].replace(NUMBER.encode(), b"2565550999"), gateway.peer)
        for i in range(600):
            sample.id = str(i)
            sample.send("INVITE", "P-Asserted-Identity: <tel:+12055551234>\r\n", "v=0\r\nm=audio 0")
            sink.send(damage(sent[-1], chance), gateway.peer)
            packet = struct.pack("!BBH", 0x80, chance.choice((0, 8)), i) + chance.randbytes(168)
            caller.audio.socket.send(damage(packet, chance), caller.audio.far)
            if i % 20 == 0:
                assert (await caller.ask("OPTIONS")).status == 200
        caller.audio.speak(600)
        taker.audio.speak(1000)
        await taker.audio.hears(600, among=(1000,))
        await caller.audio.hears(1000, among=(600,))
    assert "2565550999" not in gateway.column("number")  # its INVITE was too long


async def test_there_is_a_limit_on_calls():
    phone = await Phone.open()
    async with Gateway(**{"office.incoming.101.trunks": 500, "office.psaps.police-a.trunks": 500,
                          "office.service_circuits": "{}"}) as gateway:
        for count in range(1, 402):
            call = await phone.prepare(gateway, NUMBER)
            call.offered = True
            call.send("INVITE", body=call.audio.sdp("a=inactive\r\n"))
            if count % 25 == 0:
                assert await call.status(lowest=100) == 100
        assert await call.status() == 503
    assert len(gateway.calls) == 400


async def test_a_call_is_refused_when_no_port_is_left_for_its_audio():
    taken = await Socket.open()
    while taken.port % 2:
        taken = await Socket.open()
    async with Gateway("--audio-ports", f"{taken.port}-{taken.port + 1}") as gateway:
        assert await (await (await Phone.open()).dial(gateway, NUMBER)).status() == 503
        await gateway.says("is free for the audio")


async def test_a_call_stays_on_ipv6():
    desk, phone = await Phone.open(host="::1"), await Phone.open(host="::1")
    async with Gateway(sip="[::1]:0", positions=[("police-a", desk)]) as gateway:
        caller = await phone.dial(gateway, NUMBER)
        (await desk.answers()).audio.speak(1000)
        await caller.audio.hears(1000)


if __name__ == "__main__":
    run_cases(globals(), needs_own_network=True)
