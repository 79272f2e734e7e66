"""Ordinary calls through `e911sim live`. The routing is that of two-towns.yaml, read by hand."""
import asyncio
import re

from gateway import Gateway, run_cases
from phone import PCMA, PCMU, Phone, amplitude, until

RINGING = (440, 480)  # the precise tone plan
TO_POLICE_A, TO_POLICE_B = "2055551234", "2055562345"


async def connect(gateway, desk, number=TO_POLICE_A):
    """Returns the caller's and the call-taker's ends of an answered call."""
    caller = await (await Phone.open()).dial(gateway, number)
    taker = await desk.answers()
    assert await caller.status() == 200
    return caller, taker


async def test_the_caller_hears_ringing_and_then_the_call_taker():
    desk = await Phone.open()
    async with Gateway(positions=[("police-a", desk)]) as gateway:
        caller = await (await Phone.open()).dial(gateway, TO_POLICE_A)
        taker = await desk.rings()
        assert taker.shown() == TO_POLICE_A
        assert taker.invite["Content-Type"] == "application/sdp"
        assert await caller.status(lowest=101) == 180
        await caller.audio.hears(*RINGING)
        taker.audio.codec = PCMA
        await taker.answer()
        assert await caller.status() == 200
        caller.audio.speak(600)
        taker.audio.speak(1000)
        for _ in range(45):  # longer than the 4 s between rings
            await caller.audio.hears(1000)
            assert amplitude(caller.audio.latest_samples(), RINGING[0]) < 200
        await caller.audio.hears(1000, among=(600,))
        await taker.audio.hears(600, among=(1000, *RINGING))
        assert (caller.audio.types, taker.audio.types) == ({PCMU}, {PCMA})
        await caller.audio.press("1*11#")
        await until(lambda: taker.audio.keys_heard() == "1*11#", "the caller's keys")
        await caller.hang_up()
        await taker.gets("BYE")
    assert [(row["psap"], row["outcome"], row["ani"]) for row in gateway.calls] == [
        ("police-a", "answered", "05551234")]
    assert "mf KP 0 5551234 ST" in gateway.trace


async def test_the_number_decides_the_psap_and_what_it_is_shown():
    a, b = await Phone.open(), await Phone.open()
    cases = [
        (TO_POLICE_B, "", b, TO_POLICE_B),
        ("+1-256-555-0199;npdi", "", b, "2565550199"),  # the display has NPD 1
        (TO_POLICE_A, f'P-Asserted-Identity: "A, B" <sip:x@y>, <tel:+1{TO_POLICE_B}>\r\n', b,
         TO_POLICE_B),
        ("5550010;phone-context=+1-256", "", b, "2565550010"),
        ("x", "P-Asserted-Identity: <tel:5550010;phone-context=+1256>\r\n", b, "2565550010"),
        ("5551234", "", a, TO_POLICE_A),
        # Each of these is an ANI failure at ESCO 1, which shows 911-0001 (AT&T 3.75).
        ("alice", "", a, "9110001"),
        ("+2055562345", "", a, "9110001"),
        ("3125562345", "", a, "9110001"),
    ]

    async def place(number, headers, shown, psap):
        desk = await Phone.open()
        async with Gateway(positions=[(psap, desk)]) as gateway:
            await (await Phone.open()).dial(gateway, number, headers=headers)
            assert (await desk.rings()).shown() == shown, number
        assert gateway.column("psap") == [psap]
    await asyncio.gather(*(place(number, headers, shown, "police-a" if desk is a else "police-b")
                           for number, headers, desk, shown in cases))


async def test_a_caller_with_no_number_comes_in_where_the_option_says():
    desk = await Phone.open()
    async with Gateway("--unidentified", "Riverside", positions=[("police-b", desk)]) as gateway:
        await (await Phone.open()).dial(gateway, "anonymous")
        assert (await desk.rings()).shown() == "9110002"
    assert [(row["from"], row["number"]) for row in gateway.calls] == [("102", "")]


async def test_a_wireless_call_shows_the_callback_number_that_the_telephone_gave():
    desk = await Phone.open()
    settings = {"office.profile": "bellsouth-2005", "office.incoming.101.signalling": "fgd",
                "office.psaps.police-a.ani": 20}
    async with Gateway(positions=[("police-a", desk)], **settings) as gateway:
        await (await Phone.open()).dial(gateway, "3125557777",
                                        headers=f"P-Asserted-Identity: <tel:+1{TO_POLICE_A}>\r\n")
        taker = await desk.rings()
        assert taker.invite["From"].startswith(f'"callback 312-555-7777" <sip:{TO_POLICE_A}@')


