// Renders a tone in an OfflineAudioContext, and measures the samples. browser.py runs it in a page.
const RATE = 8000, SECONDS = 12.5;
/** In samples: the shortest burst of any tone. It is measured at each even frequency. */
const BURST = RATE / 4, TOP_HERTZ = 1200;
/** In samples. It is longer than the null between two beats, and divides every cadence. */
const SLICE = RATE / 20;

/** The amplitude at one frequency, through a Hann window.
 * @param {Float32Array} samples @param {number} hertz */
function amplitudeAt(samples, hertz) {
    let real = 0, imaginary = 0;
    for (let i = 0; i < BURST; i++) {
        const weighted = samples[i] * (1 - Math.cos(2 * Math.PI * i / BURST));
        real += weighted * Math.cos(2 * Math.PI * hertz * i / RATE);
        imaginary += weighted * Math.sin(2 * Math.PI * hertz * i / RATE);
    }
    return 2 * Math.hypot(real, imaginary) / BURST;
}

/** The frequency and amplitude of each peak that is within 20 dB of the highest.
 * @param {Float32Array} samples */
function partialsOf(samples) {
    const lines = Array.from({ length: TOP_HERTZ / 2 }, (_, i) => amplitudeAt(samples, 2 * i));
    const floor = Math.max(...lines) / 10;
    return lines.flatMap(
        (line, i) => line > Math.max(floor, lines[i - 1], lines[i + 1]) ? [[2 * i, line]] : []);
}

/** The seconds of sound, then of silence, and so on. The last is cut short, and left out.
 * @param {Float32Array} samples */
function spellsOf(samples) {
    const spells = [];
    let sounding = true, since = 0;
    for (let at = 0; at < samples.length; at += SLICE) {
        if (samples.subarray(at, at + SLICE).some((each) => Math.abs(each) > 0.001) === sounding) {
            continue;
        }
        spells.push((at - since) / RATE);
        sounding = !sounding;
        since = at;
    }
    return spells;
}

/** @param {(context: BaseAudioContext) => void} startTone */
export async function measure(startTone) {
    const context = new OfflineAudioContext(1, SECONDS * RATE, RATE);
    startTone(context);
    const samples = (await context.startRendering()).getChannelData(0);
    return { partials: partialsOf(samples), spells: spellsOf(samples) };
}
