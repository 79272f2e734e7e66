// Draws the network: each tandem, with a cell and a wire for each trunk. calls.js adds the calls.
import { showCalls } from "./calls.js";
import { byId, redraw, shape, shapeWithText } from "./common.js";
import { PADDING, WIDTH, layOut, middleOf, pathThrough, remarksOn } from "./layout.js";

const LONGEST_HEADING = 25;

/** By the mark that `status` prints.
 * @type {Record<string, string>} */
const STATES = {
    ".": "idle", B: "busy", H: "high-and-wet", M: "maintenance", X: "out-of-service",
};

/** @param {Group} group */
function groupWords(group) {
    const counts = Object.entries(STATES)
        .map(([mark, state]) => ({ state, count: group.trunks.split(mark).length - 1 }))
        .filter(({ count }) => count > 0)
        .map(({ state, count }) => `${count} ${state}`);
    const facts = [...counts, remarksOn(group)].filter(Boolean);
    return `${group.tgn} ${group.name}: ${facts.join(", ")}`;
}

/** @param {import("./layout.js").GroupPlace} place */
function drawGroup({ group, area, trunks }) {
    const x = area.x + PADDING;
    let heading = `${group.tgn} ${group.name}`;
    if (heading.length > LONGEST_HEADING) heading = `${heading.slice(0, LONGEST_HEADING - 1)}…`;
    const drawing = shape("g", { role: "img", "aria-label": groupWords(group) },
        shape("rect", { class: "box", ...area, rx: 6 }),
        shape("text", { x, y: area.y + 15 }, heading),
        shape("text", { class: "remark", x, y: area.y + area.height - 5 }, remarksOn(group)));
    trunks.forEach(({ cell, outer, inner }, i) => {
        if (!cell) return;
        const mark = group.trunks[i], state = STATES[mark];
        const trunk = shapeWithText(`trunk ${state}`, cell, state === "idle" ? "" : mark);
        trunk.append(shape("title", {}, `Trunk ${group.tgn}.${i + 1}: ${state}`));
        drawing.append(shape("path", { class: `wire ${state}`, d: pathThrough([outer, inner]) }));
        drawing.append(trunk);
    });
    return drawing;
}

/** @param {Tandem} tandem @param {import("./layout.js").Area} hub */
function drawHub(tandem, hub) {
    const count = tandem.calls.length;
    let state = count === 1 ? "1 call" : `${count} calls`;
    if (tandem.down) state = "DOWN";
    const { x, y } = middleOf(hub);
    return [
        shape("rect", { class: tandem.down ? "down" : "", ...hub, rx: 10 }),
        shape("text", { class: "name", x, y: y - 3 }, tandem.name || "Tandem"),
        shape("text", { x, y: y + 15 }, state),
    ];
}

/** Each layer is drawn again by itself, so that a call moves on while the others change.
 * @param {Tandem} tandem */
function newPicture(tandem) {
    const name = tandem.name ? `Network of ${tandem.name}` : "Network";
    const layers = ["groups", "calls", "hub"].map((layer) => shape("g", { class: layer }));
    return shape("svg", { role: "group", "aria-label": name }, ...layers);
}

/** @param {Element} picture @param {Tandem} tandem */
function showTandem(picture, tandem) {
    const [groups, calls, hub] = picture.children;
    const layout = layOut(tandem.groups);
    picture.setAttribute("viewBox", `0 0 ${WIDTH} ${layout.height}`);
    redraw(groups, tandem.groups, () => [...layout.groups.values()].map(drawGroup));
    showCalls(calls, tandem.calls, layout);
    redraw(hub, [tandem.down, tandem.calls.length, layout.hub], () => drawHub(tandem, layout.hub));
}

/** @param {SwitchState} state */
export function showNetwork(state) {
    const network = byId("network");
    const tandems = state.tandems;
    redraw(network, tandems.map((tandem) => tandem.name), () => tandems.map(newPicture));
    tandems.forEach((tandem, i) => showTandem(network.children[i], tandem));
    network.classList.toggle("still", state.paused || state.finished);
}
