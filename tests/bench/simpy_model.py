"""simpy_model.py CALLS: model.h in SimPy, with a process for each call and no timers.

Trunk groups are counters, which is faster than simpy.Resource.
"""

import json
import random
import sys
from collections.abc import Iterator

import simpy

OFFICES, OFFICE_TRUNKS, PSAPS, PSAP_TRUNKS = 20, 4, 5, 6
SETUP, ALERTING, MEAN_TALK, RELEASE = 3.3, 2.3 + 6.0, 90.0, 1.2
MEAN_GAP = (SETUP + ALERTING + MEAN_TALK + RELEASE) / 0.8


def simulate(wanted: int) -> dict[str, int]:
    exponential = random.Random(911).expovariate
    environment = simpy.Environment()
    wait = environment.timeout
    office_busy, psap_busy = [0] * OFFICES, [0] * PSAPS
    calls = {"offered": 0, "blocked_at_office": 0, "blocked_at_tandem": 0}

    def call(office: int) -> Iterator[simpy.Event]:
        yield wait(SETUP)
        psap = office % PSAPS
        if psap_busy[psap] == PSAP_TRUNKS:
            psap = (psap + 1) % PSAPS
        if psap_busy[psap] == PSAP_TRUNKS:
            calls["blocked_at_tandem"] += 1
            yield wait(RELEASE)
        else:
            psap_busy[psap] += 1
            yield wait(ALERTING)
            yield wait(exponential(1 / MEAN_TALK))
            yield wait(RELEASE)
            psap_busy[psap] -= 1
        office_busy[office] -= 1

    def arrivals(office: int) -> Iterator[simpy.Event]:
        while True:
            yield wait(exponential(1 / MEAN_GAP))
            if calls["offered"] == wanted:
                return
            calls["offered"] += 1
            if office_busy[office] == OFFICE_TRUNKS:
                calls["blocked_at_office"] += 1
            else:
                office_busy[office] += 1
                environment.process(call(office))

    for office in range(OFFICES):
        environment.process(arrivals(office))
    environment.run()
    return calls


if __name__ == "__main__":
    print(json.dumps({"calls": simulate(int(sys.argv[1]))}))
