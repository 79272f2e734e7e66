"""Tests the classroom through its requests, with no browser."""
import csv
import io
import json
import os
import sqlite3
import subprocess
import time
import unittest

from room import LINKED, Room


def screen(state):
    return " ".join(state["lines"])


def results(room):
    return list(csv.DictReader(io.StringIO(room.ask(room.instructor, "results"))))


class Server(unittest.TestCase):
    def test_each_secret_opens_only_its_own_door(self):
        with Room() as room:
            self.assertTrue(room.address.startswith("127.0.0.1:"))
            first, _ = room.join("Desk 1"), room.join("Desk 2")
            self.assertEqual(room.request("/?key=wrong")[0], 403)
            self.assertEqual(room.request("/instructor.html")[0], 404)
            for action in "class results start end release lock seat announce message".split():
                self.assertEqual(room.attempt(first, action, "1")[0], 403)
            for secret in "wrong", room.joining:
                self.assertEqual(room.attempt(secret, "state?student=1")[0], 401)
            self.assertEqual(json.loads(room.ask(first, "state?student=2"))["name"], "Desk 1")
            self.assertEqual(room.attempt(room.joining, "join", "desk 1")[0], 400)
            self.assertEqual(room.attempt(first, "state", Host="other.invalid")[0], 403)
            self.assertEqual(room.attempt(first, "state", Origin="http://other.invalid")[0], 403)
            self.assertEqual(room.attempt(first, "command", "x" * 1025)[0], 413)

    def test_a_name_that_only_looks_new_is_taken(self):
        look_alikes = {
            "case": "CAF\u00c9 LINE 10",
            "a combining accent": "Cafe\u0301 Line 10",
            "spaces": "Caf\u00e9\u00a0 Line10",
            "a zero-width space": "Caf\u00e9 Line 10\u200b",
            "a Hangul filler": "Caf\u00e9 Line 10\u3164",
            "a variation selector": "Caf\u00e9 Line 10\ufe0f",
            "a blank Braille cell": "Caf\u00e9\u2800Line 10",
            "a second dot on the i": "Caf\u00e9 Li\u0307ne 10",
            "Cyrillic letters": "\u0421\u0430f\u00e9 Line 10",
            "Greek capitals": "C\u0391F\u00c9 L\u0399\u039d\u0395 10",
            "letters for digits": "Caf\u00e9 Line lO",
            "full-width letters": "\uff23af\u00e9 Line 10",
            "the CSV's apostrophe": "'Caf\u00e9 Line 10",
        }
        with Room("--drill", "1") as room:
            room.join("Caf\u00e9 Line 10")
            for trick, name in look_alikes.items():
                self.assertIn("is taken", room.attempt(room.joining, "join", name)[1], trick)
            self.assertIn("Give a name", room.attempt(room.joining, "join", "\u3164\u200b")[1])
            for name in "Cafe Line 10", "Caf\u00e9 Line 11", "\u0421\u0442\u043e\u043b", "\u5e2d":
                room.join(name)

    def test_a_second_name_reads_no_answers(self):
        with Room("--drill", "2", "--drill", "1") as room:
            spy, _ = room.join("Desk 1"), room.join("Desk 2")
            seen = json.dumps(room.type(spy, "solution", "SOLUTION play", "quit", "solution"))
            room.ask(room.instructor, "seat", "1 2")
            room.ask(room.instructor, "start", "0")
            seen += room.ask(spy, "state")
            self.assertIn("has not released the solution", seen)
            self.assertIn("Refused: solution", seen)
            for answer in "key 1", "The key sent a flash":
                self.assertNotIn(answer, seen)

            room.ask(room.instructor, "start", "1")
            state = room.type(spy, "solution")
            self.assertIn("The key sent a flash", screen(state))
            self.assertIn("key 1", state["result"]["answers"]["solution"])
            self.assertIn("has not released the solution", state["lines"][-1])
            self.assertEqual({row["answers_known"] for row in results(room)}, {"0"})

    def test_no_one_scores_unnoticed_once_the_answers_are_out(self):
        with Room("--drill", "1") as room:
            room.join("Desk 1")
            room.ask(room.instructor, "end")
            latecomer = room.join("Desk 2")
            self.assertNotIn("grade", room.type(latecomer, "call 205-556-2345", "wait 20s", "quit"))
            room.ask(room.instructor, "start", "0")
            self.assertIn("has not released", room.type(latecomer, "solution")["lines"][-1])
            self.assertEqual([(row["student"], row["answers_known"]) for row in results(room)],
                             [("Desk 1", "0"), ("Desk 1", "1"), ("Desk 2", "1")])

    def test_the_results_say_where_each_student_joined_from(self):
        forwarded = {"X-Forwarded-For": "198.51.100.1, 192.0.2.7"}
        with Room("--drill", "1") as room:
            room.join("Desk 1", Cookie="e911sim-browser=a")
            room.join("Desk 2", Cookie="e911sim-browser=b", **forwarded)
            room.join("Desk 3", Cookie="other=b; e911sim-browser=a")
            self.assertEqual([(row["address"], row["same_browser_as"]) for row in results(room)],
                             [("127.0.0.1", ""), ("127.0.0.1", ""), ("127.0.0.1", "Desk 1")])

    def test_a_locked_room_keeps_only_newcomers_out(self):
        with Room("--drill", "1") as room:
            inside = room.join("Desk 1")
            room.ask(room.instructor, "lock", "on")
            self.assertIn("locked", room.attempt(room.joining, "join", "Desk 2")[1])
            room.ask(inside, "state")
            room.ask(room.instructor, "lock", "off")
            room.join("Desk 2")

    def test_the_picture_follows_a_call_through_each_stage(self):
        def legs_after(*lines):
            call, = room.type(student, *lines)["tandems"][0]["calls"]
            return [f"{leg['tgn']}.{leg['member']} {leg['stage']}" for leg in call["legs"]]

        with Room("--drill", "2") as room:
            student = room.join("Desk 1")
            room.type(student, "pause", "restart", "position police-a")
            self.assertEqual(legs_after("call 205-556-1234", "wait 1s"), ["102.1 dialling"])
            self.assertEqual(legs_after("wait 7s"), ["102.1 ringing", "201.1 ringing"])
            self.assertEqual(legs_after("answer", "key 1", "wait 3s"),
                             ["102.1 answered", "201.1 answered", "204.1 ringing"])
            self.assertEqual(legs_after("wait 12s", "release", "wait 3s"),
                             ["102.1 answered", "204.1 answered"])
            self.assertEqual(room.type(student, "hangup", "wait 9s")["tandems"][0]["calls"], [])

    def test_a_call_has_one_number_even_after_another_was_blocked(self):
        with Room("--drill", "1") as room:
            student = room.join("Desk 1")
            # Hill Road has two trunks, so the third call never reaches the tandem.
            room.type(student, "pause", *(f"call 256-557-000{n} from 103" for n in (1, 2, 3)))
            state = room.type(student, "call 205-556-2345", "call 205-727-1000", "wait 5s")
            self.assertIn("call 4: 205-556-2345", screen(state))
            numbers = {call["number"] for call in state["tandems"][0]["calls"]}
            self.assertEqual(numbers, {1, 2, 4, 5})
            self.assertIn("5562345", room.ask(student, "ladder?call=4"))
            self.assertEqual(room.attempt(student, "ladder?call=3"), (204, ""))

    def test_calls_keep_their_numbers_when_old_ladders_go(self):
        with Room("--drill", "1") as room:
            student = room.join("Desk 1")
            state = room.type(student, "pause", "traffic on", "wait 24h")
            while state["waiting"]:
                time.sleep(0.05)
                state = json.loads(room.ask(student, "state"))
            state = room.type(student, "traffic off", "wait 1m", "call 205-556-2345", "wait 8s")
            self.assertGreater(state["first_call"], 1)
            self.assertEqual(room.attempt(student, "ladder?call=1")[0], 404)
            self.assertIn("5562345", room.ask(student, f"ladder?call={state['last_call']}"))

    def test_notes_are_marked_only_at_the_end(self):
        with Room("--drill", "11") as room:
            first = room.join("Desk 1")
            state = room.type(first, "pause", "restart", "wait 30s", "answer",
                              "note address 7 Mill Lane", "note ali wrong", "release", "wait 5s")
            self.assertEqual(state["grade"]["score"], 66)
            self.assertEqual(room.type(first, "quit")["grade"]["score"], 100)

    def test_a_flood_and_a_full_class_are_refused(self):
        with Room("--drill", "1") as room:
            first, second, *_ = [room.join(f"Student {number}") for number in range(200)]
            self.assertIn("full", room.attempt(room.joining, "join", "One more")[1])
            while room.attempt(first, "complete", "stat")[0] != 429:
                pass
            self.assertEqual(room.attempt(second, "state")[0], 200)

    def test_free_practice_has_no_score(self):
        with Room(LINKED, "--drill", "1") as room:
            state = room.type(room.join("Desk 1"), "status", "quit")
            self.assertNotIn("grade", state)
            self.assertEqual(len(state["tandems"]), 2)
            self.assertEqual(results(room), [])

    def test_no_browser_writes_a_file(self):
        with Room() as room:
            first = room.join("Desk 1")
            for line in "save out", " SAVE out", "transcript out", "trace out", "@1 save out":
                self.assertIn("may not write a file", room.type(first, line)["lines"][-1])
                room.ask(room.instructor, "command?student=1", line)
            for line in "\tsave out", "\u00a0save out", "status\nsave out", "save\tout", "\u00a0":
                room.type(first, line)
            self.assertFalse(os.path.exists("out"))

    def test_every_drill_can_be_solved_after_a_restart(self):
        with Room("--seed", "5") as room:
            first = room.join("Desk 1")
            for lesson in range(len(json.loads(room.ask(room.instructor, "class"))["lessons"])):
                room.ask(room.instructor, "start", str(lesson))
                room.ask(room.instructor, "release")
                grade = room.type(first, "pause", "restart", "solution play", "quit")["grade"]
                self.assertTrue(all(goal["met"] for goal in grade["goals"]), grade)
                self.assertEqual(grade["score"], 0)

    def test_a_long_wait_holds_up_no_one_else(self):
        with Room("--drill", "1") as room:
            first, second = room.join("Desk 1"), room.join("Desk 2")
            self.assertTrue(room.type(first, "pause", "restart", "wait 24h")["waiting"])
            self.assertEqual(room.type(second, "pause", "restart", "wait 90s")["time"], "08:01:30")
            self.assertFalse(room.type(first, "pause")["waiting"])

    def test_only_the_instructor_causes_a_fault_and_only_on_one_switch(self):
        with Room("--drill", "1") as room:
            first, second = room.join("Desk 1"), room.join("Desk 2")
            room.ask(room.instructor, "command?student=1", "fault trunk 101.1")
            state = room.type(first, "goals")
            self.assertFalse(state["grade"]["goals"][-1]["met"])
            self.assertNotIn("101.1", screen(state).split("goals")[0])
            self.assertNotIn("timeline", state)
            self.assertTrue(room.type(second, "fault trunk 101.1")["grade"]["goals"][-1]["met"])

    def test_a_team_shares_calls_and_stays_together(self):
        with Room("--drill", "2") as room:
            first, second = room.join("Desk 1"), room.join("Desk 2")
            room.ask(room.instructor, "seat", "1 2")
            room.ask(room.instructor, "start", "0")
            room.ask(room.instructor, "command?student=1", "pause")
            room.type(second, "position police-a")
            room.type(first, "call 205-556-1234")
            room.ask(room.instructor, "command?student=1", "wait 8s")
            self.assertEqual(room.type(second, "answer")["position"]["call"]["number"].strip(),
                             "556-1234")
            room.ask(room.instructor, "release")
            self.assertIn("only the instructor", screen(room.type(second, "solution")))
            ladder = room.ask(first, "ladder?call=1")
            self.assertRegex(ladder, r"(?s)ESN \d+, by .*route to police-a")

    def test_one_who_is_moved_out_of_a_team_keeps_the_credit_for_notes(self):
        with Room("--drill", "11") as room:
            first, second = room.join("Desk 1"), room.join("Desk 2")
            room.ask(room.instructor, "seat", "1 2")
            for line in "pause", "restart", "wait 30s":
                room.ask(room.instructor, "command?student=1", line)
            room.type(first, "answer", "note address 7 Mill Lane", "note ali wrong")
            room.ask(room.instructor, "seat", "1")
            _alone, in_team, _alone_again = [
                row["score"] for row in results(room) if row["student"] == "Desk 1"]
            self.assertEqual(in_team, "100")
            # The notes stay unmarked for the one who goes on.
            self.assertEqual(room.type(second, "goals")["grade"]["score"], 66)

    def test_results_outlast_the_server_and_stay_text(self):
        with Room("--drill", "1", "--gradebook", "class.db") as room:
            room.type(room.join('=1+1,"x"'), "call 205-556-2345", "wait 20s", "hint")
        with Room("--gradebook", "class.db") as room:
            row, = results(room)
        # One goal of two, less five points for the hint.
        self.assertEqual((row["student"], row["score"]), ("'=1+1,\"x\"", "45"))
        self.assertIn("Typed: hint", row["timeline"])

    def test_a_gradebook_with_fewer_columns_gains_the_rest(self):
        old = sqlite3.connect("old.db")
        old.executescript("""
            PRAGMA application_id = 1161381698;
            CREATE TABLE attempts (id INTEGER PRIMARY KEY, student TEXT, drill TEXT, started TEXT,
                finished TEXT, score INTEGER, goals_met INTEGER, goals INTEGER, hints INTEGER,
                solution_shown INTEGER, timeline TEXT);
            INSERT INTO attempts (student, score, timeline) VALUES ('Desk 1', 95, 'kept')""")
        with Room("--drill", "7", "--gradebook", "old.db") as room:
            room.type(room.join("Desk 2"), "restart", "OP:HAW!")
        with Room("--gradebook", "old.db") as room:
            first, second = results(room)
        self.assertEqual((first["score"], first["restarts"], first["timeline"]), ("95", "", "kept"))
        columns = "score", "restarts", "solution_shown", "address"
        self.assertEqual([second[name] for name in columns], ["50", "1", "0", "127.0.0.1"])
        self.assertIn("Typed: OP:HAW!", second["timeline"])

        old.executescript("ALTER TABLE attempts DROP score")
        result = subprocess.run(["e911sim", "classroom", "--gradebook", "old.db"],
                                capture_output=True, text=True, timeout=60)
        self.assertEqual(result.returncode, 2)
        self.assertIn("score", result.stderr)

    def test_the_results_show_hints_and_restarts_while_the_score_stays_at_nothing(self):
        with Room("--drill", "7") as room:
            room.type(room.join("Desk 1"), "hint", "restart")
            row, = results(room)
        self.assertEqual((row["score"], row["hints"], row["restarts"]), ("0", "1", "1"))

    def test_the_results_name_the_team_whose_score_a_student_got(self):
        with Room("--drill", "7") as room:
            worker = room.join("Desk 1")
            room.join("Desk 2")
            room.ask(room.instructor, "seat", "1 2")
            room.type(worker, "OP:HAW!", "repair 102")
            room.ask(room.instructor, "end")
            row = results(room)[-1]
        self.assertEqual((row["student"], row["score"]), ("Desk 2", "100"))
        self.assertIn("Team: Desk 1, Desk 2", row["timeline"])

    def test_another_database_is_left_alone(self):
        sqlite3.connect("other.db").execute("CREATE TABLE t (x)")
        result = subprocess.run(["e911sim", "classroom", "--gradebook", "other.db"],
                                capture_output=True, text=True)
        self.assertEqual(result.returncode, 2)
        self.assertIn("not a gradebook", result.stderr)


unittest.main()
