#!/usr/bin/env python3
"""A stand-in for an MTConnect agent, written from the standard. It has one invented device, Mill.

It answers probe, current and sample. A POST of lines like `2027-01-05T05:00:00Z|execution|ACTIVE` adds observations;
a condition's value is `STATE|CODE|TEXT`. Usage: agent.py [PORT [BUFFER_SIZE]] [--shift]
"""
import sys
import threading
import time
from collections import deque, namedtuple
from datetime import datetime, timezone
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit
from xml.sax.saxutils import escape, quoteattr

Item = namedtuple("Item", "category type element subtype", defaults=[None])
Observation = namedtuple("Observation", "sequence timestamp item value")

ITEMS = {
    "position": Item("SAMPLE", "POSITION", "Position", "ACTUAL"),
    "target": Item("EVENT", "PART_COUNT", "PartCount", "TARGET"),
    "parts": Item("EVENT", "PART_COUNT", "PartCount", "ALL"),
    "execution": Item("EVENT", "EXECUTION", "Execution"),
    "system": Item("CONDITION", "SYSTEM", None),
    "link": Item("CONDITION", "COMMUNICATIONS", None),
}
GROUPS = {"SAMPLE": "Samples", "EVENT": "Events", "CONDITION": "Condition"}

SHIFT = """
2027-01-05T05:00:00Z|parts|1200
2027-01-05T05:00:00Z|system|Normal
2027-01-05T05:00:00Z|execution|ACTIVE
2027-01-05T09:00:00Z|parts|1390
2027-01-05T09:00:00Z|execution|STOPPED
2027-01-05T09:00:00Z|system|Fault|E217|Spindle overload
2027-01-05T10:00:00Z|system|Normal
2027-01-05T10:00:00Z|execution|ACTIVE
2027-01-05T13:00:00Z|parts|1535
2027-01-05T13:00:00Z|execution|READY
"""


class OutOfRange(Exception):
    pass


def now():
    return datetime.now(timezone.utc).strftime("%Y-%m-%dT%H:%M:%S.%fZ")


def condition_of(observation):
    """Its state, code and text."""
    state, code, text = (observation.value.split("|") + ["", ""])[:3]
    return state.capitalize(), code, text


def standing_after(standing, observation):
    """The latest observations of each item. A condition has one for each code that is active."""
    others = []
    if ITEMS[observation.item].category == "CONDITION":
        state, code, _ = condition_of(observation)
        active = [seen for seen in standing.get(observation.item, []) if condition_of(seen)[0] in ("Fault", "Warning")]
        others = [seen for seen in active if code and condition_of(seen)[1] != code]
        if state == "Normal" and others:
            return standing | {observation.item: others}
    return standing | {observation.item: others + [observation]}


def element_of(observation):
    item = ITEMS[observation.item]
    attributes = f'dataItemId="{observation.item}" sequence="{observation.sequence}"'
    attributes += f" timestamp={quoteattr(observation.timestamp)}"
    name, text = item.element, observation.value
    if item.category == "CONDITION":
        name, code, text = condition_of(observation)
        attributes += f' type="{item.type}"' + (f" nativeCode={quoteattr(code)}" if code else "")
    return f"<{name} {attributes}>{escape(text)}</{name}>"


