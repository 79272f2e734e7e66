"""A small SIP telephone for the tests. It shares no code with the gateway or its SIP stack."""
import asyncio
import cmath
import math
import random
import re
import struct

PATIENCE = 90  # seconds; far more than anything needs, so that a busy machine fails no test
RATE = 8000
FRAME = 160
PCMU, PCMA, KEYS = 0, 8, 101
KEY_EVENTS = "0123456789*#ABCD!"


def from_mu_law(byte):
    byte = ~byte & 0xFF
    size = ((((byte & 15) << 3) + 0x84) << (byte >> 4 & 7)) - 0x84
    return -size if byte & 0x80 else size


def from_a_law(byte):
    byte ^= 0x55
    exponent = byte >> 4 & 7
    size = ((byte & 15) << 4) + 8
    if exponent:
        size = (size + 0x100) << (exponent - 1)
    return size if byte & 0x80 else -size


DECODED = {PCMU: [from_mu_law(byte) for byte in range(256)],
           PCMA: [from_a_law(byte) for byte in range(256)]}


def tone_frame(hertz, codec=PCMU):
    """A frequency that is a multiple of 50 Hz fits a frame exactly."""
    table = DECODED[codec]
    wave = [6000 * math.sin(2 * math.pi * hertz * i / RATE) for i in range(FRAME)]
    return bytes(min(range(256), key=lambda byte: abs(table[byte] - value)) for value in wave)


def amplitude(samples, hertz):
    step = -2j * math.pi * hertz / RATE
    total = sum(value * cmath.exp(step * i) for i, value in enumerate(samples))
    return 2 * abs(total) / len(samples)


async def until(condition, what):
    """Waits for the condition to give something true, and returns that."""
    for _ in range(PATIENCE * 50):
        result = condition()
        if result:
            return result
        await asyncio.sleep(0.02)
    raise AssertionError(f"gave up waiting for {what}")


class Message:
    def __init__(self, data):
        head, _, self.body = data.decode(errors="replace").partition("\r\n\r\n")
        self.first_line, *lines = head.split("\r\n")
        self.headers = [tuple(part.strip() for part in line.split(":", 1)) for line in lines]
        words = self.first_line.split()
        self.status = int(words[1]) if words[0] == "SIP/2.0" else None
        self.method = self["CSeq"].split()[1]

    def all(self, name):
        return [value for key, value in self.headers if key.lower() == name.lower()]

    def __getitem__(self, name):
        return (self.all(name) or [""])[0]


class Socket(asyncio.DatagramProtocol):
    """A UDP socket on loopback, which keeps what it receives."""

    def __init__(self):
        self.received = []
        self.on_datagram = lambda data, sender: self.received.append(data)

    @classmethod
    async def open(cls, host="127.0.0.1", port=0):
        self = cls()
        self.transport, _ = await asyncio.get_running_loop().create_datagram_endpoint(
            lambda: self, local_addr=(host, port))
        self.host, self.port = self.transport.get_extra_info("sockname")[:2]
        self.address = f"[{self.host}]:{self.port}" if ":" in host else f"{self.host}:{self.port}"
        return self

    def datagram_received(self, data, sender):
        self.on_datagram(data, sender)

    def send(self, data, to):
        if not self.transport.is_closing():
            self.transport.sendto(data, to)


