// The instructor's page: the lesson, the class, and one student's switch.
import {
    appendLines, ask, byId, field, inTurn, key, make, onClick, onSubmit, poll, redraw, setText,
    takeText,
} from "./common.js";
import { showLadder } from "./ladder.js";
import { showRoster, takeTicked } from "./roster.js";
import { showSwitch } from "./switch.js";

/** The id of the student whose switch is on the screen, or 0. */
let watched = 0;
/** How many lines have come: of that student's terminal, and of the class's activity. */
let terminalShown = 0, activityShown = 0;

/** @param {number} id */
function watch(id) {
    inTurn(async () => {
        watched = id;
        terminalShown = 0;
        byId("terminal").replaceChildren();
        setText(byId("reply"), "");
        await refresh();
        byId("watched").focus({ preventScroll: true });
        byId("switch").scrollIntoView({ block: "nearest" });
    });
}

/** @param {ClassState} room */
async function showWatched(room) {
    /** @type {SwitchState} */
    const state = JSON.parse(await ask(key, `state?student=${watched}&since=${terminalShown}`));
    terminalShown = state.shown;
    byId("switch").hidden = false;
    setText(byId("watched"), `Switch of ${[state.name, ...state.partners].join(", ")}`);
    setText(byId("timeline"), state.timeline || "");
    setText(byId("way-back"), `${room.link}#${room.students[watched - 1].secret}`);
    showSwitch(state);
    await showLadder(state, (call) => ask(key, `ladder?student=${watched}&call=${call}`));
}

/** @param {ClassState} room */
function showLesson(room) {
    const present = room.lessons.findIndex((lesson) => lesson.present);
    const next = Math.min(present + 1, room.lessons.length - 1);
    setText(byId("lesson"), `${room.ended ? "Ended" : "Now"}: ${room.lessons[present].title}`);
    redraw(byId("lessons"), present, () => room.lessons.map(
        (lesson, i) => new Option(lesson.title, `${i}`, false, i === next)));
    byId("drill-keys").hidden = !room.drill;
    setText(byId("answers"), `Solution and debrief: ${room.released ? "released" : "held back"}`);
    // A button that was really disabled would lose the keyboard's focus.
    byId("release").setAttribute("aria-disabled", `${room.released}`);
}

/** @param {string} line a student's name, a tab, and what they did */
function drawActivity(line) {
    const [name, text] = line.split("\t");
    return make("div", "", make("bdi", "", name), make("span", "", text));
}

async function refresh() {
    /** @type {ClassState} */
    const room = JSON.parse(await ask(key, `class?since=${activityShown}`));
    activityShown = room.shown;
    appendLines(byId("activity"), room.lines.map(drawActivity));
    setText(byId("link"), room.link);
    setText(byId("failure"), room.failure || "");
    field("lock").checked = room.locked;
    byId("empty").hidden = room.students.length > 0;
    byId("teams").hidden = room.students.length === 0;
    showLesson(room);
    showRoster(room.students, watched, watch);
    if (watched) await showWatched(room);
}

/** @param {string} action @param {string} [body] */
function order(action, body) {
    inTurn(async () => {
        await ask(key, action, body);
        await refresh();
    });
}

/** @param {string} line */
function runOnSwitch(line) {
    inTurn(async () => {
        const reply = await ask(key, `command?student=${watched}`, line);
        setText(byId("reply"), reply || "Done.");
    });
}

async function download() {
    // The byte order mark tells a spreadsheet that the names are in UTF-8.
    const file = new Blob(["\ufeff", await ask(key, "results")], { type: "text/csv" });
    const link = document.createElement("a");
    link.href = URL.createObjectURL(file);
    link.download = "results.csv";
    link.click();
}

function separate() {
    const ids = takeTicked();
    // With no one ticked, the server says what to do.
    if (ids.length === 0) order("seat");
    for (const id of ids) order("seat", id);
}

onSubmit("lesson-form", () => order("start", field("lessons").value));
onSubmit("announce-form", () => order("announce", takeText("announcement")));
onSubmit("message-form", () => order(`message?student=${watched}`, takeText("note")));
onSubmit("fault-form", () => runOnSwitch(takeText("fault")));
onClick("faults", () => runOnSwitch("fault"));
onClick("release", () => order("release"));
onClick("end", () => order("end"));
onClick("lock", () => order("lock", field("lock").checked ? "on" : "off"));
onClick("share", () => order("seat", takeTicked().join(" ")));
onClick("separate", separate);
onClick("download", () => inTurn(download));
poll(refresh);
