// The page's own sounds, made by oscillators. Water in the ship sounds like nothing else.

import { fromSystems } from "./plan.js";

// A note is its start and length in seconds, and its pitch at each end in hertz.
const beeps = (count, hertz) =>
  Array.from({ length: count }, (_, index) => [index * 0.3, 0.18, hertz, hertz]);

// Worst first.
const SOUNDS = {
  emergency: { everyS: 1, wave: "sawtooth", notes: [[0, 0.85, 500, 1400]] },
  ingress: {
    everyS: 2,
    wave: "square",
    notes: [
      [0, 0.5, 660, 660],
      [0.5, 0.5, 495, 495],
    ],
  },
  alarm: { everyS: 7, wave: "triangle", notes: beeps(3, 1000) },
  warning: { everyS: 15, wave: "triangle", notes: beeps(2, 750) },
};
const LOUDNESS = 0.35;
const TEST_EACH_MS = 1200;

const audio = new AudioContext();
let playing = null;
let repeat, speaker, testBeganMs;

export const isSoundBlocked = () => audio.state !== "running";

// A browser allows sound only after a touch or a key.
for (const type of ["click", "keydown"]) window.addEventListener(type, () => audio.resume(), true);
audio.onstatechange = () => start(playing);

export function soundFor(plan, status) {
  const names = Object.keys(SOUNDS);
  const due = Object.entries(status.alerts)
    .filter(([, alert]) => alert.state === "active")
    .map(([id, alert]) => fromSystems(plan, "soundOf", id)[0] ?? alert.priority);
  testBeganMs = status.testing ? (testBeganMs ?? performance.now()) : null;
  const tested = status.testing ? names[Math.floor((performance.now() - testBeganMs) / TEST_EACH_MS)] : null;
  return names.find((name) => due.includes(name)) ?? tested ?? null;
}

export function sound(name) {
  if (name !== playing) start(name);
}

function start(name) {
  playing = name;
  clearInterval(repeat);
  speaker?.disconnect();
  if (!name || isSoundBlocked()) return;
  speaker = new GainNode(audio, { gain: LOUDNESS });
  speaker.connect(audio.destination);
  play(SOUNDS[name]);
  repeat = setInterval(play, SOUNDS[name].everyS * 1000, SOUNDS[name]);
}

function play({ wave, notes }) {
  for (const [afterS, lengthS, fromHz, toHz] of notes) {
    const startS = audio.currentTime + afterS;
    const note = new OscillatorNode(audio, { type: wave, frequency: fromHz });
    note.frequency.setValueAtTime(fromHz, startS).linearRampToValueAtTime(toHz, startS + lengthS);
    note.connect(speaker);
    note.start(startS);
    note.stop(startS + lengthS);
  }
}