async def test_each_name_of_the_service_reaches_a_simulated_psap():
    def with_location(sdp):
        return ("--b\r\nContent-Type: application/pidf+xml\r\n\r\n<presence/>\r\n"
                f"--b\r\nContent-Type: application/sdp\r\n\r\n{sdp}\r\n--b--\r\n")
    phone = await Phone.open()
    async with Gateway() as gateway:
        calls = [await phone.dial(gateway, TO_POLICE_A, "sip:tandem@localhost"),
                 await phone.dial(gateway, TO_POLICE_A, "urn:service:sos", body=with_location,
                                  headers='Content-Type: multipart/mixed; boundary="b"\r\n'),
                 await phone.dial(gateway, TO_POLICE_B, "tel:911", body=lambda sdp: "")]
        for call in calls:
            assert await call.status() == 200
            await call.audio.hears()
        for other in ("sip:9111@localhost", "sip:localhost", "urn:service:sosx"):
            assert await (await phone.dial(gateway, TO_POLICE_A, other)).status() == 404
    for call in calls:
        await call.gets("BYE")


async def test_a_call_taker_who_hangs_up_forces_the_caller_off():
    desk = await Phone.open()
    async with Gateway(positions=[("police-a", desk)]) as gateway:
        caller, taker = await connect(gateway, desk)
        await taker.hang_up()
        await caller.gets("BYE")
    # The tandem waits out a possible flash, for 1.2 s (AT&T 3.77).
    hung_up, forced = (float(re.findall(rf"([0-9.]+)\s+{line}\s+on-hook", gateway.trace)[0])
                       for line in (r">\s+201\.1", r"<\s+101\.1"))
    assert round(forced - hung_up, 3) == 1.2


async def test_a_cancelled_call_stops_ringing_even_if_the_answer_crosses():
    desk = await Phone.open()
    desk.ignores_cancel = True
    async with Gateway(positions=[("police-a", desk)]) as gateway:
        caller = await (await Phone.open()).dial(gateway, TO_POLICE_A)
        taker = await desk.rings()
        caller.cancel()
        assert await caller.status() == 487
        await taker.gets("CANCEL")
        await taker.answer()
        await taker.gets("BYE")
    assert gateway.column("outcome") == ["abandoned"]


async def test_calls_overflow_to_the_alternate_and_then_get_reorder():
    a, b, phone = await Phone.open(), await Phone.open(), await Phone.open()
    settings = {"office.psaps.police-a.trunks": 1, "office.psaps.police-b.trunks": 1,
                "office.incoming.101.trunks": 3}
    async with Gateway(positions=[("police-a", a), ("police-b", b)], **settings) as gateway:
        calls = [await phone.dial(gateway, f"205555000{i}") for i in range(4)]
        assert await calls[3].status() == 503
        assert await calls[2].status() == 503
        assert (await a.rings()).shown() == "2055550000"
        assert (await b.rings()).shown() == "2055550001"
    assert gateway.column("outcome") == ["in_progress", "in_progress", "blocked_at_tandem",
                                         "blocked_at_office"]


async def test_a_ringing_psap_that_is_full_gives_busy():
    desk, phone = await Phone.open(), await Phone.open()
    settings = {"office.psaps.police-b": "{dn: 727-6602, tgn: 202, trunks: 1, kind: ringing}"}
    async with Gateway(positions=[("police-b", desk)], **settings) as gateway:
        first = await phone.dial(gateway, TO_POLICE_B)
        assert (await desk.rings()).shown() == "anonymous"
        await first.audio.hears(*RINGING)
        assert await (await phone.dial(gateway, TO_POLICE_B)).status() == 486


async def test_the_console_sets_night_service_and_breaks_a_call():
    a, b = await Phone.open(), await Phone.open()
    async with Gateway(positions=[("police-a", a), ("police-b", b)]) as gateway:
        for line in ("night police-a", "position police-b", "pause", "restart"):
            gateway.type(line)
        await gateway.says("only the telephones of --position answer at police-b")
        await gateway.says("cannot be used with real telephones", times=2)
        caller, taker = await connect(gateway, b)
        assert not a.incoming
        gateway.type("fault trunk 202.1")
        await caller.gets("BYE")
        await taker.gets("BYE")


async def test_scripted_and_simulated_callers_ring_a_telephone():
    desk = await Phone.open()
    script = "[{at: 0s, from: 101, number: 205-555-0007, talk: 1s}]"
    traffic = "[{from: 102, calls_per_hour: 3600, numbers: [205-556-1000], talk: 1s}]"
    async with Gateway(positions=[("police-a", desk)], calls=script, traffic=traffic) as gateway:
        taker = await desk.answers()
        assert taker.shown() == "2055550007"
        await taker.gets("BYE")
        gateway.type("traffic on")
        assert (await desk.rings()).shown() == "2055561000"


