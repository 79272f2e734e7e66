"""Transfers through `e911sim live`. For 205-555-xxxx, two-towns.yaml has police-a first, fire-x on
*11 and police-b on *12."""
import asyncio
import re
import xml.etree.ElementTree as ElementTree
from email import message_from_string

from calls import RINGING, connect
from gateway import ROOT, Gateway, run, run_cases
from phone import Phone

VOICES = CALLER, POLICE, FIRE = 600, 1000, 1450
DIAL_TONE, REORDER = (350, 440), (480, 620)


async def test_each_of_three_parties_is_heard_by_the_other_two():
    police_desk, fire_desk = await Phone.open(), await Phone.open()
    async with Gateway(positions=[("police-a", police_desk), ("fire-x", fire_desk)]) as gateway:
        caller, police = await connect(gateway, police_desk)
        caller.audio.speak(CALLER)
        police.audio.speak(POLICE)
        await police.audio.press("*11")
        fire = await fire_desk.rings()
        assert fire.shown() == "2055551234"
        await caller.audio.hears(POLICE, *RINGING)
        await fire.answer()
        fire.audio.speak(FIRE)
        await caller.audio.hears(POLICE, FIRE, among=VOICES)
        await police.audio.hears(CALLER, FIRE, among=VOICES)
        await fire.audio.hears(CALLER, POLICE, among=VOICES)
        assert caller.audio.keys_heard() == ""
        await police.hang_up()
        await caller.audio.hears(FIRE, among=VOICES)
        await fire.audio.hears(CALLER, among=VOICES)
        await caller.hang_up()
        await fire.gets("BYE")
    assert gateway.column("transferred_to") == ["fire-x"]


async def test_a_bare_flash_splits_the_caller_off_and_another_drops_the_added_party():
    police_desk, fire_desk = await Phone.open(), await Phone.open()
    async with Gateway(positions=[("police-a", police_desk), ("fire-y", fire_desk)]) as gateway:
        caller, police = await connect(gateway, police_desk)
        caller.audio.speak(CALLER)
        police.audio.speak(POLICE)
        await police.audio.press("#")
        await police.audio.hears(*DIAL_TONE, among=VOICES)
        await caller.audio.hears(among=VOICES + DIAL_TONE)  # AT&T 3.85(c)
        await police.audio.press("7276612")
        fire = await fire_desk.answers()
        await fire.audio.hears(CALLER, POLICE)
        flash = await police.ask("INFO", "Content-Type: application/broadsoft\r\n",
                                 "event flashhook")
        assert flash.status == 200
        await fire.gets("BYE")
        await police.audio.hears(CALLER, among=VOICES + DIAL_TONE)


async def test_a_second_code_takes_the_place_of_the_first():
    desks = [await Phone.open() for _ in range(3)]
    async with Gateway(positions=zip(("police-a", "fire-x", "police-b"), desks)) as gateway:
        _, police = await connect(gateway, desks[0])
        await police.audio.press("*11")
        fire = await desks[1].rings()
        for key in "*12":
            await police.ask("INFO", "Content-Type: application/dtmf-relay\r\n",
                             f"Signal={key}\r\nDuration=160\r\n")
        await fire.gets("CANCEL")
        await desks[2].rings()


async def test_keys_that_come_during_a_transfer_wait_their_turn():
    desks = [await Phone.open() for _ in range(3)]
    async with Gateway(positions=zip(("police-a", "fire-x", "police-b"), desks)) as gateway:
        caller, police = await connect(gateway, desks[0])
        await police.audio.press("*1*12*11")
        fire = await desks[1].answers()
        assert not desks[2].incoming
        await police.audio.press("#")
        await police.hang_up()
        await fire.gets("BYE")
        await caller.gets("BYE")
    assert "".join(re.findall(r"dtmf (\S+)", gateway.trace)) == "*12*11"


async def test_a_refer_that_keys_have_cancelled_does_not_succeed():
    police_desk, fire_desk = await Phone.open(), await Phone.open()
    async with Gateway(positions=[("police-a", police_desk), ("fire-x", fire_desk)]) as gateway:
        _, police = await connect(gateway, police_desk)
        outcome = asyncio.create_task(police.refer("sip:fire-x@localhost"))
        await fire_desk.rings()
        await police.audio.press("*12")
        assert await outcome == 487


