// What both pages need: requests to the server, and elements whose text stays text.

/** The secret in this page's link. */
export const key = new URLSearchParams(location.search).get("key") || "";

const POLL_MILLISECONDS = 400;
/** A request on a connection that has gone dead would hold up all that follow it. */
const PATIENCE_MILLISECONDS = 30000;
const MOST_LINES = 1000;
/** A log that is scrolled to within this many pixels of its end follows its new lines. */
const NEAR_END = 40;

/** The server has answered, and said no. */
export class Refusal extends Error {
    /** @param {number} status @param {string} reason */
    constructor(status, reason) {
        super(reason);
        this.status = status;
    }
}

/** @param {string} secret @param {string} action @param {string} [body] */
export async function ask(secret, action, body = "") {
    const headers = { Authorization: `Bearer ${secret}` };
    const abandon = new AbortController();
    setTimeout(() => abandon.abort(), PATIENCE_MILLISECONDS);
    const response = await fetch(`api/${action}`,
        { method: "POST", headers, body, signal: abandon.signal });
    const text = await response.text();
    if (!response.ok) throw new Refusal(response.status, text);
    return text;
}

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
/** @param {string} id */
export const field = (id) => /** @type {HTMLInputElement} */ (byId(id));

/** Empties a text box, and returns what it held.
 * @param {string} id */
export function takeText(id) {
    const text = field(id).value;
    field(id).value = "";
    return text;
}

/** Leaves unchanged text alone, so that it stays selected and is not read out again.
 * @param {Element} element @param {string} text */
export function setText(element, text) {
    if (element.textContent !== text) element.textContent = text;
}

/** @param {string} tag @param {string} className @param {...(Node | string)} children */
export function make(tag, className, ...children) {
    const element = document.createElement(tag);
    element.className = className;
    element.append(...children);
    return element;
}

/** Makes an element of SVG.
 * @param {string} tag @param {Record<string, string | number>} attributes
 * @param {...(Node | string)} children */
export function shape(tag, attributes, ...children) {
    const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, `${value}`);
    element.append(...children);
    return element;
}

/** A rounded rectangle with text in its middle.
 * @param {string} className @param {import("./layout.js").Area} area @param {string} text */
export function shapeWithText(className, area, text) {
    return shape("g", { class: `tile ${className}` },
        shape("rect", { ...area, rx: 4 }),
        shape("text", { x: area.x + area.width / 2, y: area.y + area.height / 2 }, text));
}

/** @param {HTMLElement} log @param {HTMLElement[]} lines */
export function appendLines(log, lines) {
    if (lines.length === 0) return;
    const atEnd = log.scrollHeight - log.scrollTop - log.clientHeight < NEAR_END;
    log.append(...lines);
    while (log.children.length > MOST_LINES) log.children[0].remove();
    if (atEnd) log.scrollTop = log.scrollHeight;
}

/** @type {WeakMap<Element, string>} */
const drawnFrom = new WeakMap();

/** Fills the element again only if its data has changed, so that the focus is not lost.
 * @param {Element} element @param {unknown} data @param {() => (Node | string)[]} draw */
export function redraw(element, data, draw) {
    const text = JSON.stringify(data);
    if (drawnFrom.get(element) === text) return;
    drawnFrom.set(element, text);
    element.replaceChildren(...draw());
}

/** @param {unknown} error */
function explain(error) {
    if (error instanceof Refusal) return error.message;
    return "The server does not answer. This page will carry on when it does.";
}

/** @type {Promise<void>} */
let queue = Promise.resolve();

/** Runs requests one at a time, so that lines arrive in the order in which they were typed.
 * @param {() => Promise<unknown>} task @param {string} [noticeId] where a failure is shown */
export function inTurn(task, noticeId = "refusal") {
    queue = queue.then(task).then(
        () => setText(byId(noticeId), ""),
        (error) => setText(byId(noticeId), explain(error)));
    return queue;
}

/** @param {() => Promise<unknown>} task */
export async function poll(task) {
    await inTurn(task, "connection");
    setTimeout(() => poll(task), POLL_MILLISECONDS);
}

/** @param {string} id @param {() => void} action */
export function onClick(id, action) {
    byId(id).addEventListener("click", action);
}

/** @param {string} id @param {() => void} action */
export function onSubmit(id, action) {
    byId(id).addEventListener("submit", (event) => {
        event.preventDefault();
        action();
    });
}
