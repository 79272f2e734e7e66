// The student's page: joining, the drill, the clock and the result.
import { attachCommandLine } from "./command.js";
import {
    Refusal, ask, byId, field, inTurn, key, onSubmit, poll, setText, takeText,
} from "./common.js";
import { showLadder } from "./ladder.js";
import { showPosition } from "./position.js";
import { scrollTerminalToEnd, showSwitch } from "./switch.js";

const UNAUTHORIZED = 401;
const HELD_BACK = "It will appear here when the instructor releases the answers.";

// Each tab has its own student, so that several can join from one machine.
let secret = sessionStorage.getItem(key) || "";
/** How many of the terminal's lines have come. */
let shown = 0;
let wasFinished = false;

/** @param {string} newSecret */
function sitDown(newSecret) {
    secret = newSecret;
    sessionStorage.setItem(key, secret);
}

/** The instructor's link back to a switch has the student's secret after the #. A link that is
 * wrong must not cost the tab the secret that it has. */
async function followLinkBack() {
    const offered = location.hash.slice(1);
    if (!offered) return;
    history.replaceState(null, "", location.search);
    await ask(offered, "state");
    sitDown(offered);
}

/** @param {boolean} joined */
function showPage(joined) {
    if (byId(joined ? "lab" : "welcome").hidden === false) return;
    byId("lab").hidden = !joined;
    byId("status").hidden = !joined;
    byId("welcome").hidden = joined;
    byId(joined ? "command" : "name").focus({ preventScroll: true });
}

/** @param {SwitchState} state */
function showHeader(state) {
    const stopped = state.paused && !state.waiting;
    setText(byId("who"), [state.name, ...state.partners].join(", "));
    setText(byId("score"), state.grade ? `Score ${state.grade.score}` : "");
    setText(byId("pause"), stopped ? "Resume" : "Pause");
    byId("pause").dataset.line = stopped ? "resume" : "pause";
    byId("clock-keys").hidden = state.shared || state.finished;
}

/** @param {SwitchState} state */
function briefingOf(state) {
    if (state.grade) return state.grade.briefing;
    if (state.finished) return "This drill has ended. You will take part in the next.";
    return "Place calls, cause faults and mend them.";
}

/** @param {SwitchState} state */
function showDrill(state) {
    setText(byId("lesson"), state.lesson);
    setText(byId("briefing"), briefingOf(state));
    byId("drill-keys").hidden = !state.grade || state.finished;
    byId("restart").hidden = state.shared;
    byId("finish").hidden = state.shared;
}

/** The result opens when the attempt ends, and stays within reach during the next.
 * @param {SwitchState} state */
function showResult({ result, finished }) {
    const panel = /** @type {HTMLDetailsElement} */ (byId("result"));
    panel.hidden = !result;
    if (!result) return;
    const heading = finished ? "Your score" : `Last attempt, “${result.lesson}”`;
    const answers = result.answers;
    setText(byId("final"), `${heading}: ${result.score} of 100`);
    setText(byId("timeline"), result.timeline);
    setText(byId("debrief"), answers ? answers.debrief : HELD_BACK);
    setText(byId("solution"), answers ? answers.solution : "");
    byId("solution-part").hidden = !byId("solution").textContent;
    if (finished === wasFinished) return;
    wasFinished = finished;
    panel.open = finished;
    if (finished) scrollTo(0, 0);
}

/** @param {SwitchState} state */
function show(state) {
    const focused = document.activeElement;
    shown = state.shown;
    showPage(true);
    showHeader(state);
    showDrill(state);
    showResult(state);
    setText(byId("prompt"), state.prompt);
    setText(byId("message"), state.message ? `Instructor: ${state.message}` : "");
    showSwitch(state);
    showPosition(state);
    if (focused instanceof HTMLButtonElement && !focused.offsetParent) moveFocusFrom(focused);
}

/** A button that has gone hands the focus on, so that the keyboard does not lose its place.
 * @param {HTMLButtonElement} button */
function moveFocusFrom(button) {
    const heir = button.closest("#psaps") ? "answer" : "command";
    byId(heir).focus({ preventScroll: true });
}

async function refresh() {
    if (!secret) {
        showPage(false);
        return;
    }
    try {
        /** @type {SwitchState} */
        const state = JSON.parse(await ask(secret, `state?since=${shown}`));
        show(state);
        await showLadder(state, (call) => ask(secret, `ladder?call=${call}`));
    } catch (error) {
        if (error instanceof Refusal && error.status === UNAUTHORIZED) secret = "";
        throw error;
    }
}

/** @param {string} line */
async function send(line) {
    scrollTerminalToEnd();
    show(JSON.parse(await ask(secret, `command?since=${shown}`, line)));
}

attachCommandLine(send, async (typed) => JSON.parse(await ask(secret, "complete", typed)));

onSubmit("dial-form", () => {
    const digits = takeText("digits");
    inTurn(() => send(`dial ${digits}`));
});

onSubmit("join-form", () => inTurn(async () => {
    if (secret) return;
    sitDown(await ask(key, "join", field("name").value));
    await refresh();
}));

// Most buttons only type a line.
document.addEventListener("click", (event) => {
    const { line, question } = /** @type {HTMLElement} */ (event.target).dataset;
    if (line && (!question || confirm(question))) inTurn(() => send(line));
});

window.addEventListener("hashchange", () => location.reload());
inTurn(followLinkBack);
poll(refresh);
