// Where each part of a tandem's picture goes. Only the end offices are on the left.

/** @typedef {{x: number, y: number}} Point */
/** @typedef {Point & {width: number, height: number}} Area */
/** @typedef {{cell?: Area, outer: Point, inner: Point}} TrunkPlace
 * The trunk's wire goes from `outer`, at its group's box, to `inner`, at the tandem. */
/** @typedef {{group: Group, area: Area, trunks: TrunkPlace[]}} GroupPlace */
/** @typedef {{height: number, hub: Area, groups: Map<number, GroupPlace>}} Layout */

export const WIDTH = 640, PADDING = 8;
const BOX_WIDTH = 188, HEADING_HEIGHT = 21, REMARK_HEIGHT = 13, GAP = 6;
const HUB_WIDTH = 92, HUB_HEIGHT = 76;
const CELL = { width: 27, height: 19 }, CELL_GAP = 2, CELLS_IN_ROW = 6, MOST_CELLS = 60;

/** The line at the foot of a group's box, which may be empty.
 * @param {Group} group */
export function remarksOn(group) {
    const words = [];
    if (group.kind === "link") words.push("link");
    if (group.night) words.push("night service");
    if (group.unpowered) words.push("no power");
    if (group.trunks.length > MOST_CELLS) words.push(`${group.trunks.length - MOST_CELLS} more`);
    return words.join(", ");
}

/** @param {Group} group */
function heightOf(group) {
    const rows = Math.ceil(Math.min(group.trunks.length, MOST_CELLS) / CELLS_IN_ROW);
    const remarks = remarksOn(group) ? REMARK_HEIGHT : 0;
    return HEADING_HEIGHT + rows * (CELL.height + CELL_GAP) + remarks + 2 * CELL_GAP;
}

/** @param {Group[]} groups */
const columnHeight = (groups) => groups.reduce((sum, group) => sum + heightOf(group) + GAP, 0);

/** @param {Area} box @param {number} index */
function cellIn(box, index) {
    if (index >= MOST_CELLS) return undefined;
    const row = Math.floor(index / CELLS_IN_ROW), column = index % CELLS_IN_ROW;
    return {
        ...CELL,
        x: box.x + PADDING + column * (CELL.width + CELL_GAP),
        y: box.y + HEADING_HEIGHT + row * (CELL.height + CELL_GAP),
    };
}

/** One of `count` points that are spread evenly down a side of the area.
 * @param {Area} area @param {boolean} onLeft @param {number} index @param {number} count */
function pointOnSide(area, onLeft, index, count) {
    return {
        x: onLeft ? area.x : area.x + area.width,
        y: area.y + PADDING + (area.height - 2 * PADDING) * (index + 0.5) / count,
    };
}

/** @param {Layout} layout @param {Group[]} groups @param {boolean} onLeft */
function placeColumn(layout, groups, onLeft) {
    const wires = groups.reduce((sum, group) => sum + group.trunks.length, 0);
    const x = onLeft ? 1 : WIDTH - BOX_WIDTH - 1;
    let y = (layout.height - columnHeight(groups) + GAP) / 2;
    let wiresAbove = 0;
    for (const group of groups) {
        const area = { x, y, width: BOX_WIDTH, height: heightOf(group) };
        const trunks = [...group.trunks].map((_, i) => ({
            cell: cellIn(area, i),
            outer: pointOnSide(area, !onLeft, i, group.trunks.length),
            inner: pointOnSide(layout.hub, onLeft, wiresAbove + i, wires),
        }));
        layout.groups.set(group.tgn, { group, area, trunks });
        y += area.height + GAP;
        wiresAbove += trunks.length;
    }
}

/** @param {Group[]} groups @returns {Layout} */
export function layOut(groups) {
    const offices = groups.filter((group) => group.kind === "office");
    const others = groups.filter((group) => group.kind !== "office");
    const height = Math.max(columnHeight(offices), columnHeight(others), HUB_HEIGHT + GAP);
    const hub = {
        x: (WIDTH - HUB_WIDTH) / 2, y: (height - HUB_HEIGHT) / 2,
        width: HUB_WIDTH, height: HUB_HEIGHT,
    };
    const layout = { height, hub, groups: new Map() };
    placeColumn(layout, offices, true);
    placeColumn(layout, others, false);
    return layout;
}

/** @param {Area} area */
export const middleOf = (area) => ({ x: area.x + area.width / 2, y: area.y + area.height / 2 });

/** An SVG path through the points, which is level at each of them.
 * @param {Point[]} points */
export function pathThrough(points) {
    const curves = points.slice(1).map((to, i) => {
        const from = points[i], bend = (from.x + to.x) / 2;
        return `C${bend} ${from.y} ${bend} ${to.y} ${to.x} ${to.y}`;
    });
    return `M${points[0].x} ${points[0].y}${curves.join("")}`;
}