async def test_the_added_party_can_transfer_once_the_first_psap_has_hung_up():
    desks = [await Phone.open() for _ in range(3)]
    async with Gateway(positions=zip(("police-a", "fire-x", "police-b"), desks)) as gateway:
        _, police = await connect(gateway, desks[0])
        await police.audio.press("*11")
        fire = await desks[1].answers()
        assert await fire.refer("sip:*12@localhost") == 403
        await fire.audio.press("*12")
        await gateway.says("cannot transfer while the PSAP that added it is on the call")
        await police.hang_up()
        await gateway.says("hung up")
        await fire.audio.press("*12")
        await fire.hang_up()
        assert (await desks[2].rings()).shown() == "2055551234"


async def test_the_console_says_when_no_dial_tone_comes():
    desk = await Phone.open()
    async with Gateway(positions=[("police-a", desk)],
                       **{"office.service_circuits.conference": 0}) as gateway:
        _, police = await connect(gateway, desk)
        assert await police.refer("sip:*11@localhost") == 503
        await gateway.says("gets no dial tone")


async def test_a_position_may_hang_up_as_soon_as_it_has_asked():
    async def transfer(ask):
        police_desk, fire_desk = await Phone.open(), await Phone.open()
        async with Gateway(positions=[("police-a", police_desk), ("fire-x", fire_desk)]) as gateway:
            caller, police = await connect(gateway, police_desk)
            await ask(police)
            await police.hang_up()
            (await fire_desk.answers()).audio.speak(FIRE)
            await caller.audio.hears(FIRE)

    async def refer_without_waiting(call):
        call.send("REFER", "Refer-To: <sip:*11@x>\r\n")
    await asyncio.gather(transfer(lambda call: call.audio.press("*11")),
                         transfer(refer_without_waiting))


async def test_each_form_of_refer_is_dialled_through_the_switch():
    async def transfer(uri, keys):
        police_desk, fire_desk = await Phone.open(), await Phone.open("7276602")
        async with Gateway(positions=[("police-a", police_desk), ("fire-x", fire_desk)]) as gateway:
            _, police = await connect(gateway, police_desk)
            outcome = asyncio.create_task(police.refer(uri or fire_desk.uri))
            fire = await fire_desk.rings()
            assert [each.body for each in police.requests("NOTIFY")] == ["SIP/2.0 100 Trying\r\n"]
            await fire.answer()
            assert await outcome == 200
        assert "".join(re.findall(r"dtmf (\S+)", gateway.trace)) == keys
    await asyncio.gather(transfer("sip:%2A11@localhost", "*11"), transfer(None, "*11"),
                         transfer("sip:fire-x@localhost", "*11"),
                         transfer("tel:+1-205-727-6611", "7276611"))


async def test_a_refer_that_fails_leaves_the_call_as_it_was():
    desk = await Phone.open()
    async with Gateway(positions=[("police-a", desk)]) as gateway:
        gateway.type("night fire-x")
        caller, police = await connect(gateway, desk)
        police.audio.speak(POLICE)
        assert await caller.refer("sip:*11@localhost") == 403
        for uri in ("sip:911@localhost", "urn:service:sos", "sip:nobody@localhost"):
            assert await police.refer(uri) == 404
        assert await police.refer("sip:*11@localhost?Replaces=abc") == 403
        assert await police.refer("sip:*11@localhost") == 503  # reorder
        assert await police.refer("sip:*16@localhost") == 403  # high tone, AT&T 2.09
        assert await police.refer("sip:*12@localhost") == 200
        await caller.audio.hears(POLICE, among=REORDER)


async def test_a_refer_says_what_the_call_taker_would_hear():
    desk = await Phone.open()
    settings = {"office.lines": "{a: {dn: 727-9000, kind: quiet}, b: {dn: 727-9001, kind: busy}}",
                "office.centrex": "{ctdd: false}"}
    async with Gateway(positions=[("police-a", desk)], **settings) as gateway:
        _, police = await connect(gateway, desk)
        assert await police.refer("sip:7279000@localhost") == 480
        assert await police.refer("sip:7279001@localhost") == 486
        assert await police.refer("sip:5550100@localhost") == 403
        await gateway.says("must stay on")