class Audio:
    """One call's RTP."""

    def __init__(self, socket):
        self.socket = socket
        socket.on_datagram = self.on_packet
        self.far = None
        self.codec = PCMU
        self.frames = []
        self.types = set()
        self.events = {}
        self.speaking = None
        self.sequence, self.timestamp, self.source = 0, 0, random.getrandbits(32)

    def sdp(self, attributes=""):
        family = "IP6" if ":" in self.socket.host else "IP4"
        return (f"v=0\r\no=- 1 1 IN {family} {self.socket.host}\r\ns=-\r\n"
                f"c=IN {family} {self.socket.host}\r\nt=0 0\r\n"
                f"m=audio {self.socket.port} RTP/AVP {self.codec} {KEYS}\r\n"
                f"a=rtpmap:{KEYS} telephone-event/8000\r\n{attributes}")

    def take_sdp(self, body):
        port = re.search(r"m=audio (\d+)", body)
        if port:
            self.far = (re.search(r"c=IN IP. (\S+)", body)[1], int(port[1]))

    def on_packet(self, data, _):
        kind = data[1] & 0x7F
        self.types.add(kind)
        if kind == KEYS:
            self.events[data[4:8]] = KEY_EVENTS[data[12]]
        else:
            self.frames.append((kind, data[12:]))

    def keys_heard(self):
        return "".join(self.events.values())

    def send(self, kind, payload, timestamp):
        self.sequence = (self.sequence + 1) % 65536
        header = struct.pack("!BBHII", 0x80, kind, self.sequence, timestamp, self.source)
        self.socket.send(header + payload, self.far)

    def speak(self, hertz):
        async def send_frames(payload):
            due = asyncio.get_running_loop().time()
            while True:
                self.send(self.codec, payload, self.timestamp)
                self.timestamp += FRAME
                due += FRAME / RATE
                await asyncio.sleep(due - asyncio.get_running_loop().time())
        self.speaking = asyncio.create_task(send_frames(tone_frame(hertz, self.codec)))

    async def press(self, keys):
        for key in keys:
            self.timestamp += FRAME
            began = self.timestamp
            for end, duration in [(0, 160), (0, 320), (0x80, 480), (0x80, 480), (0x80, 480)]:
                event = struct.pack("!BBH", KEY_EVENTS.index(key), end | 10, duration)
                self.send(KEYS, event, began)
                await asyncio.sleep(0.02)

    def latest_samples(self):
        return [DECODED[kind][byte] for kind, frame in self.frames[-5:] for byte in frame]

    async def hears(self, *wanted, among=()):
        """Waits for a new tenth of a second that has those frequencies, and none of the others."""
        start = len(self.frames)

        def is_heard():
            if len(self.frames) < start + 5:
                return False
            samples = self.latest_samples()
            return (all(amplitude(samples, hertz) > 1000 for hertz in wanted) and
                    all(amplitude(samples, hertz) < 200 for hertz in set(among) - set(wanted)))
        await until(is_heard, f"the sound of {wanted} among {among}")


class Call:
    """A dialog, in either direction."""

    def __init__(self, phone, audio, peer, call_id, local, remote):
        self.phone, self.audio, self.peer = phone, audio, peer
        self.id, self.local, self.remote = call_id, local, remote
        self.target = f"sip:tandem@{phone.socket.address}"
        self.contact = phone.uri
        self.cseq = 0
        self.offered = False
        self.invite = None
        self.messages = []
        phone.calls[call_id] = self

    def send(self, method, headers="", body="", branch=None):
        if method not in ("ACK", "CANCEL"):
            self.cseq += 1
        self.branch = branch or f"z9hG4bK{random.getrandbits(64):x}"
        if body and "Content-Type" not in headers:
            headers += "Content-Type: application/sdp\r\n"
        self.phone.send(f"{method} {self.target} SIP/2.0\r\n"
                        f"Via: {self.phone.via};branch={self.branch}\r\nMax-Forwards: 70\r\n"
                        f"From: {self.local}\r\nTo: {self.remote}\r\nCall-ID: {self.id}\r\n"
                        f"CSeq: {self.cseq} {method}\r\nContact: <{self.contact}>\r\n{headers}",
                        body, self.peer)

    def respond(self, request, status, body="", headers=""):
        copied = "".join(f"{name}: {value}\r\n" for name in ("Via", "From", "Call-ID", "CSeq")
                         for value in request.all(name))
        if body:
            headers += "Content-Type: application/sdp\r\n"
        self.phone.send(f"SIP/2.0 {status} X\r\n{copied}To: {self.local}\r\n"
                        f"Contact: <{self.contact}>\r\n{headers}", body, self.peer)

    def receive(self, message):
        if not any(vars(each) == vars(message) for each in self.messages):  # it was sent again
            self.messages.append(message)
        self.audio.take_sdp(message.body)
        if message.status and message.method == "INVITE" and message.status >= 200:
            self.remote = message["To"]
            if message.status >= 300:
                self.send("ACK", branch=re.search("branch=([^;]+)", message["Via"])[1])
            else:
                self.send("ACK", body="" if self.offered else self.audio.sdp())
        elif not message.status and message.method not in ("INVITE", "ACK"):
            self.respond(message, 200)
            if message.method == "CANCEL" and not self.phone.ignores_cancel:
                self.respond(self.invite, 487)

    def requests(self, method):
        return [each for each in self.messages if not each.status and each.method == method]

    async def gets(self, method):
        return (await until(lambda: self.requests(method), f"a {method}"))[0]

    async def response(self, method, lowest=200):
        """The first response, from that status up, to the latest request."""
        cseq = f"{self.cseq} {method}"
        return (await until(lambda: [each for each in self.messages if each["CSeq"] == cseq and
                                     each.status and each.status >= lowest],
                            f"a reply to {cseq}"))[0]

    async def status(self, lowest=200):
        return (await self.response("INVITE", lowest)).status

    async def ask(self, method, headers="", body=""):
        self.offered = bool(body)
        self.send(method, headers, body)
        return await self.response(method)

    async def answer(self):
        self.respond(self.invite, 200, self.audio.sdp())
        await self.gets("ACK")

    async def hang_up(self):
        assert (await self.ask("BYE")).status == 200

    def cancel(self):
        self.send("CANCEL", branch=self.branch)

    async def refer(self, uri):
        """Returns the status of the REFER if it is refused, or else that of the transfer."""
        def outcomes():
            return [each.body for each in self.requests("NOTIFY")[earlier:]
                    if each["Subscription-State"].startswith("terminated")]
        earlier = len(self.requests("NOTIFY"))
        status = (await self.ask("REFER", f"Refer-To: <{uri}>\r\n")).status
        if status != 202:
            return status
        return int((await until(outcomes, "the outcome of a transfer"))[0].split()[1])

    def shown(self):
        """The user part of the From with which the gateway called."""
        return re.search("sip:([^@]*)@", self.invite["From"])[1]


