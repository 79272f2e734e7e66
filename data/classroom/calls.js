// Draws each call on the picture of the network. Its number stands on each trunk that it holds, and
// runs along their wires, from the caller through the tandem to each party.
import { redraw, shape, shapeWithText } from "./common.js";
import { openLadder } from "./ladder.js";
import { middleOf, pathThrough } from "./layout.js";

/** @typedef {import("./layout.js").Layout} Layout */
/** @typedef {Leg & import("./layout.js").TrunkPlace & {name: string}} PlacedLeg */

const RUNNER = { x: -12, y: -8, width: 24, height: 16 };
/** Calls that begin together must not hide each other, so each runner has a head start. */
const LEAD_SECONDS = { call: 0.55, transfer: 2.1 };
const DIGITS_IN_CELL = 3;
const ROLE_WORDS = { caller: "from", called: "to", added: "transferred to" };

/** @param {Leg} leg @param {Layout} layout @returns {PlacedLeg} */
function place(leg, layout) {
    const { group, trunks } = /** @type {import("./layout.js").GroupPlace} */ (
        layout.groups.get(leg.tgn));
    return { ...leg, ...trunks[leg.member - 1], name: group.name };
}

/** Such as "Call 3 from Elm Street 101.1, to police-a 201.2 ringing".
 * @param {number} number @param {PlacedLeg[]} legs */
function callWords(number, legs) {
    const phrases = legs.map((leg) => {
        const phrase = `${ROLE_WORDS[leg.role]} ${leg.name} ${leg.tgn}.${leg.member}`;
        // Once a call has been routed, the caller's stage is that of the party called.
        return leg.role === "caller" && legs.length > 1 ? phrase : `${phrase} ${leg.stage}`;
    });
    return `${number ? `Call ${number}` : "A call"} ${phrases.join(", ")}`;
}

/** The ways that the number runs: in from the caller and out to the party called, and from the
 * tandem out to a party that has been added.
 * @param {PlacedLeg[]} legs @param {import("./layout.js").Point} hub */
function routesOf(legs, hub) {
    const [caller, called, added] = Object.keys(ROLE_WORDS)
        .map((role) => legs.find((leg) => leg.role === role));
    const first = [hub];
    if (caller) first.unshift(caller.outer, caller.inner);
    if (called) first.push(called.inner, called.outer);
    return added ? [first, [hub, added.inner, added.outer]] : [first];
}

/** @param {string} label @param {import("./layout.js").Point[]} route
 * @param {number} lead in seconds */
function drawRunner(label, route, lead) {
    const runner = shapeWithText("runner", RUNNER, label);
    runner.style.setProperty("offset-path", `path("${pathThrough(route)}")`);
    runner.style.animationDelay = `${-lead}s`;
    runner.setAttribute("aria-hidden", "true");
    return runner;
}

/** The first of a call's tokens stands for it, to the keyboard and to a screen reader.
 * @param {number} number @param {PlacedLeg[]} legs @param {import("./layout.js").Point} hub */
function drawCall(number, legs, hub) {
    const label = number ? `${number}`.slice(-DIGITS_IN_CELL) : "B";
    const words = callWords(number, legs);
    const wires = legs.map((leg) => shape("path", {
        class: `leg ${leg.stage}`, d: pathThrough([leg.outer, leg.inner]),
    }));
    const lead = number * LEAD_SECONDS.call;
    const runners = routesOf(legs, hub)
        .map((route, i) => drawRunner(label, route, lead + i * LEAD_SECONDS.transfer));
    const tokens = legs.flatMap(
        (leg) => leg.cell ? [shapeWithText(`token ${leg.stage}`, leg.cell, label)] : []);
    for (const token of tokens.slice(1)) token.setAttribute("aria-hidden", "true");
    if (tokens.length > 0) {
        tokens[0].setAttribute("role", "button");
        tokens[0].setAttribute("tabindex", "0");
        tokens[0].setAttribute("aria-label", words);
    }
    for (const part of [...wires, ...runners, ...tokens]) part.append(shape("title", {}, words));
    return [...wires, ...runners, ...tokens];
}

/** @param {string} id @param {number} number */
function newDrawing(id, number) {
    const drawing = shape("g", { class: "call", "data-id": id });
    drawing.addEventListener("click", () => openLadder(number));
    drawing.addEventListener("keydown", (event) => {
        if (event.key !== "Enter" && event.key !== " ") return;
        event.preventDefault();
        openLadder(number);
    });
    return drawing;
}

/** A call that has no number is known by its first trunk.
 * @param {Call} call */
const idOf = (call) => `${call.number} ${call.legs[0].tgn}.${call.legs[0].member}`;

/** Changes only the calls that have changed, so that the others keep moving and keep the focus.
 * @param {Element} layer @param {Call[]} calls @param {Layout} layout */
export function showCalls(layer, calls, layout) {
    const old = new Map([...layer.children].map((each) => [each.getAttribute("data-id"), each]));
    const hub = middleOf(layout.hub);
    for (const call of calls) {
        const id = idOf(call);
        const drawing = old.get(id) || layer.appendChild(newDrawing(id, call.number));
        old.delete(id);
        const hadFocus = drawing.contains(document.activeElement);
        const legs = call.legs.map((leg) => place(leg, layout));
        redraw(drawing, legs, () => drawCall(call.number, legs, hub));
        const button = drawing.querySelector("[role=button]");
        if (hadFocus && button instanceof SVGElement) button.focus({ preventScroll: true });
    }
    for (const ended of old.values()) ended.remove();
}