class Agent:
    def __init__(self, size):
        self.instance = time.time_ns() // 1000
        self.size = size
        self.buffer = deque()
        self.before_buffer = {}
        self.next = 1
        self.lock = threading.Lock()

    def add(self, lines):
        for line in lines.split("\n"):
            if line.strip():
                self.buffer.append(Observation(self.next, *line.strip().split("|", 2)))
                self.next += 1
            if len(self.buffer) > self.size:
                self.before_buffer = standing_after(self.before_buffer, self.buffer.popleft())

    def document(self, kind, body, **more):
        header = {"creationTime": now(), "sender": "stand-in", "instanceId": self.instance, "version": "2.0.0"}
        header |= {"bufferSize": self.size} | more
        attributes = " ".join(f'{name}="{value}"' for name, value in header.items())
        root = f"MTConnect{kind}"
        return f'<{root} xmlns="urn:mtconnect.org:{root}:2.0"><Header {attributes}/>{body}</{root}>'

    def probe(self):
        items = "".join(
            f'<DataItem id="{name}" category="{item.category}" type="{item.type}"'
            + (f' subType="{item.subtype}"/>' if item.subtype else "/>")
            for name, item in ITEMS.items()
        )
        own = '<DataItems><DataItem id="up" category="EVENT" type="AVAILABILITY"/></DataItems>'
        controller = f'<Components><Controller id="cnc"><DataItems>{items}</DataItems></Controller></Components>'
        devices = f'<Agent id="agent" name="Agent" uuid="agent">{own}</Agent>'
        devices += f'<Device id="mill" name="Mill" uuid="mill-0001">{controller}</Device>'
        return self.document("Devices", f"<Devices>{devices}</Devices>")

    def streams(self, observations, next_sequence):
        """Grouped by category as the standard has them, and so out of order."""
        groups = ""
        for category, group in GROUPS.items():
            elements = "".join(element_of(seen) for seen in observations if ITEMS[seen.item].category == category)
            groups += f"<{group}>{elements}</{group}>" if elements else ""
        component = f'<ComponentStream component="Controller" componentId="cnc">{groups}</ComponentStream>'
        body = f'<Streams><DeviceStream name="Mill" uuid="mill-0001">{component}</DeviceStream></Streams>'
        sequences = {"firstSequence": self.first(), "lastSequence": self.next - 1, "nextSequence": next_sequence}
        return self.document("Streams", body, **sequences)

    def first(self):
        return self.next - len(self.buffer)

    def current(self, at=None):
        at = self.next - 1 if at is None else int(at)
        if not self.first() <= at < self.next:
            raise OutOfRange("at")
        standing = self.before_buffer
        for observation in self.buffer:
            standing = standing_after(standing, observation) if observation.sequence <= at else standing
        return self.streams([seen for latest in standing.values() for seen in latest], self.next)

    def sample(self, query):
        start, count = int(query.get("from", self.first())), int(query.get("count", 100))
        if not self.first() <= start <= self.next or count > self.size:
            raise OutOfRange("from or count")
        observations = list(self.buffer)[start - self.first() :][:count]
        return self.streams(observations, start + len(observations))

    def answer(self, request, query):
        """A status and a document."""
        try:
            answers = {"current": lambda: self.current(query.get("at")), "sample": lambda: self.sample(query)}
            return 200, answers.get(request, self.probe)()
        except OutOfRange as which:
            error = f'<Errors><Error errorCode="OUT_OF_RANGE">{which} is outside the buffer</Error></Errors>'
            return 400, self.document("Error", error)


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        address = urlsplit(self.path)
        with agent.lock:
            self.reply(*agent.answer(address.path.strip("/"), dict(parse_qsl(address.query))))

    def do_POST(self):
        lines = self.rfile.read(int(self.headers["Content-Length"])).decode()
        with agent.lock:
            agent.add(lines)
        self.reply(200, "<success/>")

    def reply(self, status, document):
        body = document.encode()
        self.send_response(status)
        self.send_header("Content-Type", "text/xml")
        self.send_header("Content-Length", str(len(body)))
        self.send_header("Connection", "close")
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


numbers = [int(word) for word in sys.argv[1:] if word != "--shift"]
port, size = numbers + [5000, 1024][len(numbers) :]
agent = Agent(size)

# An agent begins with every value unavailable.
agent.add("\n".join(f"{now()}|{item}|UNAVAILABLE" for item in ITEMS))
agent.add(SHIFT if "--shift" in sys.argv else "")
ThreadingHTTPServer(("127.0.0.1", port), Handler).serve_forever()