class Phone:
    @classmethod
    async def open(cls, user="desk", host="127.0.0.1", reply=180):
        """`reply` is what it says to an INVITE at once, or None."""
        self = cls()
        self.socket = await Socket.open(host)
        self.socket.on_datagram = self.on_datagram
        self.uri = f"sip:{user}@{self.socket.address}"
        self.via = f"SIP/2.0/UDP {self.socket.address}"
        self.reply, self.ignores_cancel = reply, False
        self.calls, self.incoming, self.taken = {}, [], 0
        return self

    def send(self, head, body, to):
        self.socket.send(f"{head}Content-Length: {len(body)}\r\n\r\n{body}".encode(), to)

    def on_datagram(self, data, sender):
        message = Message(data)
        call = self.calls.get(message["Call-ID"])
        if not call and message.method == "INVITE" and not message.status:
            call = Call(self, None, sender[:2], message["Call-ID"],
                        f"{message['To']};tag={random.getrandbits(32)}", message["From"])
            call.invite = message
            asyncio.create_task(self.take_call(call))
        elif call and call.audio:
            call.receive(message)

    async def take_call(self, call):
        call.audio = Audio(await Socket.open(self.socket.host))
        call.audio.take_sdp(call.invite.body)
        if self.reply:
            call.respond(call.invite, self.reply)
        self.incoming.append(call)

    async def rings(self):
        """The next call that has come."""
        await until(lambda: len(self.incoming) > self.taken, f"a call at {self.uri}")
        self.taken += 1
        return self.incoming[self.taken - 1]

    async def answers(self):
        call = await self.rings()
        await call.answer()
        return call

    async def prepare(self, gateway, number, to="sip:911@localhost"):
        """A call that has not yet been dialled."""
        call = Call(self, Audio(await Socket.open(self.socket.host)), gateway.peer,
                    f"{random.getrandbits(64):x}",
                    f"<sip:{number}@localhost>;tag={random.getrandbits(32)}", f"<{to}>")
        call.target = to
        return call

    async def dial(self, gateway, number, to="sip:911@localhost", headers="", body=None):
        """`body` makes the INVITE's body out of the usual SDP."""
        call = await self.prepare(gateway, number, to)
        sdp = body(call.audio.sdp()) if body else call.audio.sdp()
        call.offered = bool(sdp)
        call.send("INVITE", headers, sdp)
        return call

    def vanish(self):
        """Stops without a word. Its ports stay open, as when a cable is pulled."""
        self.socket.on_datagram = lambda data, sender: None
        for call in self.calls.values():
            if call.audio.speaking:
                call.audio.speaking.cancel()
