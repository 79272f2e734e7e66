// The parts of a switch that both pages show: clock, goals, terminal and network.
import { appendLines, byId, make, redraw, setText } from "./common.js";
import { showNetwork } from "./network.js";

const terminal = byId("terminal");

/** @param {Goal} goal */
function drawGoal(goal) {
    const [yes, no] = goal.guard ? ["Holds", "Broken"] : ["Met", "To do"];
    const mark = make("span", "mark", goal.met ? `✓ ${yes}` : no);
    const text = goal.reason ? `${goal.text}. But ${goal.reason}.` : goal.text;
    const item = make("li", goal.met ? "met" : "", mark, make("span", "", text));
    item.classList.toggle("broken", goal.guard && !goal.met);
    return item;
}

/** A line that begins with a prompt is one that was typed.
 * @param {string} line */
const drawLine = (line) => make("div", /^\S+> /.test(line) ? "typed" : "", line);

/** @param {string[]} lines */
export const printLines = (lines) => appendLines(terminal, lines.map(drawLine));

export const scrollTerminalToEnd = () => terminal.scrollTo(0, terminal.scrollHeight);

// Turning a tablet must not leave the terminal short of its end.
new ResizeObserver(scrollTerminalToEnd).observe(terminal);

/** @param {SwitchState} state */
function clockWords(state) {
    if (state.finished) return "ended";
    if (state.waiting) return "skipping ahead";
    return state.paused ? "paused" : "running";
}

/** @param {SwitchState} state */
export function showSwitch(state) {
    setText(byId("clock"), `${state.time} ${clockWords(state)}`);
    const goals = state.grade ? state.grade.goals : [];
    redraw(byId("goals"), goals, () => goals.map(drawGoal));
    showNetwork(state);
    printLines(state.lines);
}
