// The student's command line, with its history and completion. Both outlast a reload, as does a
// line that is half typed.
import { field, inTurn, onSubmit } from "./common.js";
import { printLines } from "./switch.js";

const MOST_REMEMBERED = 200;
const command = field("command");

/** @type {string[]} */
const typedLines = JSON.parse(sessionStorage.getItem("history") || "[]");
let recalled = typedLines.length;
command.value = sessionStorage.getItem("draft") || "";
window.addEventListener("pagehide", () => sessionStorage.setItem("draft", command.value));

/** @param {number} step */
function recall(step) {
    recalled = Math.min(Math.max(recalled + step, 0), typedLines.length);
    command.value = typedLines[recalled] || "";
}

/** @param {string} line */
function remember(line) {
    recalled = typedLines.push(line);
    sessionStorage.setItem("history", JSON.stringify(typedLines.slice(-MOST_REMEMBERED)));
}

/** Adds as much as all the words have in common, and lists them if there are several.
 * @param {string} typed @param {string[]} words */
function complete(typed, words) {
    if (words.length === 0 || command.value !== typed) return;
    let common = words[0];
    while (!words.every((word) => word.startsWith(common))) common = common.slice(0, -1);
    const completed = typed.slice(0, typed.lastIndexOf(" ") + 1) + common;
    if (completed.length >= typed.length) command.value = completed;
    if (words.length > 1) printLines([words.join("  ")]);
    else if (!common.endsWith("-")) command.value += " ";
}

/** @param {(line: string) => Promise<void>} send
 * @param {(typed: string) => Promise<string[]>} fetchCompletions */
export function attachCommandLine(send, fetchCompletions) {
    command.addEventListener("keydown", (event) => {
        const typed = command.value;
        // On an empty line Tab moves on as usual, so the keyboard is never trapped here.
        const completes = event.key === "Tab" && !event.shiftKey && typed;
        if (event.key === "ArrowUp") recall(-1);
        else if (event.key === "ArrowDown") recall(1);
        else if (event.key === "Escape") command.value = "";
        else if (completes) inTurn(async () => complete(typed, await fetchCompletions(typed)));
        else return;
        event.preventDefault();
    });
    onSubmit("command-form", () => {
        const line = command.value.trim();
        command.value = "";
        if (!line) return;
        remember(line);
        inTurn(() => send(line).catch((error) => {
            // It is not sent again unasked, because only the reply may have been lost.
            if (!command.value) command.value = line;
            throw error;
        }));
    });
}