async def test_sound_and_refusals_cross_a_link():
    city_desk, ambulance_desk = await Phone.open(), await Phone.open()
    desks = [("city", city_desk), ("south/ambulance", ambulance_desk)]
    async with Gateway(scenario=f"{ROOT}/tests/fixtures/linked.yaml", positions=desks) as gateway:
        caller, city = await connect(gateway, city_desk)
        caller.audio.speak(CALLER)
        city.audio.speak(POLICE)
        gateway.type("night south/ambulance")
        assert await city.refer("sip:ambulance@localhost") == 503
        gateway.type("night south/ambulance off")
        outcome = asyncio.create_task(city.refer("sip:ambulance@localhost"))
        await caller.audio.hears(*RINGING)
        ambulance = await ambulance_desk.answers()
        assert (ambulance.shown(), await outcome) == ("2055551234", 200)
        ambulance.audio.speak(FIRE)
        await ambulance.audio.hears(CALLER, POLICE, among=VOICES)
        await caller.audio.hears(POLICE, FIRE, among=VOICES)
    assert gateway.column("from") == ["north/101"]


def address_in(invite):
    """The civic address of the part that the Geolocation header names, or None."""
    if not invite["Geolocation"]:
        assert invite["Content-Type"] == "application/sdp"
        return None
    body = message_from_string(f"Content-Type: {invite['Content-Type']}\r\n\r\n{invite.body}")
    sdp, location = body.get_payload()
    assert (sdp.get_content_type(), location.get_content_type()) == ("application/sdp",
                                                                     "application/pidf+xml")
    assert location["Content-ID"] == invite["Geolocation"].replace("cid:", "")
    civic = ElementTree.fromstring(location.get_payload()).find(
        ".//{urn:ietf:params:xml:ns:pidf:geopriv10:civicAddr}civicAddress")
    return [(each.tag.split("}")[1], each.text) for each in civic]


async def test_i3_sends_the_address_of_the_number_that_reached_the_psap():
    with open("more.csv", "w") as file:
        file.write("tn,name,house_number,direction,street,community,state,location,class\n"
                   "205-555-0150,A&B <C>,17,N,BORDER AVE,ALDER FORD,AL,APT 2,1\n")
    town = f"{ROOT}/data/town"
    status, output = await run("e911sim", "db", "import", "town.db", f"{town}/msag.csv",
                               f"{town}/subscribers.csv", "more.csv")
    assert status == 0, output
    first, second = await Phone.open(), await Phone.open()
    positions = [("alder-ford", first)] * 3 + [("birch-hill", second)]
    async with Gateway("--i3", scenario=f"{town}/office.yaml", positions=positions,
                       **{"office.database": "town.db"}) as gateway:
        _, taker = await connect(gateway, first, "2055550150")
        await taker.audio.press("*11")
        added = await second.rings()
        # The order is that of the schema in RFC 5139.
        assert address_in(taker.invite) == address_in(added.invite) == [
            ("country", "US"), ("A1", "AL"), ("A3", "ALDER FORD"), ("PRD", "N"),
            ("RD", "BORDER AVE"), ("HNO", "17"), ("LOC", "APT 2"), ("NAM", "A&B <C>")]
        identifiers = taker.invite.all("Call-Info")
        assert [each.split("purpose=")[1] for each in identifiers] == ["emergency-CallId",
                                                                       "emergency-IncidentId"]
        assert added.invite.all("Call-Info") == identifiers

        _, unlisted = await connect(gateway, first, "2055550999")
        gateway.type("fault ani-garbled 101")
        _, failed = await connect(gateway, first, "2055550150")
        assert (address_in(unlisted.invite), address_in(failed.invite)) == (None, None)
        assert not set(unlisted.invite.all("Call-Info")) & set(identifiers)


if __name__ == "__main__":
    run_cases(globals())
