// What tools/classroom/picture.c writes.

interface Group {
    tgn: number;
    name: string;
    kind: "office" | "psap" | "link";
    trunks: string; // a mark for each, as `status` prints them
    night: boolean;
    unpowered: boolean;
}

// One trunk of a call.
interface Leg {
    role: "caller" | "called" | "added";
    tgn: number;
    member: number;
    stage: "dialling" | "ringing" | "answered" | "refused";
}

// The part of a call that is in one tandem. Its number is 0 if it has no ladder.
interface Call { number: number; legs: Leg[] }

interface Tandem { name: string; down: boolean; groups: Group[]; calls: Call[] }

// What tools/classroom/views.c writes.

interface Goal { text: string; met: boolean; guard: boolean; reason: string | null }

interface AttemptResult {
    lesson: string;
    score: number;
    timeline: string;
    answers?: { debrief: string; solution: string };
}

// The call that a call-taker has answered.
interface DeskCall {
    trunk: string;
    number: string;
    flashing: boolean;
    callback: string;
    tone: string;
    ali: string[];
}

interface Desk {
    psap: string;
    ringing: boolean;
    alarm: boolean;
    database: boolean;
    keys: string[];
    call?: DeskCall;
}

// The lines that the page has not seen. `shown` is the `since` of its next request.
interface Scroll { shown: number; lines: string[] }

interface Heading { name: string; finished: boolean; shared: boolean; partners: string[] }

interface SwitchState extends Heading, Scroll {
    lesson: string;
    time: string;
    paused: boolean;
    waiting: boolean;
    prompt: string;
    message: string | null;
    first_call: number; // the calls that have ladders
    last_call: number;
    timeline?: string; // for the instructor only
    grade?: { briefing: string; score: number; goals: Goal[] };
    result?: AttemptResult;
    position?: Desk;
    tandems: Tandem[];
}

interface Progress extends Heading {
    id: number;
    secret: string;
    address: string;
    same_browser_as: number; // the id of the first to join from that browser, if another did; or 0
    command: string | null;
    grade?: {
        score: number; met: number; total: number; hints: number; restarts: number;
        solution: boolean;
    };
}

interface ClassState extends Scroll {
    link: string;
    failure: string | null;
    locked: boolean;
    ended: boolean;
    drill: boolean;
    released: boolean;
    lessons: { title: string; present: boolean }[];
    students: Progress[];
}
