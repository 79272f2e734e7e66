"""Drives the classroom's pages in Chromium."""
import json
import math
import os
import unittest

from page import Keys, Page, start_chromium
from room import LINKED, Room

MARKUP = '<img src=x onerror=alert(1)> &amp; "2"'
TRANSFER = ("Call 1 from Riverside 102.1, to police-a 201.1 answered, "
            "transferred to fire-y 204.1 answered")

# The precise tone plan: the frequencies, the level of each in dBm, and the seconds on and off.
TONE_PLAN = {
    "dial-tone": ([350, 440], -13, None),
    "ringing": ([440, 480], -19, (2, 4)),
    "busy": ([480, 620], -24, (0.5, 0.5)),
    "reorder": ([480, 620], -24, (0.25, 0.25)),
    "high-tone": ([480], -17, (0.25, 0.25)),
    "milliwatt": ([1004], 0, None),
}
with open(os.path.join(os.path.dirname(__file__), "measure_tone.js")) as script:
    MEASURE_TONE = script.read().replace("export ", "") + """
        return import("./sound.js").then(
            (sound) => measure((context) => sound.startTone(context, arguments[0])));"""

# Keeps the length in seconds of each sound that the page is playing.
LISTEN = """
    window.sounds = new Map();
    const { start, stop } = AudioBufferSourceNode.prototype;
    AudioBufferSourceNode.prototype.start = function () {
        sounds.set(this, this.buffer.duration);
        start.call(this);
    };
    AudioBufferSourceNode.prototype.stop = function () {
        sounds.delete(this);
        stop.call(this);
    };"""
HEARD = """
    return [...sounds].filter(([node]) => node.context.state == "running").map(s => s[1])"""
MOVING = """
    return document.getAnimations().filter(each => each.playState == "running").length"""


