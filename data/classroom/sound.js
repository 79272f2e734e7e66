// Plays what a call-taker hears.

/** Each frequency has the level, in dBm. The times are in seconds.
 * @typedef {{hertz: number[], level: number, on: number, off: number}} Tone */

/** The precise tone plan, by the switch's names. High tone is interrupted 120 times a minute
 * (AT&T 2.09). The position's own bell is in no plan: we chose a sound that is like no tone.
 * @type {Record<string, Tone>} */
const TONES = {
    bell: { hertz: [1000, 1020], level: -13, on: 2, off: 4 },
    "dial-tone": { hertz: [350, 440], level: -13, on: 1, off: 0 },
    ringing: { hertz: [440, 480], level: -19, on: 2, off: 4 },
    busy: { hertz: [480, 620], level: -24, on: 0.5, off: 0.5 },
    reorder: { hertz: [480, 620], level: -24, on: 0.25, off: 0.25 },
    "high-tone": { hertz: [480], level: -17, on: 0.25, off: 0.25 },
    milliwatt: { hertz: [1004], level: 0, on: 1, off: 0 },
};
const AMPLITUDE_AT_0_DBM = 0.4;

/** Starts to repeat that tone. Any other name is silence.
 * @param {BaseAudioContext} context @param {string} name */
export function startTone(context, name) {
    const tone = TONES[name];
    if (!tone) return undefined;
    const rate = context.sampleRate;
    const amplitude = AMPLITUDE_AT_0_DBM * 10 ** (tone.level / 20);
    const buffer = context.createBuffer(1, (tone.on + tone.off) * rate, rate);
    const samples = buffer.getChannelData(0);
    for (const hertz of tone.hertz) {
        for (let i = 0; i < tone.on * rate; i++) {
            samples[i] += amplitude * Math.sin(2 * Math.PI * hertz * i / rate);
        }
    }
    const source = new AudioBufferSourceNode(context, { buffer, loop: true });
    source.connect(context.destination);
    source.start();
    return source;
}

/** @type {AudioContext | undefined} */
let speaker;
/** @type {AudioBufferSourceNode | undefined} */
let source;
let playing = "";

/** Plays that tone until another is asked for.
 * @param {string} name */
export function play(name) {
    if (name === playing) return;
    playing = name;
    if (source) source.stop();
    speaker = speaker || new AudioContext();
    source = startTone(speaker, name);
}

// A browser keeps a page silent until someone has used it.
for (const type of ["keydown", "click"]) {
    document.addEventListener(type, () => {
        if (speaker) speaker.resume();
    });
}
