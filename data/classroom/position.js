// The call-taker's position. Each of its keys types the console's command for that key.
import { byId, field, make, redraw, setText } from "./common.js";
import { play } from "./sound.js";

/** @param {string} label @param {string} line */
function drawKey(label, line) {
    const button = make("button", "", label);
    button.dataset.line = line;
    return button;
}

/** @param {Desk} desk */
function lampWords(desk) {
    const call = desk.call;
    const words = [];
    if (call) words.push(`Talking on ${call.trunk}`);
    else if (!desk.ringing) words.push("No call");
    if (call && call.tone !== "nothing") words.push(`you hear ${call.tone}`);
    if (call && call.flashing) words.push("display flashing");
    if (desk.ringing) words.push("RINGING");
    if (desk.alarm) words.push("ALARM");
    return words.join(" · ");
}

/** @param {Desk} desk */
function aliWords(desk) {
    const call = desk.call;
    if (call && call.ali.length > 0) return call.ali.join("\n");
    if (!call) return "ALI: no call";
    if (desk.database) return call.number ? "ALI: waiting" : "ALI: no number";
    return call.callback ? `ALI: no database; call back ${call.callback}` : "ALI: no database";
}

/** @param {SwitchState} state */
function soundOf(state) {
    const desk = state.position;
    if (!desk || state.paused || state.finished || !field("sound").checked) return "";
    if (desk.call) return desk.call.tone;
    return desk.ringing ? "bell" : "";
}

/** @param {Tandem[]} tandems */
function showFreeSeats(tandems) {
    const psaps = tandems.flatMap((tandem) => tandem.groups)
        .filter((group) => group.kind === "psap" && group.trunks);
    const names = [...new Set(psaps.map((group) => group.name))];
    redraw(byId("psaps"), names,
        () => names.map((name) => drawKey(`Sit at ${name}`, `position ${name}`)));
}

/** @param {Desk} desk */
function showDesk(desk) {
    setText(byId("lamp"), lampWords(desk));
    byId("lamp").classList.toggle("alert", desk.ringing || desk.alarm);
    setText(byId("display"), desk.call ? desk.call.number.trim() : "");
    byId("display").classList.toggle("flashing", Boolean(desk.call && desk.call.flashing));
    setText(byId("ali"), aliWords(desk));
    redraw(byId("keys"), desk.keys,
        () => desk.keys.map((label, i) => drawKey(`${i + 1} ${label}`, `key ${i + 1}`)));
}

/** @param {SwitchState} state */
export function showPosition(state) {
    const desk = state.position;
    play(soundOf(state));
    byId("position").hidden = state.finished;
    byId("desk").hidden = !desk;
    byId("psaps").hidden = Boolean(desk);
    setText(byId("position-title"), desk ? `Position at ${desk.psap}` : "Call-taker's position");
    if (desk) showDesk(desk);
    else showFreeSeats(state.tandems);
}
