// The panel that shows one call's ladder, which the server draws.
import { byId, field, make, redraw } from "./common.js";

const panel = /** @type {HTMLDetailsElement} */ (byId("ladder-panel"));
const choice = field("call");
/** The call's number, or null to follow the latest.
 * @type {number | null} */
let chosen = null;
/** A call has just been chosen on the network, and its ladder is not on the screen yet. */
let arriving = false;

choice.addEventListener("change", () => {
    chosen = choice.value ? Number(choice.value) : null;
});

/** @param {number} call 0 for one that has no ladder */
export function openLadder(call) {
    chosen = call;
    panel.open = true;
    arriving = true;
    byId("ladder").focus();
}

/** @param {SwitchState} state */
function listCalls({ first_call: first, last_call: last }) {
    // The numbers begin again on a new switch.
    if (chosen !== null && chosen > last) chosen = null;
    redraw(choice, [first, last, chosen], () => {
        const options = [new Option("Latest", "")];
        for (let call = last; call >= first; call--) {
            options.push(new Option(`Call ${call}`, `${call}`, false, call === chosen));
        }
        if (chosen !== null && chosen < first) {
            options.push(new Option("Another call", `${chosen}`, false, true));
        }
        return options;
    });
}

/** @param {number} call @param {string} picture */
function drawLadder(call, picture) {
    const image = new Image();
    image.alt = `The signals and translation steps of call ${call}`;
    image.src = `data:image/svg+xml,${encodeURIComponent(picture)}`;
    return image;
}

/** @param {string} text */
function showInstead(text) {
    redraw(byId("ladder"), text, () => [make("p", "quiet", text)]);
}

/** Draws the chosen call, or else the latest, if the panel is open.
 * @param {SwitchState} state @param {(call: number) => Promise<string>} fetchLadder */
export async function showLadder(state, fetchLadder) {
    listCalls(state);
    if (!panel.open) return;
    const call = chosen === null ? state.last_call : chosen;
    if (call < state.first_call) {
        showInstead(chosen === null ? "No call has been made yet." : "That call has no ladder.");
    } else {
        const picture = await fetchLadder(call);
        if (picture) redraw(byId("ladder"), [call, picture], () => [drawLadder(call, picture)]);
        else showInstead(`No signal of call ${call} is on record. It may have been blocked.`);
    }
    if (!arriving) return;
    arriving = false;
    // The panel has its full height only once the image has been read.
    const image = byId("ladder").querySelector("img");
    if (image) await image.decode();
    panel.scrollIntoView({ block: "nearest" });
}
