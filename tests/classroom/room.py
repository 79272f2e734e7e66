"""Starts a classroom on loopback, and makes the requests that its pages do."""
import http.client
import json
import os
import subprocess
import urllib.parse

LINKED = os.path.join(os.path.dirname(__file__), "../fixtures/linked.yaml")


class Room:
    def __init__(self, *arguments):
        self.process = subprocess.Popen(["e911sim", "classroom", *arguments],
                                        stderr=subprocess.PIPE, text=True)
        self.links = dict(self.process.stderr.readline().strip().split(": ") for _ in range(2))
        self.address = urllib.parse.urlsplit(self.links["students"]).netloc
        self.instructor = self.links["instructor"].split("=")[1]
        self.joining = self.links["students"].split("=")[1]

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.terminate()
        errors = self.process.communicate()[1]
        assert (self.process.returncode, errors) == (0, ""), errors

    def request(self, path, body="", **headers):
        connection = http.client.HTTPConnection(self.address, timeout=60)
        connection.request("POST", path, body.encode(), headers)
        response = connection.getresponse()
        result = response.status, response.read().decode()
        connection.close()
        return result

    def attempt(self, secret, action, body="", **headers):
        return self.request(f"/api/{action}", body, Authorization=f"Bearer {secret}", **headers)

    def ask(self, secret, action, body="", **headers):
        status, text = self.attempt(secret, action, body, **headers)
        assert status == 200, text
        return text

    def join(self, name, **headers):
        return self.ask(self.joining, "join", name, **headers)

    def type(self, secret, *lines):
        """Returns the student's state after the last line."""
        return [json.loads(self.ask(secret, "command", line)) for line in lines][-1]
