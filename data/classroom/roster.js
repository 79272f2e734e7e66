// The instructor's table, with a row for each student, and who may have joined twice.
import { byId, make, redraw, setText } from "./common.js";

const table = /** @type {HTMLTableSectionElement} */ (byId("rows"));
/** The classes of the cells between the name and the button. */
const COLUMNS = ["score", "goals", "hints", "restarts", "state", "latest"];

/** @param {Progress} student @param {(id: number) => void} watch */
function addRow(student, watch) {
    const tick = document.createElement("input");
    tick.type = "checkbox";
    tick.value = `${student.id}`;
    const look = make("button", "", "Look");
    look.setAttribute("aria-label", `Look at ${student.name}`);
    look.addEventListener("click", () => watch(student.id));
    const row = table.insertRow();
    row.append(
        make("th", "", make("label", "", tick, make("bdi", "", student.name))),
        ...COLUMNS.map((column) => make("td", column)),
        make("td", "", look));
    return row;
}

/** @param {Progress} student */
function stateWords(student) {
    if (student.finished && !student.grade) return "Came after the end";
    const words = [student.finished ? "✓ Finished" : "Working"];
    if (student.partners.length > 0) words.push(`with ${student.partners.join(", ")}`);
    if (student.grade && student.grade.solution) words.push("(saw the solution)");
    return words.join(" ");
}

/** The sets of two or more students who have something in common.
 * @param {Progress[]} students @param {(student: Progress) => unknown} traitOf */
function setsBy(students, traitOf) {
    return [...new Set(students.map(traitOf))]
        .map((trait) => students.filter((student) => traitOf(student) === trait))
        .filter((set) => set.length > 1);
}

/** @param {Progress} student */
const browserOf = (student) => student.same_browser_as || student.id;

/** @param {Progress[]} students */
function drawNeighbours(students) {
    /** @param {string} heading @param {Progress[]} set */
    const draw = (heading, set) => make("li", "", make("b", "", heading),
        ...set.flatMap((student, i) => [i > 0 ? " · " : " ", make("bdi", "", student.name)]));
    const sameBrowser = setsBy(students, browserOf);
    const sameAddress = setsBy(students, (student) => student.address)
        .filter((set) => new Set(set.map(browserOf)).size > 1);
    return [
        ...sameBrowser.map((set) => draw("Joined from the same browser:", set)),
        ...sameAddress.map((set) => draw(`Joined from the same address, ${set[0].address}:`, set)),
    ];
}

/** @param {Progress[]} students @param {number} watched the id of the one on the screen, or 0
 * @param {(id: number) => void} watch */
export function showRoster(students, watched, watch) {
    students.forEach((student, index) => {
        const row = table.rows[index] || addRow(student, watch);
        const [, score, goals, hints, restarts, state, latest] = row.cells;
        const grade = student.grade;
        setText(score, grade ? `${grade.score}` : "");
        setText(goals, grade ? `${grade.met} of ${grade.total}` : "");
        setText(hints, grade ? `${grade.hints}` : "");
        setText(restarts, grade ? `${grade.restarts}` : "");
        setText(state, stateWords(student));
        setText(latest, student.command || "");
        row.setAttribute("aria-current", `${student.id === watched}`);
    });
    redraw(byId("neighbours"), students.length, () => drawNeighbours(students));
}

/** Clears the ticks, and returns the students' numbers. */
export function takeTicked() {
    const ticks = [...table.querySelectorAll("input")].filter((tick) => tick.checked);
    for (const tick of ticks) tick.checked = false;
    return ticks.map((tick) => tick.value);
}