class Browser(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.browser = cls.enterClassContext(start_chromium())

    def open_room(self, *arguments):
        self.room = self.enterContext(Room(*arguments))
        self.addCleanup(self.close_pages)

    def close_pages(self):
        errors = [entry for entry in self.browser.get_log("browser")
                  if entry["level"] == "SEVERE" and entry["source"] != "network"]
        first, *others = self.browser.window_handles
        for window in others:
            self.browser.switch_to.window(window)
            self.browser.close()
        self.browser.switch_to.window(first)
        self.assertEqual(errors, [])

    def open_page(self, role):
        return Page(self.browser, self.room.links[role])

    def join(self, name):
        page = self.open_page("students")
        page.named("Name").send_keys(name)
        page.press("Join")
        page.press("Pause")
        return page

    def test_an_instructor_and_two_students_work_through_a_drill(self):
        self.open_room("--drill", "2", "--drill", "13")
        instructor = self.open_page("instructor")
        first, second = self.join("Desk 1"), self.join("Desk 2")
        instructor.shows("same browser: Desk 1 · Desk 2", "Joined from one place")

        first.press("Sit at police-a")
        first.type("call 205-556-1234", "wait 8s")
        first.shows("RINGING")
        first.press("Answer")
        first.shows("Talking on")
        first.named("Command").send_keys("wait 1")
        first.front().refresh()
        first.shows("call 205-556-1234", "Terminal")
        first.shows("Talking on")
        first.press("1 fire")
        first.type("5s")
        first.named(TRANSFER)
        first.check_layout("student")

        second.named("Command").send_keys("stat", Keys.TAB)
        second.until(lambda: second.named("Command").get_property("value") == "status ")
        second.type("", Keys.ARROW_UP + " 101")
        instructor.shows("status 101", "Students")
        instructor.shows("key 1", "Activity")
        instructor.press("Look at Desk 1")
        instructor.shows("key 1", "Terminal")
        instructor.named(TRANSFER).click()
        instructor.named("The signals and translation steps of call 1")
        instructor.check_layout("instructor")

        first.press("Release")
        first.type("wait 3s", "hangup", "quit")
        first.shows("Your score: 100 of 100")
        first.shows("Goal met: Police A answers the call", "Timeline")
        self.assertNotIn("The key sent a flash", first.text())
        instructor.shows("Desk 1 100 2 of 2", "Students")
        instructor.press("Release answers")
        first.shows("The key sent a flash")
        first.check_layout("result")

        instructor.press("Start for everyone")
        second.shows("Transfer to the right agency")
        second.press("Last attempt, “Take a call and pass it to the fire department”: 0 of 100")
        second.shows("Typed: status 101", "Timeline")

    def test_markup_stays_text_and_the_link_back_outlasts_a_lock(self):
        self.open_room("--drill", "1")
        instructor, student = self.open_page("instructor"), self.join(MARKUP)
        student.type(MARKUP)
        instructor.press(f"Look at {MARKUP}")
        instructor.named("Message to everyone").send_keys(MARKUP, Keys.ENTER)
        student.shows(f"Instructor: {MARKUP}")
        for part in "Students", "Activity", "Terminal":
            instructor.shows(MARKUP, part)
        for page in instructor, student:
            self.assertEqual(page.run("return document.images.length"), 0)

        instructor.named("Lock the room").click()
        instructor.until(lambda: json.loads(self.room.ask(self.room.instructor, "class"))["locked"])
        latecomer = self.open_page("students")
        latecomer.named("Name").send_keys("Desk 2", Keys.ENTER)
        latecomer.shows("The room is locked")
        latecomer.check_layout("join")

        link = instructor.run("return document.getElementById('way-back').textContent")
        latecomer.front().get(link)
        latecomer.shows(f"e911> {MARKUP}", "Terminal")
        self.assertNotIn("#", self.browser.current_url)
        self.browser.get(f"{self.room.links['students']}#wrong")
        latecomer.shows("This link is not for this class")
        latecomer.shows(f"e911> {MARKUP}", "Terminal")
        self.browser.get(f"{self.room.links['students']}0")
        latecomer.shows("Ask the instructor")
        latecomer.check_layout("wrong-link")

    def test_the_keyboard_alone_takes_a_call_that_rings_and_opens_its_ladder(self):
        self.open_room("--drill", "2")
        page = self.open_page("students")
        page.run(LISTEN)
        page.until(lambda: page.focused() == "Name")
        page.strike("Desk 1", Keys.ENTER)
        page.until(lambda: page.focused() == "Command")
        page.tab_to("Sit at police-a")
        page.strike(Keys.ENTER)
        page.until(lambda: page.focused() == "Answer")
        page.tab_to("Command")
        page.strike("call 205-556-1234", Keys.ENTER, "wait 8s", Keys.ENTER)
        page.until(lambda: page.run(HEARD) == [2 + 4])
        page.tab_to("Answer")
        page.strike(Keys.SPACE)
        page.until(lambda: page.run(HEARD) == [])
        page.tab_to("Call 1 from Riverside 102.1, to police-a 201.1 answered")
        page.strike(Keys.ENTER)
        page.named("The signals and translation steps of call 1")
        self.assertEqual(page.focused(), "Ladder")

    def test_a_call_moves_over_a_link_unless_motion_is_unwanted(self):
        self.open_room(LINKED)
        page = self.join("Desk 1")
        page.type("position south/county", "call 205-556-1234 from north/101", "wait 10s",
                  "answer", "wait 2s", "fault trunk north/201.2")
        page.shows("fault trunk", "Terminal")
        for tandem in "north", "south":
            call = page.named(f"Network of {tandem}").find_element("css selector", "[role=button]")
            self.assertRegex(call.accessible_name, "^Call 1 from .*, to .* answered$")
        self.assertEqual(page.run(MOVING), 0)
        page.check_layout("linked")
        page.press("Resume")
        page.until(lambda: page.run(MOVING) == 2)
        page.devtools("Emulation.setEmulatedMedia",
                      features=[{"name": "prefers-reduced-motion", "value": "reduce"}])
        page.until(lambda: page.run(MOVING) == 0)

    def test_a_dropped_connection_loses_nothing(self):
        self.open_room("--drill", "1")
        page = self.join("Desk 1")
        page.shows("paused")
        speed = {"latency": 0, "downloadThroughput": -1, "uploadThroughput": -1}
        page.devtools("Network.enable")
        page.devtools("Network.emulateNetworkConditions", offline=True, **speed)
        page.shows("The server does not answer")
        page.type("status")
        page.until(lambda: page.named("Command").get_property("value") == "status")
        self.room.ask(self.room.instructor, "announce", "Five minutes to go")
        page.devtools("Network.emulateNetworkConditions", offline=False, **speed)
        page.shows("Five minutes to go", "Terminal")
        page.type("")
        page.shows("background traffic off", "Terminal")
        page.until(lambda: "The server does not answer" not in page.text())

    def test_the_tones_follow_the_precise_tone_plan(self):
        self.open_room("--drill", "1")
        page = self.open_page("students")
        heard = {name: page.run(MEASURE_TONE, name) for name in [*TONE_PLAN, "bell", "nothing"]}
        (_, milliwatt), = heard["milliwatt"]["partials"]
        for name, (frequencies, level, cadence) in TONE_PLAN.items():
            with self.subTest(name):
                self.assertEqual([hertz for hertz, _ in heard[name]["partials"]], frequencies)
                for _, amplitude in heard[name]["partials"]:
                    self.assertAlmostEqual(20 * math.log10(amplitude / milliwatt), level, delta=0.2)
                self.assertEqual(heard[name]["spells"][:4], list(cadence or []) * 2)
        self.assertEqual(heard["bell"]["spells"], [2, 4, 2, 4])
        self.assertEqual(heard["nothing"]["partials"], [])


unittest.main()