async def test_a_telephone_that_fails_is_a_position_that_is_not_free():
    busy, mute, good = await Phone.open(reply=486), await Phone.open(reply=None), await Phone.open()
    closed = await Phone.open()
    # Its port stays taken, but the system tells anyone else that nothing listens there.
    with closed.socket.transport.get_extra_info("socket").dup() as same_socket:
        same_socket.connect(same_socket.getsockname())
    desks = [("police-a", each) for each in (busy, closed, mute, good)]
    async with Gateway(positions=desks) as gateway:
        caller, taker = await connect(gateway, good)
        assert [len(each.incoming) for each in (busy, mute, good)] == [1, 1, 1]
        await gateway.says("replied 486 Busy Here, so it is not free")
        await gateway.says("cannot be reached, so it is not free")
        await gateway.says("does not reply, so it is not free")
        # It wakes up too late, and is told that the call has gone.
        late = await mute.rings()
        late.respond(late.invite, 180)
        await late.gets("CANCEL")
    assert gateway.column("psap") == ["police-a"]


async def test_a_call_waits_on_its_trunk_for_the_only_telephone():
    desk = await Phone.open(reply=603)
    async with Gateway(positions=[("police-a", desk)]) as gateway:
        phone = await Phone.open()
        first = await phone.dial(gateway, "2055550001")
        second = await phone.dial(gateway, "2055550002")
        assert (await desk.rings()).shown() == "2055550001"
        desk.reply = 180
        taker = await desk.answers()
        assert taker.shown() == "2055550001"
        assert await first.status() == 200
        await second.audio.hears(*RINGING)
        assert len(desk.incoming) == 2
        await taker.hang_up()
        assert (await desk.rings()).shown() == "2055550002"
    assert gateway.column("psap") == ["police-a", "police-a"]


async def test_a_vanished_telephone_is_cleared_and_a_quiet_one_is_not():
    async def lose(side):
        desk = await Phone.open()
        async with Gateway("--probe-after", "1s", positions=[("police-a", desk)]) as gateway:
            ends = await connect(gateway, desk)
            ends[side].audio.speak(600)
            await until(lambda: len(ends[1 - side].requests("OPTIONS")) >= 2, "two probes")
            assert not ends[1 - side].requests("BYE")
            ends[side].phone.vanish()
            await ends[1 - side].gets("BYE")
            await gateway.says("has vanished")
    await asyncio.gather(lose(0), lose(1))


async def test_a_telephone_can_hold_and_resume():
    desk = await Phone.open()
    async with Gateway(positions=[("police-a", desk)]) as gateway:
        caller, taker = await connect(gateway, desk)
        taker.audio.speak(1000)
        held = await caller.ask("INVITE", body=caller.audio.sdp("a=sendonly\r\n"))
        assert "a=recvonly" in held.body
        await taker.audio.hears()  # any audio that was on its way has come after this
        heard = len(caller.audio.frames)
        await taker.audio.hears()
        assert len(caller.audio.frames) == heard
        video = caller.audio.sdp().replace("m=audio", "m=video 9 RTP/AVP 96\r\nm=audio")
        resumed = await caller.ask("INVITE", body=video)
        assert re.findall(r"m=\w+ 0?", resumed.body) == ["m=video 0", "m=audio "]
        await caller.audio.hears(1000)
        offered = await caller.ask("INVITE")
        assert re.findall(r"m=\w+ 0?", offered.body) == ["m=video 0", "m=audio "]
        only_gsm = caller.audio.sdp().replace("RTP/AVP 0", "RTP/AVP 3")
        assert (await caller.ask("INVITE", body=only_gsm)).status == 488
        await caller.audio.hears(1000)
        caller.contact = "sip:moved@127.0.0.1"
        assert (await caller.ask("UPDATE")).status == 200
    assert (await caller.gets("BYE")).first_line == "BYE sip:moved@127.0.0.1 SIP/2.0"


async def test_a_proxys_headers_come_back_as_they_went():
    via = "SIP/2.0/UDP 127.0.0.9:5099;branch=z9hG4bKfirst;received=127.0.0.8"
    route = "<sip:127.0.0.1;lr>"
    async with Gateway() as gateway:
        caller = await (await Phone.open()).dial(
            gateway, TO_POLICE_A, headers=f"Via: {via}\r\nRecord-Route: {route}\r\n")
        answer = await caller.response("INVITE")
        assert (answer.all("Via")[1:], answer["Record-Route"]) == ([via], route)
    assert (await caller.gets("BYE"))["Route"] == route


async def test_a_call_that_reaches_a_test_line_is_told_so():
    settings = {"office.lines": "{tone: {dn: 727-9000, kind: milliwatt}}",
                "office.esns.4.primary": "tone"}
    async with Gateway(**settings) as gateway:
        assert await (await (await Phone.open()).dial(gateway, TO_POLICE_B)).status() == 480


if __name__ == "__main__":
    run_cases(globals())
